// The rules that state a lemma and that use one. A lemma is untrusted text.
#include <algorithm>

#include "scheme/kernel/matching.hpp"
#include "scheme/kernel/rules.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Measure = Lemma::Measure;

std::size_t uses_of(const Term& continuation, const Term& term) {
  std::size_t count = 0;
  for_each_node(term, [&](const Term& part) {
    if (part == continuation) ++count;
    return part->has(HasFree);
  });
  return count;
}

bool is_proper_part(const Term& part, const Term& whole) {
  bool found = false;
  for_each_node(whole, [&](const Term& inner) {
    found = found || (inner.get() != whole.get() && inner == part);
    return !found && inner->is(Kind::Cons);
  });
  return found;
}

// The frames of the pattern that a use of it must find around the call.
std::size_t frames_of(const Pattern& pattern, std::size_t side) {
  const Lemma& lemma = pattern.lemma;
  return lemma.measure == Measure::Run && side == lemma.side ? 0 : pattern.sides[side].state.depth;
}

// Both sides of a lemma's own goal have unfolded, so a use is about a shorter run of either, unless
// a side has since been rewritten. The run of a call is shorter only while the call of the lemma
// has not returned, and nothing has been observed.
bool has_run_down(const Goal& goal, const Hypothesis& hypothesis) {
  const Lemma& lemma = hypothesis.pattern->lemma;
  const bool keeps_steps = goal.progress.rewritings == hypothesis.since.rewritings;
  if (lemma.measure == Measure::Steps) return keeps_steps;
  if (lemma.measure == Measure::Size || hypothesis.is_proved) return true;
  return keeps_steps && goal.progress.turns == hypothesis.since.turns &&
         !goal.sides[0].state.has_jumped && !goal.sides[1].state.has_jumped &&
         goal.sides[lemma.side].state.lowest >= hypothesis.pattern->sides[lemma.side].state.depth;
}

bool matches(Matching& matching, const Pattern& pattern, const Halt& actual, std::size_t side) {
  const Halt& wanted = pattern.sides[side];
  if (wanted.form != actual.form) return false;
  if (wanted.is(Halt::Form::Diverges)) return true;
  if (!pattern.is_local)
    return matching.instance(wanted.state.command(), actual.state.command(), side);
  const std::size_t frames = frames_of(pattern, side);
  return frames <= actual.state.depth &&
         matching.instance(wanted.state.around(wanted.state.focus, frames),
                           actual.state.around(actual.state.focus, frames), side);
}

}  // namespace

// Nothing if it has a name that it does not declare, or code that the setting does not reckon with.
std::optional<Lemma> Rules::with_unknowns(const Lemma& lemma) {
  std::map<std::pair<Name, bool>, Term> values;
  for (const auto& [name, signature, is_continuation] : lemma.variables) {
    const Signature& own = unknowns.kept(signature);
    values[{name, is_continuation}] = is_continuation
                                          ? unknowns.continuation(own)
                                          : unknowns.supplied(own, {unknowns.setting.any}, name);
  }
  Lemma made = lemma;
  std::vector<Term*> terms{&made.sides.front(), &made.sides.back(), &made.measured, &made.centre};
  for (Term& fact : made.facts) terms.push_back(&fact);
  bool is_sound = true;
  for (Term* term : terms) {
    if (!*term) continue;
    is_sound = is_sound && (*term)->loose == 0 && unknowns.setting.allows(traits_in(*term));
    *term = replace_free(*term, [&](const Node& name) {
      const auto found = values.find({name.name, name.is(Kind::FreeCo)});
      is_sound =
          is_sound && name.number == 0 && (found != values.end() || is_error_covariable(name));
      return found != values.end() ? found->second : Term();
    });
  }
  return is_sound ? std::optional(made) : std::nullopt;
}

Term Rules::calculated(const Term& expression) {
  if (stack_low()) return deeper([&] { return calculated(expression); });
  if (!expression || unknowns.is_integer(expression)) return expression;
  constexpr std::array kOperations{Op::Add,      Op::Subtract,  Op::Multiply,
                                   Op::Quotient, Op::Remainder, Op::Modulo};
  if (std::ranges::count(kOperations, op_of(expression)) == 0) return {};
  Terms operands = items_of(expression->operands());
  for (Term& operand : operands) operand = calculated(operand);
  return operands.size() == 2 && operands[0] && operands[1]
             ? unknowns.calculated(call(expression->function(), operands))
             : Term();
}

Term Rules::as_condition(const Term& fact) {
  if (!fact || !fact->is(Kind::Call)) return {};
  const bool is_denied =
      fact->function() == primitive("not") && items_of(fact->operands()).size() == 1;
  const Term& relation = is_denied ? fact->operands()->first : fact;
  if (op_of(relation) != Op::Less && op_of(relation) != Op::Same) return {};
  Terms operands = items_of(relation->operands());
  for (Term& operand : operands) operand = calculated(operand);
  if (operands.size() != 2 || !operands[0] || !operands[1]) return {};
  const Term condition = call(relation->function(), operands);
  return is_denied ? negated(condition) : condition;
}

// A side must stand at its call without having moved, so that unfolding it is a step.
std::optional<Pattern> Rules::pattern_of(const Lemma& stated) {
  const std::optional<Lemma> lemma = with_unknowns(stated);
  if (!lemma || lemma->side > 1 || (!lemma->sides[0] && !lemma->sides[1])) return std::nullopt;
  Pattern pattern{*lemma, {}, true};
  const Term& either = lemma->sides[lemma->sides[0] ? 0 : 1];
  for (const std::size_t side : {0U, 1U}) {
    const Term& command = lemma->sides[side];
    if (!command) continue;
    if (!command->is(Kind::Command) || command->context()->number == 0) return std::nullopt;
    const Term& base = command->context();
    pattern.is_local = pattern.is_local && base == either->context() &&
                       unknowns[base].signature->is(Signature::Form::Any) &&
                       uses_of(base, command->term()) == 0;
    if (lemma->measure == Measure::Size && side != lemma->side) continue;
    Knowledge none;
    Inquiry inquiry(unknowns, none);
    const Halt& halt = pattern.sides[side] = advance(State::of(command), inquiry);
    if (!halt.is(Halt::Form::Recurs) || halt.state.lowest != SIZE_MAX || halt.state.has_jumped ||
        halt.state.command() != command)
      return std::nullopt;
  }
  if (lemma->measure == Measure::Steps) return pattern;
  // These put code of the lemma into a side, which must not tell what it makes from a copy.
  const Regime& regime = unknowns.setting.regime;
  if (!pattern.is_local || !lemma->sides[0] || !lemma->sides[1] ||
      (regime.stored & ~regime.exact) != 0)
    return std::nullopt;
  if (lemma->measure == Measure::Run) return pattern;
  const bool has_size =
      lemma->measured && lemma->measured->is(Kind::Free) &&
      (lemma->centre ? unknowns.is_integer(lemma->measured) && calculated(lemma->centre)
                     : !unknowns.setting.has_cycles &&
                           !unknowns[lemma->measured].signature->is(Signature::Form::Any));
  return has_size && pattern.sides[lemma->side].state.depth == 0 ? std::optional(pattern)
                                                                 : std::nullopt;
}

Rules::Premises Rules::introduce(const Goal& goal, const Lemma& lemma) {
  std::optional<Pattern> made = pattern_of(lemma);
  if (!made) return std::nullopt;
  const auto pattern = std::make_shared<const Pattern>(std::move(*made));
  Goal own{.hypotheses = goal.hypotheses, .progress = goal.progress, .is_internal = true};
  ++(lemma.measure == Measure::Steps ? own.progress.turns : own.progress.rewritings);
  own.hypotheses.push_back({pattern, false, own.progress});
  Inquiry inquiry(unknowns, own.knowledge);
  for (const Term& fact : pattern->lemma.facts) {
    const Term condition = as_condition(fact);
    if (!condition) return std::nullopt;
    inquiry.assume(condition);
  }
  std::array<State, 2> states;
  for (const std::size_t side : {0U, 1U}) {
    if (const Term& command = pattern->lemma.sides[side]) states[side] = State::of(command);
  }
  Goal rest = goal;
  rest.hypotheses.push_back({pattern, true, goal.progress});
  return {{own.moved(unknowns, states, {1, 1}), std::move(rest)}};
}

// A lemma by size is worth a split: without it the other cases could not be left to a second use.
bool Rules::meets_facts(Inquiry& inquiry, const Lemma& lemma, const Matching& matching) {
  return std::ranges::all_of(lemma.facts, [&](const Term& fact) {
    const Term needed = as_condition(matching.substituted(fact));
    if (all_hold(inquiry, {needed})) return true;
    return needed && lemma.measure == Measure::Size && !all_hold(inquiry, {negated(needed)}) &&
           inquiry.holds(needed);
  });
}

bool Rules::is_smaller(Inquiry& inquiry, const Lemma& lemma, const Matching& matching) {
  const Term measured = matching.substituted(lemma.measured);
  if (!measured) return false;
  if (!lemma.centre) return is_proper_part(measured, inquiry.resolved(lemma.measured));
  const Term centre = matching.substituted(lemma.centre);
  if (!centre) return false;
  const auto minus = [&](const Term& left, const Term& right) {
    return calculated(call_primitive("-", {left, right}));
  };
  const Term now = minus(measured, centre);
  const auto lies_between = [&](const Term& low, const Term& high) {
    return all_hold(inquiry, {call_primitive("<", {low, now}), call_primitive("<", {now, high})});
  };
  const Term before = minus(lemma.measured, lemma.centre);
  const Term mirrored = minus(lemma.centre, lemma.measured);
  return lies_between(mirrored, before) || lies_between(before, mirrored);
}

// With E and K for the contexts around the two instances, what remains is E[r] against K[r]. For a
// lemma on the run of the call c in F[c], only c is matched, and what remains is E[r] against
// K[F[r]]. A lemma by size rewrites one side, and leaves the other as it is.
Rules::Premises Rules::use(Goal& goal, const Hypothesis& hypothesis) {
  const Pattern& pattern = *hypothesis.pattern;
  const Lemma& lemma = pattern.lemma;
  if (!has_run_down(goal, hypothesis)) return std::nullopt;
  Inquiry inquiry(unknowns, goal.knowledge);
  Matching matching(inquiry);
  for (const std::size_t side : {0U, 1U}) {
    if ((lemma.measure != Measure::Size || side == lemma.side) &&
        !matches(matching, pattern, goal.sides[side], side))
      return std::nullopt;
  }
  const auto differences = matching.differences();
  if (!differences || (lemma.measure != Measure::Steps && !differences->empty()) ||
      !all_hold(inquiry, matching.conditions) || !meets_facts(inquiry, lemma, matching))
    return std::nullopt;

  if (lemma.measure == Measure::Size) {
    const Term value = matching.substituted(lemma.sides[1 - lemma.side]->term());
    if (!value || (!hypothesis.is_proved && !is_smaller(inquiry, lemma, matching)))
      return std::nullopt;
    ++goal.progress.rewritings;
    std::array<State, 2> states = goal.states();
    states[lemma.side].focus = value;
    return {{goal.moved(unknowns, states)}};
  }

  const Term hole = make(Kind::Local);
  Term around = hole;
  if (lemma.measure == Measure::Run) {
    around = matching.substituted(pattern.sides[lemma.side].state.around(hole));
    if (!around || !inquiry.is_self_related(goal.sides[lemma.side].state.focus))
      return std::nullopt;
  }
  const bool diverges = !lemma.sides[0] || !lemma.sides[1];
  if (diverges) return differences->empty() ? Premises(std::in_place) : std::nullopt;
  Exchange exchange(goal, unknowns, Exchange::Receiver::Any);
  for (const std::array<Term, 2>& values : *differences) exchange.send(values, Signature::any());
  goal.is_internal = true;
  std::vector<Goal> premises = exchange.finish();
  if (!pattern.is_local) return premises;

  const Term result =
      unknowns.supplied(Signature::any(), {unknowns.setting.any, goal.knowledge.epoch}, Name("r"));
  std::array<Term, 2> fillings{result, result};
  fillings[1 - lemma.side] = replace(around, [&](const Term& part, std::uint32_t /*depth*/) {
    return part->is(Kind::Local) ? result : Term();
  });
  if (lemma.measure == Measure::Run) ++goal.progress.rewritings;
  premises.push_back(
      goal.moved(unknowns, {goal.sides[0].state.with(fillings[0], frames_of(pattern, 0)),
                            goal.sides[1].state.with(fillings[1], frames_of(pattern, 1))}));
  return premises;
}

}  // namespace mutilde::symbolic
