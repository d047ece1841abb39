#include "scheme/logic/linear.hpp"

#include <algorithm>

namespace mutilde::logic {
namespace {

constexpr std::size_t kMostBounds = 120;

Integer coefficient_in(const Polynomial& bound, Expr unknown) {
  const auto found = std::ranges::find(bound.terms, unknown, &std::pair<Expr, Integer>::first);
  return found == bound.terms.end() ? 0 : found->second;
}

// The one whose elimination makes the fewest new bounds.
Expr cheapest_in(const std::vector<Polynomial>& bounds) {
  std::vector<std::pair<Expr, std::array<std::size_t, 2>>> counts;
  for (const Polynomial& bound : bounds) {
    for (const auto& [unknown, coefficient] : bound.terms) {
      auto own = std::ranges::find(counts, unknown, [](const auto& entry) { return entry.first; });
      if (own == counts.end()) own = counts.insert(own, {unknown, {}});
      ++own->second[coefficient < 0 ? 1 : 0];
    }
  }
  return std::ranges::min(counts, {},
                          [](const auto& entry) { return entry.second[0] * entry.second[1]; })
      .first;
}

}  // namespace

bool are_impossible(std::vector<Polynomial> bounds) {
  for (;;) {
    if (std::ranges::any_of(
            bounds, [](const Polynomial& one) { return one.terms.empty() && one.constant < 0; }))
      return true;
    std::erase_if(bounds, [](const Polynomial& one) { return one.terms.empty(); });
    if (bounds.empty() || bounds.size() > kMostBounds) return false;
    spend(4 * bounds.size());
    const Expr unknown = cheapest_in(bounds);
    std::vector<Polynomial> lower;
    std::vector<Polynomial> upper;
    std::vector<Polynomial> rest;
    for (Polynomial& bound : bounds) {
      const Integer coefficient = coefficient_in(bound, unknown);
      std::vector<Polynomial>& bounding = coefficient < 0 ? upper : lower;
      (coefficient == 0 ? rest : bounding).push_back(std::move(bound));
    }
    for (const Polynomial& low : lower) {
      for (const Polynomial& high : upper) {
        const Polynomial both =
            low.times(0 - coefficient_in(high, unknown)).plus(high, coefficient_in(low, unknown));
        rest.push_back(both.terms.empty() ? both : both.over(both.common_factor()));
      }
    }
    bounds = std::move(rest);
  }
}

}  // namespace mutilde::logic
