#include "semantics/equality/witness_search.hpp"

#include <algorithm>

#include "base/random.hpp"
#include "semantics/equality/boehm_path.hpp"

namespace mutilde {
namespace {

// From the fewest responses to the most. The last is the one that cannot fail.
std::vector<Marking> markings(const Model& model, std::uint32_t length, Shrinking shrinking) {
  std::vector<Marking> list{{Responses::chain(2), 1}};
  const bool thorough = shrinking == Shrinking::On;
  for (const std::uint32_t period : {2U, 3U, 5U, length}) {
    if (thorough && model.tower().is_list() && period <= std::min(length, 40U))
      list.push_back({Responses::chain(2), period, true});
  }
  if (thorough) list.push_back({Responses::chain(3), 2});
  if (thorough) list.push_back({Responses::chain(3), 2, false, true});
  for (const std::uint32_t period : {2U, 3U, 4U, 5U, 7U, 11U, 13U, 17U, 19U}) {
    if (period < length && (thorough || length > 32))
      list.push_back({Responses::powerset(period), period});
  }
  if (length <= BoehmPath::kLongest) list.push_back({Responses::powerset(length), length});
  return list;
}

std::vector<std::pair<Element*, Domain>> parts_of(Witness& witness) {
  std::vector<std::pair<Element*, Domain>> parts{{&witness.continuation, witness.tower}};
  for (auto& [name, element] : witness.environment.variables)
    parts.emplace_back(&element, witness.tower.variables());
  for (auto& [name, element] : witness.environment.covariables)
    parts.emplace_back(&element, witness.tower);
  return parts;
}

Rank rank_of(Witness& witness) {
  Rank rank{};
  for (const auto& [element, domain] : parts_of(witness))
    rank = std::max(rank, domain.rank_of(*element));
  return rank;
}

// The element with one step, at any depth, left out.
std::vector<Element> with_a_step_less(const Element& element) {
  std::vector<Element> smaller;
  for (std::size_t at = 0; at < element.items().size(); ++at) {
    for (const Element& item : with_a_step_less(element.items()[at])) {
      std::vector<Element> items = element.items();
      items[at] = item;
      smaller.push_back(Element::list(std::move(items)));
    }
  }
  for (std::size_t at = 0; at < element.steps().size(); ++at) {
    const Step& step = element.steps()[at];
    const auto with = [&](Step changed) {
      std::vector<Step> steps = element.steps();
      steps[at] = std::move(changed);
      smaller.push_back(Element::function(std::move(steps)));
    };
    with({});
    for (const Element& argument : with_a_step_less(step.argument)) with({argument, step.result});
    for (const Element& result : with_a_step_less(step.result)) with({step.argument, result});
  }
  return smaller;
}

// A replayed witness over chain:2 from the tables of the lowest rank that has one.
std::optional<Witness> search_tables(const Query& query, Fuel effort) {
  const Allowance allowance(effort);
  Witness witness{query.model.tower()};
  for (const Program& program : query.programs) {
    for (const Name name : program.free.variables) witness.environment.variables[name];
    for (const Name name : program.free.covariables) witness.environment.covariables[name];
  }
  const auto parts = parts_of(witness);
  const Rank highest = query.model.usual_rank;
  Random random(0);
  for (std::uint32_t rank = 0; rank <= number(highest); ++rank) {
    const Points points(witness.tower, Rank{query.programs[0].is_command ? 0 : rank});
    for (std::size_t trial = 0;
         trial < (parts.size() == 1 ? 1 : 4U << (2 * rank)) && !allowance.spent(); ++trial) {
      for (const auto& [element, domain] : parts) {
        const Lattice& lattice =
            listed(domain, domain.carrier == Carrier::C ? previous(Rank{rank}) : Rank{rank});
        *element = lattice.element(static_cast<Lattice::Index>(random.below(lattice.size())));
      }
      const Bounds<Table> left =
          tabulate(query.programs[0], points, witness.environment, {effort / 16});
      const Bounds<Table> right =
          tabulate(query.programs[1], points, witness.environment, {effort / 16});
      const auto position = separating_position(left, right, query.relation == Relation::Equal);
      if (!position) continue;
      witness.continuation = query.programs[0].is_command ? Element() : points.element(*position);
      if (query.replay(witness, effort) && witness.exact) return witness;
    }
  }
  return std::nullopt;
}

// Lowers the rank and drops steps, for as long as the witness replays.
void shrink(const Query& query, Witness& witness, Fuel effort) {
  constexpr std::uint64_t kHeaviest = 120;
  const Allowance allowance(effort);
  const auto adopt = [&](Witness& candidate) {
    const bool works = !allowance.spent() && query.replay(candidate, allowance.left() / 8) &&
                       (candidate.exact || !witness.exact);
    if (works) witness = candidate;
    return works;
  };
  for (Rank rank{}; rank < std::min(rank_of(witness), Rank{32}); rank = Rank{number(rank) + 1}) {
    Witness lower = witness;
    for (const auto& [element, domain] : parts_of(lower)) *element = domain.project(*element, rank);
    adopt(lower);
  }
  for (bool changed = true; changed && !allowance.spent();) {
    changed = false;
    Witness candidate = witness;
    const Rank rank = rank_of(witness);
    for (const auto& [element, domain] : parts_of(candidate)) {
      const Element original = *element;
      if (original.weight() > kHeaviest) continue;
      changed = std::ranges::any_of(with_a_step_less(original),
                                    [&, part = element](const Element& smaller) {
                                      *part = smaller;
                                      return smaller.weight() < original.weight() &&
                                             rank_of(candidate) <= rank && adopt(candidate);
                                    });
      if (changed) break;
      *element = original;
    }
  }
}

std::optional<Witness> witness_along(const Query& query, const Difference& difference,
                                     Shrinking shrinking, bool abridged) {
  constexpr Fuel kShrinkEffort = 10'000'000;
  const Fuel before = fuel_used();
  BoehmPath path(query, difference, abridged);
  if (abridged && path.length() > difference.path.size() / 2) return std::nullopt;
  const Fuel effort =
      1'000'000 + 32 * (fuel_used() - before) + 256 * Fuel{difference.path.size() + 1};
  std::optional<Witness> best;
  try {
    const std::vector<Marking> list = markings(query.model, path.length(), shrinking);
    for (const Marking& marking : list) {
      Witness witness = path.point(marking);
      const bool last_hope = &marking == &list.back() && !best && !abridged;
      if (!query.replay(witness, last_hope ? effort * std::max(path.length(), 16U) : effort) ||
          (best && !witness.exact))
        continue;
      best = std::move(witness);
      if (best->exact) break;
    }
    if (!best || shrinking == Shrinking::Off) return best;
    if (std::optional<Witness> tabled = search_tables(query, kShrinkEffort)) {
      tabled->explanation = best->explanation;
      if (best->tower.responses != Responses::chain(2) || !best->exact ||
          rank_of(*tabled) < rank_of(*best))
        best = std::move(tabled);
    }
    shrink(query, *best, kShrinkEffort);
  } catch (const LimitReached&) {
    if (!best) throw;
  }
  return best;
}

}  // namespace

std::optional<Witness> build_witness(const Query& query, const Difference& difference,
                                     Shrinking shrinking) {
  std::optional<Witness> witness;
  if (difference.path.size() > 10 * std::size_t{BoehmPath::kLongest})
    witness = witness_along(query, difference, shrinking, true);
  return witness ? witness : witness_along(query, difference, shrinking, false);
}

}  // namespace mutilde
