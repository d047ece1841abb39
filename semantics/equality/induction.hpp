// Proofs by induction, with their lemmas.
#pragma once

#include "semantics/equality/proof.hpp"

namespace mutilde {

/// What the user adds to a comparison. The terms are as the model has prepared them.
struct Hints {
  std::vector<Proof> lemmas{};      ///< Each says what it is about.
  std::vector<Pair> suggestions{};  ///< They need not be true.
};

std::optional<Proof> prove_by_induction(const Model& model, Relation relation, const Pair& code,
                                        const Hints& hints, Fuel effort);

}  // namespace mutilde
