// Validates a translation of a Scheme program into CPS.
#pragma once

#include "base/solver.hpp"
#include "cps/attestation.hpp"
#include "scheme/cps/translate.hpp"

namespace mutilde {

/// How many of the procedures that the source defines were proved, only run, or neither.
struct Coverage {
  std::size_t proved = 0;
  std::size_t run = 0;
  std::size_t neither = 0;
};

struct Validation {
  std::vector<Attestation> checks;
  Coverage procedures;
};

/// For mutilde's own. Only a proof or a run of the whole program holds.
Validation verify_cps(const scheme::Program& source, CpsStyle style, Solver* solver);
/// Runs both to their ends. What they print, and their last values, must be the same.
Attestation run_both(const scheme::Program& source, const scheme::Program& target);
/// The definitions that are procedures, or whose values may hold some. Of a name, only the last.
std::vector<scheme::Form> procedures_of(const scheme::Program& program);
/// `was_run` says whether source and target were seen to do the same.
Coverage coverage_of(const scheme::Program& source, const std::set<Name>& proved, bool was_run);

}  // namespace mutilde
