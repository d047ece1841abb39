#include "checks/prefilter/sieve.hpp"

namespace mutilde {

Sieve::Sieve(const Calculus& calculus, const Criterion& criterion)
    : calculus_(calculus),
      stepper_(calculus),
      points_(criterion.tower, criterion.rank),
      preserved_(calculus.rules.size()) {
  if (criterion.property == Property::Invariance && criterion.effort >= Glancer::kEffort &&
      WordTabulator::fits(points_))
    glancer_.emplace(points_);
}

const std::vector<Reduct>& Sieve::steps_to_inspect(const Term& term) {
  steps_.clear();
  std::optional<Glance> glance;
  bool first = true;
  stepper_.for_each_step(term, [&](const Rule& rule, const Path& path, const Term& contractum) {
    if (std::exchange(first, false) && glancer_) glance = glancer_->at(term);
    if (glance && glance == glancer_->at_reduct(term, path, contractum))
      ++preserved_[static_cast<std::size_t>(&rule - calculus_.rules.data())];
    else
      steps_.push_back({&rule, path, replace_at(term, path, contractum)});
  });
  return steps_;
}

void Sieve::count_in(Report& report) const {
  for (std::size_t rule = 0; rule < preserved_.size(); ++rule) {
    if (preserved_[rule] > 0)
      report.rules[calculus_.rules[rule].name].preserved += preserved_[rule];
  }
}

}  // namespace mutilde
