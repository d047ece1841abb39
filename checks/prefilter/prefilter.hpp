// Takes the steps out of the terms of a sweep, and keeps back those that a fingerprint shows to
// preserve the meaning. The few others are for the StepChecker.
#pragma once

#include "checks/prefilter/fingerprint.hpp"
#include "checks/step_checker.hpp"

namespace mutilde {

class Prefilter {
 public:
  /// It counts the steps that it keeps back in the report. That and the calculus must outlive it.
  Prefilter(const Calculus& calculus, const Criterion& criterion, Report& report);

  /// The list lasts until the next call.
  const std::vector<Reduct>& steps_to_check(const Term& term);

 private:
  const Calculus& calculus_;
  Stepper stepper_;
  Points points_;
  std::optional<Fingerprinter> fingerprinter_;
  std::vector<Reduct> steps_;
  std::vector<Tally*> tallies_;  ///< For each rule.
};

}  // namespace mutilde
