// The rules by which a recursive call is shown to give a value, and so to end.
#include <algorithm>

#include "scheme/kernel/matching.hpp"
#include "scheme/kernel/rules.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

// Each is an unknown of the call and a centre. A list that fits its signature is finite.
std::vector<std::array<Term, 2>> measures_of(const Term& call, const Term& facts,
                                             const Unknowns& unknowns) {
  std::vector<std::array<Term, 2>> measures;
  Terms integers;
  for_each_node(call, [&](const Term& part) {
    if (!part->is(Kind::Free) || unknowns[part].definition) return true;
    if (unknowns[part].signature->form == Signature::Form::List) measures.push_back({part, {}});
    if (unknowns.is_integer(part) && std::ranges::count(integers, part) == 0)
      integers.push_back(part);
    return true;
  });
  Terms centres{integer(0)};
  for (const Term& fact : items_of(facts)) {
    for_each_node(fact, [&](const Term& part) {
      if (is_constant(part, Type::Integer) && std::ranges::count(centres, part) == 0)
        centres.push_back(part);
      return true;
    });
  }
  centres.insert(centres.end(), integers.begin(), integers.end());
  for (const Term& centre : centres) {
    for (const Term& number : integers) {
      if (number != centre) measures.push_back({number, centre});
    }
  }
  return measures;
}

bool is_proper_tail(const Term& tail, const Term& list) {
  for (const Node* pair = list.get(); pair->is(Kind::Cons); pair = pair->cdr().get()) {
    if (pair->cdr() == tail) return true;
  }
  return false;
}

}  // namespace

// The continuation is a new one, since the signature of the old would weaken the hypothesis.
Rules::Premises Rules::descend(const Goal& goal, std::size_t side, std::size_t measure) {
  const Halt& own = goal.sides[side];
  const Halt& other = goal.sides[1 - side];
  if (!own.is(Halt::Form::Recurs) || !own.frames.empty() || !other.is(Halt::Form::Returns) ||
      own.base != other.base || unknowns.identity_matters)
    return std::nullopt;
  const std::vector<std::array<Term, 2>> measures = measures_of(own.focus, goal.facts, unknowns);
  if (measure >= measures.size()) return std::nullopt;
  const auto& [measured, centre] = measures[measure];
  const Term anywhere = unknowns.continuation(Signature::any());
  std::array states{named(anywhere, other.value), named(anywhere, other.value)};
  states[side] = named(anywhere, own.focus);
  Goal next{.sides = {},
            .facts = goal.facts,
            .descent = std::make_shared<const Descent>(
                Descent{side, own.focus, other.value, goal.facts, measured, centre}),
            .measured = measured,
            .example = goal.example};
  return {{moved(std::move(next), states, {1, 1})}};
}

Rules::Premises Rules::use_on_smaller(const Goal& goal) {
  if (!goal.descent) return std::nullopt;
  const Descent& descent = *goal.descent;
  const Halt& own = goal.sides[descent.side];
  Matching matching(unknowns);
  if (!own.is(Halt::Form::Recurs) || !matching.instance(descent.call, own.focus, 0))
    return std::nullopt;
  const auto instance = [&](const Term& pattern) {
    return matching.recalculated(pattern, unknowns);
  };
  instance(descent.call);  // For the conditions on its calculated operands.
  const Term value = instance(descent.value);
  for (const Term& fact : items_of(descent.facts)) {
    const Term needed = instance(fact);
    if (all_hold(goal, {needed})) continue;
    if (all_hold(goal, {negated(needed)})) return std::nullopt;
    return split(goal, {op_of(needed) == Op::Test ? negated(needed) : needed});
  }

  bool is_smaller = !descent.centre && is_proper_tail(instance(descent.measured), goal.measured);
  if (descent.centre) {
    const auto minus = [&](const Term& left, const Term& right) {
      return unknowns.calculated(call_primitive("-", {left, right}));
    };
    const Term now = minus(instance(descent.measured), instance(descent.centre));
    const auto lies_between = [&](const Term& low, const Term& high) {
      return all_hold(goal, {call_primitive("<", {low, now}), call_primitive("<", {now, high})});
    };
    const Term before = minus(descent.measured, descent.centre);
    const Term mirrored = minus(descent.centre, descent.measured);
    is_smaller = lies_between(mirrored, before) || lies_between(before, mirrored);
  }
  if (!is_smaller || !all_hold(goal, matching.conditions)) return std::nullopt;

  // The other hypotheses count steps, which this may not keep.
  Goal rest = goal;
  rest.lemmas.clear();
  rest.induction = {};
  std::array states{goal.sides[0].state(), goal.sides[1].state()};
  states[descent.side] = own.state_with(value);
  return {{moved(std::move(rest), states)}};
}

}  // namespace mutilde::symbolic
