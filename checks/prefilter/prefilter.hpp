// Takes the steps out of the terms of a sweep, and keeps back those that a fingerprint shows to
// preserve the meaning. The few others are for the StepChecker.
#pragma once

#include "checks/prefilter/fingerprint.hpp"
#include "checks/step_checker.hpp"

namespace mutilde {

class Prefilter {
 public:
  /// The calculus must outlive this. It is for one thread.
  Prefilter(const Calculus& calculus, const Criterion& criterion);

  /// The list lasts until the next call.
  const std::vector<Reduct>& steps_to_check(const Term& term);
  /// Adds all the steps that were kept back.
  void count_in(Report& report) const;

 private:
  const Calculus& calculus_;
  Stepper stepper_;
  Points points_;
  std::optional<Fingerprinter> fingerprinter_;
  std::vector<Reduct> steps_;
  std::vector<std::uint64_t> preserved_;  ///< For each rule.
};

}  // namespace mutilde
