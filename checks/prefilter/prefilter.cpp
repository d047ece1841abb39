#include "checks/prefilter/prefilter.hpp"

namespace mutilde {

Prefilter::Prefilter(const Calculus& calculus, const Criterion& criterion)
    : calculus_(calculus),
      stepper_(calculus),
      points_(criterion.tower(), criterion.rank),
      preserved_(calculus.rules.size()) {
  if (criterion.property == Property::Invariance && criterion.effort >= Fingerprinter::kEffort &&
      !criterion.model->has_data() && WordTabulator::fits(points_))
    fingerprinter_.emplace(*criterion.model, points_);
}

const std::vector<Reduct>& Prefilter::steps_to_check(const Term& term) {
  steps_.clear();
  std::optional<Fingerprint> fingerprint;
  bool first = true;
  stepper_.for_each_step(term, [&](const Rule& rule, const Path& path, const Term& contractum) {
    if (std::exchange(first, false) && fingerprinter_) fingerprint = fingerprinter_->at(term);
    if (fingerprint && fingerprint == fingerprinter_->at_reduct(term, path, contractum))
      ++preserved_[static_cast<std::size_t>(&rule - calculus_.rules.data())];
    else
      steps_.push_back({&rule, path, replace_at(term, path, contractum)});
  });
  return steps_;
}

void Prefilter::count_in(Report& report) const {
  for (std::size_t rule = 0; rule < preserved_.size(); ++rule) {
    if (preserved_[rule] > 0)
      report.rules[calculus_.rules[rule].name].preserved += preserved_[rule];
  }
}

}  // namespace mutilde
