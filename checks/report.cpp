#include "checks/report.hpp"

#include <algorithm>

namespace mutilde {

Tally& Tally::operator+=(const Tally& more) {
  preserved += more.preserved;
  violated += more.violated;
  unknown += more.unknown;
  return *this;
}

Tally Report::total() const {
  Tally sum;
  for (const auto& [name, tally] : rules) sum += tally;
  return sum;
}

void Report::add(Violation violation) {
  spend(violations.size());
  const std::string rule = violation.rule;
  const auto place = std::ranges::upper_bound(violations, violation.origin, {}, &Violation::origin);
  violations.insert(place, std::move(violation));
  std::size_t seen = 0;
  std::erase_if(violations, [&](const Violation& kept) {
    return kept.rule == rule && ++seen > kKeptForEachRule;
  });
}

void Report::add(Report more) {
  terms += more.terms;
  complete = complete && more.complete;
  if (obstacle.empty()) obstacle = std::move(more.obstacle);
  for (const auto& [name, tally] : more.rules) rules[name] += tally;
  for (Violation& violation : more.violations) add(std::move(violation));
}

std::vector<Violation> Report::smallest_first() const {
  std::vector<Violation> list;
  std::map<std::string, std::vector<const Violation*>> by_rule;
  for (const Violation& violation : violations) {
    const auto same = [&](const Violation* other) {
      return other->from == violation.from && other->to == violation.to;
    };
    std::vector<const Violation*>& earlier = by_rule[violation.rule];
    if (std::ranges::none_of(earlier, same)) list.push_back(violation);
    earlier.push_back(&violation);
  }
  std::ranges::stable_sort(list, {},
                           [](const Violation& violation) { return violation.from->size; });
  return list;
}

}  // namespace mutilde
