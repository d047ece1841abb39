#include "checks/prefilter/prefilter.hpp"

namespace mutilde {

Prefilter::Prefilter(const Calculus& calculus, const Criterion& criterion, Report& report)
    : calculus_(calculus), stepper_(calculus), points_(criterion.tower(), criterion.rank) {
  if (criterion.property != Property::Invariance || criterion.effort < Fingerprinter::kEffort ||
      criterion.model->has_data() || !WordTabulator::fits(points_))
    return;
  fingerprinter_.emplace(*criterion.model, points_);
  for (const Rule& rule : calculus.rules) tallies_.push_back(&report.rules[rule.name]);
}

const std::vector<Reduct>& Prefilter::steps_to_check(const Term& term) {
  steps_.clear();
  std::optional<Fingerprint> fingerprint;
  bool first = true;
  stepper_.for_each_step(term, [&](const Rule& rule, const Path& path, const Term& contractum) {
    if (std::exchange(first, false) && fingerprinter_) fingerprint = fingerprinter_->at(term);
    if (fingerprint && fingerprint == fingerprinter_->at_reduct(term, path, contractum))
      ++tallies_[static_cast<std::size_t>(&rule - calculus_.rules.data())]->preserved;
    else
      steps_.push_back({&rule, path, replace_at(term, path, contractum)});
  });
  return steps_;
}

}  // namespace mutilde
