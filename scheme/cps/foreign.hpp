// Judges a translation into CPS that was made by hand, or by another compiler.
#pragma once

#include "scheme/cps/check.hpp"

namespace mutilde {

/// One result for each procedure of the source, and one for the run if both have expressions. The
/// continuation may come first or last, and primitives may take one too.
Validation verify_against(const scheme::Program& source, const scheme::Program& target,
                          Solver* solver);

}  // namespace mutilde
