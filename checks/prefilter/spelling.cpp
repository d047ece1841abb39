#include "checks/prefilter/spelling.hpp"

#include <bit>

#include "syntax/grammar.hpp"

namespace mutilde {
namespace {

using Bytes = std::array<std::uint8_t, sizeof(Spelling)>;

// The binder of an index tells its sort.
std::uint8_t* spell(const Node* node, std::uint8_t* out) {
  while (node->first) {
    *out++ = static_cast<std::uint8_t>(node->kind);
    if (node->second) out = spell(node->first.get(), out);
    node = node->second ? node->second.get() : node->first.get();
  }
  *out = static_cast<std::uint8_t>(kKinds + node->number);
  return out + 1;
}

}  // namespace

// What lies left of the path is written from the front, and what lies right of it from the back.
std::optional<Spelling> spell_replaced(const Term& root, const Path& path,
                                       const Term& replacement) {
  constexpr unsigned kUnspelled = kMeaningfulTerms.excluded() | HasFree | HasFarIndex;
  if (root->has(kUnspelled) || replacement->has(kUnspelled) || root->size == UINT32_MAX)
    return std::nullopt;
  const Node* node = root.get();
  for (const unsigned position : path) node = node->child(position).get();
  const std::size_t size = std::size_t{root->size} - node->size + replacement->size;
  Bytes bytes{};
  if (size > bytes.size()) return std::nullopt;
  std::uint8_t* front = bytes.data();
  std::uint8_t* back = front + size;
  node = root.get();
  for (const unsigned position : path) {
    *front++ = static_cast<std::uint8_t>(node->kind);
    if (position == 1)
      front = spell(node->first.get(), front);
    else if (node->second)
      spell(node->second.get(), back -= node->second->size);
    node = node->child(position).get();
  }
  spell(replacement.get(), front);
  return std::bit_cast<Spelling>(bytes);
}

}  // namespace mutilde
