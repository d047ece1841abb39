// Validates a translation of a Scheme program into CPS.
#pragma once

#include "base/solver.hpp"
#include "cps/attestation.hpp"
#include "scheme/cps/translate.hpp"

namespace mutilde {

/// For mutilde's own. Only a proof or a run of the whole program holds.
std::vector<Attestation> verify_cps(const scheme::Program& source, CpsStyle style, Solver* solver);
/// Runs both to their ends. What they print, and their last values, must be the same.
Attestation run_both(const scheme::Program& source, const scheme::Program& target);

}  // namespace mutilde
