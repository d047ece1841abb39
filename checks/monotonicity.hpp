// Decides whether a step lowers the truncated table of an open term in any environment of the rank.
#pragma once

#include "checks/report.hpp"
#include "semantics/equality/compare.hpp"

namespace mutilde {

/// It holds only if no environment was left out. It is open once about `effort` has been spent.
StepVerdict check_monotonicity(const Term& from, const Term& to, const Model& model,
                               Responses responses, Rank rank, Fuel effort);

}  // namespace mutilde
