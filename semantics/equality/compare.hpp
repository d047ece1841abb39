// Equality and order in the limit model, for every R. The verdict may be unknown, but not wrong.
#pragma once

#include "semantics/equality/conversion.hpp"
#include "semantics/equality/induction.hpp"
#include "semantics/equality/witness_search.hpp"

namespace mutilde {

struct Comparison {
  Verdict verdict = Verdict::Open;
  Proof proof{};                     ///< If it holds.
  std::optional<Witness> witness{};  ///< If it fails; it has been replayed.
  std::uint64_t depth = 0;           ///< If it is open, the trees agree above this depth,
  std::string obstacle{};            ///< and this is what ended the search.

  Difference difference{};  ///< With the witness.

  /// Why it holds, where the terms part, or how far the search got.
  [[nodiscard]] std::string reason() const;
};

/// Works until the budget, or about `effort`, is spent. Throws InputError for a term and a command.
Comparison compare(const Term& left, const Term& right, const Model& model,
                   Relation relation = Relation::Equal, Shrinking shrinking = Shrinking::On,
                   Fuel effort = kEndlessFuel, const Hints& hints = {});

/// The proof of a comparison that holds, as a lemma for others.
Lemma as_lemma(Proof proof, const Both<Term>& terms, const Model& model, Relation relation);

}  // namespace mutilde
