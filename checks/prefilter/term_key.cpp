#include "checks/prefilter/term_key.hpp"

#include <bit>

#include "syntax/grammar.hpp"

namespace mutilde {
namespace {

using Bytes = std::array<std::uint8_t, sizeof(TermKey)>;

// The binder of an index tells its sort.
std::uint8_t* write_key(const Node* node, std::uint8_t* out) {
  while (node->first) {
    *out++ = static_cast<std::uint8_t>(node->kind);
    if (node->second) out = write_key(node->first.get(), out);
    node = node->second ? node->second.get() : node->first.get();
  }
  *out = static_cast<std::uint8_t>(kKinds + node->number);
  return out + 1;
}

}  // namespace

// What lies left of the path is written from the front, and what lies right of it from the back.
std::optional<TermKey> key_of_replaced(const Term& root, const Path& path,
                                       const Term& replacement) {
  constexpr unsigned kWithoutKey = kMeaningfulTerms.excluded() | HasFree | HasFarIndex;
  if (root->has(kWithoutKey) || replacement->has(kWithoutKey) || root->size == UINT32_MAX)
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
      front = write_key(node->first.get(), front);
    else if (node->second)
      write_key(node->second.get(), back -= node->second->size);
    node = node->child(position).get();
  }
  write_key(replacement.get(), front);
  return std::bit_cast<TermKey>(bytes);
}

}  // namespace mutilde
