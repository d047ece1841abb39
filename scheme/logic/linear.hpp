// Linear inequalities over the integers, by Fourier and Motzkin's elimination.
#pragma once

#include "scheme/logic/expr.hpp"

namespace mutilde::logic {

/// Each polynomial is at least 0, where a product is one more unknown. It may overlook that they
/// cannot all be.
bool are_impossible(std::vector<Polynomial> bounds);

}  // namespace mutilde::logic
