// A proof of divergence for runs that never repeat: control-flow analysis (Shivers's 0CFA) of the
// command's translation into CPS.
//
// It finds, for each variable, a set that holds everything that the variable is ever bound to. A
// run halts only by calling an unknown, so if no call that can be reached may do that, it never
// halts.
#pragma once

#include "semantics/machine/machine.hpp"

namespace mutilde {

/// False if a head may be reached, or if the command is too large to tell.
bool reaches_no_head(const Evaluator& evaluator, const Term& command);

}  // namespace mutilde
