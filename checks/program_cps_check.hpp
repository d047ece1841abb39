// Validates a translation of a Scheme program into CPS.
#pragma once

#include "base/solver.hpp"
#include "checks/cps_check.hpp"
#include "cps/scheme/translate.hpp"

namespace mutilde {

/// For mutilde's own. Only a proof or a run of the whole program holds.
std::vector<Attestation> verify_cps(const scheme::Program& source, CpsStyle style, Solver* solver);

}  // namespace mutilde
