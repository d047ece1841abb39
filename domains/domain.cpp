#include "domains/domain.hpp"

#include <algorithm>

#include "base/stack.hpp"

namespace mutilde {

std::string Domain::name(Rank rank) const {
  return "RKCW"[static_cast<std::size_t>(carrier)] +
         (carrier == Carrier::R ? "" : std::to_string(number(rank)));
}

// π f = π ∘ f ∘ e, and a step a ↦ b fires on e x just when x is above the cover of a.
Element Domain::project(const Element& element, Rank rank) const {
  if (stack_low()) return deeper([&] { return project(element, rank); });
  if (carrier == Carrier::R) return element;
  if (element.least() || trivial(rank)) return {};
  if (is_list()) {
    std::vector<Element> items;
    for (; items.size() < element.items().size() && !trivial(rank); rank = previous(rank)) {
      items.push_back(with(Carrier::C).project(element.items()[items.size()], previous(rank)));
    }
    return Element::list(std::move(items));
  }
  std::vector<Step> steps;
  for (const Step& step : element.steps()) {
    if (auto argument = arguments().cover(step.argument, inner(rank))) {
      steps.push_back({std::move(*argument), results().project(step.result, inner(rank))});
    }
  }
  return Element::function(std::move(steps));
}

// e g = e ∘ g ∘ π is above the step a ↦ b just when g (π a) is above the cover of b.
std::optional<Element> Domain::cover(const Element& element, Rank rank) const {
  if (stack_low()) return deeper([&] { return cover(element, rank); });
  if (carrier == Carrier::R || element.least()) return element;
  if (trivial(rank) || element.items().size() > number(rank)) return std::nullopt;
  std::vector<Element> items;
  for (const Element& item : element.items()) {
    rank = previous(rank);
    items.push_back(
        with(Carrier::C).cover(item, rank).value_or(Element()));  // Cₙ has the top of C.
  }
  if (is_list()) return Element::list(std::move(items));
  std::vector<Step> steps;
  for (const Step& step : element.steps()) {
    steps.push_back({arguments().project(step.argument, inner(rank)),
                     results().cover(step.result, inner(rank)).value_or(Element())});
  }
  return Element::function(std::move(steps));
}

Rank Domain::rank_of(const Element& element) const {
  if (stack_low()) return deeper([&] { return rank_of(element); });
  std::uint32_t rank = 0;
  std::uint32_t position = 0;
  for (const Element& item : element.items())
    rank = std::max(rank, ++position + number(with(Carrier::C).rank_of(item)));
  for (const Step& step : element.steps()) {
    const Rank parts = std::max(arguments().rank_of(step.argument), results().rank_of(step.result));
    rank = std::max(rank, number(parts) + (carrier == Carrier::W ? 1 : 0));
  }
  return Rank{rank};
}

}  // namespace mutilde
