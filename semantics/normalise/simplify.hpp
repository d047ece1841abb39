// Evaluates the data in a state, so that `not (not true)` and `true` make the same state.
#pragma once

#include "semantics/machine/machine.hpp"

namespace mutilde {

/// By name: replaces each closed pure application that soon reaches a smaller normal form by that
/// form. The meaning stays. By value, data is evaluated already.
Term simplified(const Term& term, const Evaluator& evaluator);

}  // namespace mutilde
