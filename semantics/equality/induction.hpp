// Proofs by induction, with their lemmas.
#pragma once

#include "semantics/equality/proof.hpp"

namespace mutilde {

using Lemma = std::shared_ptr<const Proof>;

/// What the user adds to a comparison. The terms are as the model has prepared them.
struct Hints {
  std::vector<Lemma> lemmas{};      ///< Each says what it is about.
  std::vector<Pair> suggestions{};  ///< They need not be true.
};

std::optional<Proof> prove_by_induction(const Model& model, Relation relation, const Pair& code,
                                        const Hints& hints, Fuel effort);

}  // namespace mutilde
