// The ways of treating objects that are worth a search, for a claim.
#pragma once

#include "scheme/kernel/claim.hpp"

namespace mutilde::symbolic {

/// The likeliest is first. A claim without state or identity has just one.
std::vector<Regime> regimes_for(const Claim& claim);

/// Whether a term can make, read or change a vector or another object that has state.
bool has_objects(const Claim& claim);

}  // namespace mutilde::symbolic
