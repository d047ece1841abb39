// Searches depth first for a derivation with lemmas.
#pragma once

#include "scheme/kernel/rules.hpp"

namespace mutilde::symbolic {

/// It tries ever longer derivations, until about so much fuel is spent.
std::optional<Derivation> find_derivation(Rules& rules, const Goal& goal, Fuel effort);

/// The inference that ends the goal at once, if there is one. Otherwise the goal's example is made
/// to meet its facts, if it can be.
std::optional<Inference> settle(Rules& rules, Goal& goal, const Term& earlier_facts);

}  // namespace mutilde::symbolic
