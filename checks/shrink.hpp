// Makes a counterexample smaller.
#pragma once

#include "checks/step_checker.hpp"

namespace mutilde {

/// Replaces parts of the closed term by smaller ones, for as long as the same rule is violated.
void shrink(Violation& violation, const Calculus& calculus, const StepChecker& checker);

}  // namespace mutilde
