// A quick look at the meaning of a small closed term, which settles nearly every step of a sweep.
#pragma once

#include "checks/prefilter/term_key.hpp"
#include "semantics/denotation/word_table.hpp"
#include "semantics/models/model.hpp"
#include "semantics/trees/encoded_tree.hpp"

namespace mutilde {

/// Terms with the same fingerprint are equal, by their trees, and their tables confirm it. The two
/// come from separate runs.
struct Fingerprint {
  EncodedTree encoding;
  Word table;
  bool operator==(const Fingerprint&) const = default;
};

/// A fingerprint depends on the term alone, so results do not depend on what was seen before.
class Fingerprinter {
 public:
  /// A fingerprint takes less fuel than this, so a step that is allowed so much can afford one.
  static constexpr Fuel kEffort = 100'000;

  /// The tables on these points must fit in a word. The points must outlive this.
  Fingerprinter(const Model& model, const Points& points);

  /// Nothing if the term is open, or its tree is not small.
  std::optional<Fingerprint> at(const Term& term);
  /// The same, for the term with the contractum at this path. Many steps have the same small
  /// reduct, so these are remembered, and built only if they are new. The result lasts until the
  /// next call.
  const std::optional<Fingerprint>& at_reduct(const Term& term, const Path& path,
                                              const Term& contractum);

 private:
  struct Memory {
    TermKey term{};  ///< Keeping the term itself would keep its nodes, all over the memory.
    std::optional<Fingerprint> fingerprint{};
  };

  const Model& model_;
  std::unique_ptr<Machine> machine_;
  TreeEncoder encoder_;
  WordTabulator tabulator_;
  std::size_t most_remembered_;  ///< They take at most a sixteenth of the memory limit.
  MeteredVector<Memory> recent_;
  std::optional<Fingerprint> unremembered_;
  std::size_t misses_ = 0;
};

}  // namespace mutilde
