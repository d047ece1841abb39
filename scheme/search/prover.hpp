// Searches depth first for a proof with lemmas.
#pragma once

#include "scheme/search/examples.hpp"

namespace mutilde::symbolic {

/// It tries ever longer proofs, until about so much fuel is spent.
std::optional<Certificate> find_proof(Scout& scout, const Goal& goal, Fuel effort);

/// Whether it finds a proof that the state diverges.
bool is_endless(Scout& scout, const State& state, const Knowledge& knowledge, Fuel effort);

}  // namespace mutilde::symbolic
