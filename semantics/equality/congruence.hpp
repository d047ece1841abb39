// Proves two terms equal by comparing only the parts in which they are written differently.
//
// The meaning of a term is a monotone function of the meanings of its parts, so this is sound for
// `below` too. It is a guess, as in smalltt's approximate conversion: where it fails, the next
// larger part is tried, and nothing follows about the whole.
#pragma once

#include "semantics/equality/proof.hpp"

namespace mutilde {

std::optional<Proof> prove_by_congruence(const Model& model, Relation relation, const Term& left,
                                         const Term& right, Fuel effort);

}  // namespace mutilde
