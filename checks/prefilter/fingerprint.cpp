#include "checks/prefilter/fingerprint.hpp"

#include <algorithm>
#include <bit>

#include "calculi/explicit_terms.hpp"

namespace mutilde {
namespace {

constexpr std::uint32_t kLargest = 64;
constexpr std::size_t kFirstRemembered = 32;
constexpr std::size_t kMostRemembered = 8192;  // Few enough to stay in the processor's cache.

}  // namespace

Fingerprinter::Fingerprinter(const Model& model, const Points& points)
    : model_(model),
      machine_(model_.evaluator().create()),
      encoder_(*machine_, model.heads()),
      tabulator_(*machine_, points),
      most_remembered_(static_cast<std::size_t>(std::bit_floor(std::clamp<std::uint64_t>(
          current_limits().memory / 16 / sizeof(Memory), 1, kMostRemembered)))),
      recent_(std::min(kFirstRemembered, most_remembered_)) {}

std::optional<Fingerprint> Fingerprinter::at(const Term& term) {
  if (term->size > kLargest || term->has(HasFree) || term->command) return std::nullopt;
  if (term->has(HasExplicit)) return at(as_lambda_mu(term));
  const Term code = model_.prepare(term);
  const std::optional<EncodedTree> encoding = encoder_.encode(code);
  const std::optional<Word> table = encoding ? tabulator_.tabulate(code) : std::nullopt;
  if (!table) return std::nullopt;
  return Fingerprint{*encoding, *table};
}

const std::optional<Fingerprint>& Fingerprinter::at_reduct(const Term& term, const Path& path,
                                                           const Term& contractum) {
  const std::optional<TermKey> key = key_of_replaced(term, path, contractum);
  if (!key) return unremembered_ = at(replace_at(term, path, contractum));
  // The memory grows with the misses, so that a short check does not pay for it.
  if (misses_ >= 4 * recent_.size() && recent_.size() < most_remembered_)
    recent_.assign(std::min(4 * recent_.size(), most_remembered_), {});
  Memory& memory = recent_[key->hash() & (recent_.size() - 1)];
  if (memory.term != *key) {
    memory = {*key, at(replace_at(term, path, contractum))};
    ++misses_;
  }
  return memory.fingerprint;
}

}  // namespace mutilde
