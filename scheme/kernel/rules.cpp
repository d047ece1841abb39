#include "scheme/kernel/rules.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/kernel/matching.hpp"
#include "scheme/kernel/operations.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Form = Halt::Form;
using Rule = Inference::Rule;

// A literal is one object, however often it is evaluated. One that is stored is made at the start.
// Of those that are exact but not stored, the nth copy on each side becomes the same foreign
// object.
class Literals {
 public:
  explicit Literals(Inquiry& inquiry) : inquiry_(inquiry) {}

  Term placed(const Term& term, Store& store) {
    const Setting& setting = inquiry_.unknowns.setting;
    std::unordered_map<Term, std::size_t> counts;
    const std::function<Term(const Term&, std::uint32_t)> visit =
        [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      if (!part->has(HasData)) return part;
      if (!is_value(*part) || part->is_variable() || part->loose != 0 || part->has(HasFree))
        return {};
      const Type type = type_of(*part);
      if (type == Type::Procedure || type == Type::Inexact) return {};
      if (setting.is_stored(type)) {
        Terms fields = type == Type::Vector ? items_of(part->first) : Terms{part->first};
        if (type == Type::Pair) fields.push_back(part->cdr());
        for (Term& field : fields) field = replace(field, visit);
        return Memory(inquiry_, store).allocate(type, fields);
      }
      if (!setting.is_exact(type) || has_code(part)) return {};
      Terms& copies = shared_[part];
      if (counts[part] == copies.size())
        copies.push_back(inquiry_.unknowns.object(type, Unknown::Origin::New));
      return copies[counts[part]++];
    };
    return replace(term, visit);
  }

 private:
  static bool has_code(const Term& datum) {
    bool found = false;
    for_each_node(datum, [&](const Term& part) {
      return !(found = found || type_of(*part) == Type::Procedure);
    });
    return found;
  }

  Inquiry& inquiry_;
  std::unordered_map<Term, Terms> shared_;
};

// A Letrec makes its procedures once, which matters where they are stored.
Term without_fix(const Term& term) {
  return replace(term, [](const Term& part, std::uint32_t /*depth*/) {
    return part->is(Kind::Fix) ? without_fix(letrec_of(part)) : Term();
  });
}

// Where procedures are stored, a Fix that is not just called makes a new one each time, and stays.
Term with_names_for(const Term& group, const Terms& names, const Term& term, bool only_calls) {
  return replace(term, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    const Term& member = only_calls && part->is(Kind::Call) ? part->function() : part;
    if (!member->is(Kind::Fix) || member->first != group ||
        only_calls == (member.get() == part.get()))
      return {};
    return only_calls ? rebuild(part, names[member->number],
                                with_names_for(group, names, part->operands(), true))
                      : names[member->number];
  });
}

}  // namespace

Rules::Rules(const Claim& to_prove, Regime regime, smt::Session& session)
    : claim(to_prove), unknowns(Setting(claim, regime)), arithmetic(unknowns, session) {
  const auto& [left, right] = claim.contents().assigned;
  const Supply supply{unknowns.setting.any & ~types(Type::Values, Type::Box), 1};
  for (const Name name : claim.contents().free_names)
    free_names[name] = left.contains(name) || right.contains(name)
                           ? unknowns.object(Type::Box, Unknown::Origin::New, name)
                           : unknowns.supplied(Signature::any(), supply, name);
}

// A name that only one side assigns is a box to both.
std::array<State, 2> Rules::first_states(Knowledge& knowledge) {
  Inquiry inquiry(unknowns, knowledge);
  Literals literals(inquiry);
  const Regime& regime = unknowns.setting.regime;
  const Term outside = unknowns.continuation(*claim.signature);
  std::array<State, 2> states{State{outside}, State{outside}};
  for (const std::size_t side : {0U, 1U}) {
    const std::set<Name>& boxes = claim.contents().assigned[side];
    const Term open = replace_free(claim.terms[side], [&](const Node& name) {
      if (!name.is(Kind::Free)) return Term();
      const Term& unknown = free_names[name.name];
      return unknowns[unknown].types == types(Type::Box) && !boxes.contains(name.name)
                 ? call_primitive("%unbox", {unknown})
                 : unknown;
    });
    Term& focus = states[side].focus =
        is_among(Type::Procedure, regime.stored) ? without_fix(open) : open;
    if ((claim.contents().literals & (regime.stored | regime.exact)) != 0)
      focus = literals.placed(focus, states[side].store);
  }
  return states;
}

Goal Rules::start() {
  Goal goal;
  std::array<State, 2> states = first_states(goal.knowledge);
  return goal.moved(unknowns, std::move(states));
}

Goal Rules::divergence_of(const Goal& goal, std::size_t side) {
  Goal next = goal;
  next.sides = {goal.sides[side], {}};
  ++next.progress.rewritings;
  return next;
}

std::vector<Goal> Rules::split(const Goal& goal, const Question& question) {
  std::vector<Goal> cases;
  for (const bool yes : {true, false}) {
    Goal next = goal;
    Inquiry(unknowns, next.knowledge).answer(question, yes);
    cases.push_back(next.moved(unknowns, goal.states()));
  }
  return cases;
}

Rules::Premises Rules::step(Goal& goal) {
  const auto& [left, right] = goal.sides;
  if (left.is(Form::Diverges) && (claim.below || right.is(Form::Diverges)))
    return std::vector<Goal>();
  if (left.is(Form::Asks) || right.is(Form::Asks))
    return split(goal, (left.is(Form::Asks) ? left : right).question);
  if (!left.is_head() || left.form != right.form) return std::nullopt;
  if (left.is(Form::Wrong)) return std::vector<Goal>();
  if (left.is(Form::Calls)) return call_outside(goal);
  if (left.state.base != right.state.base) return std::nullopt;
  Exchange exchange(goal, unknowns, Exchange::Receiver::Any);
  exchange.send({left.value, right.value}, *unknowns[left.state.base].signature);
  return exchange.finish();
}

std::vector<Goal> Rules::call_outside(Goal& goal) {
  const auto& [left, right] = goal.sides;
  if (left.callee != right.callee) throw Unrelated{};
  const Primitive* row = left.callee->is(Kind::Primitive) ? &primitive_of(left.callee) : nullptr;
  const Signature& arrow =
      row != nullptr ? Signature::any()
                     : unknowns.restricted(*unknowns[left.callee].signature, Type::Procedure);
  auto receiver = Exchange::Receiver::Any;
  if (row != nullptr)
    receiver = row->is(Action::Calculate) || row->is(Action::Print) ? Exchange::Receiver::Reader
                                                                    : Exchange::Receiver::Primitive;
  Exchange exchange(goal, unknowns, receiver);
  exchange.send_operands({left.value, right.value}, arrow);
  std::vector<Goal> premises = exchange.finish();

  const Types possible = row != nullptr ? types_given_by(*row) : kAllTypes;
  const Term result =
      unknowns.supplied(arrow.is_arrow() ? arrow.parts.back() : Signature::any(),
                        {unknowns.setting.any, goal.knowledge.epoch}, Name("r"), possible);
  if (row == nullptr) goal.note(History::Form::Returns, result);
  premises.push_back(goal.moved(unknowns, {left.state.with(result), right.state.with(result)}));
  return premises;
}

bool Rules::all_hold(Inquiry& inquiry, const Terms& conditions) {
  return std::ranges::all_of(conditions, [&](const Term& condition) {
    return condition && arithmetic.entails(inquiry, condition);
  });
}

bool Rules::is_same(Goal& goal) {
  const auto& [left, right] = goal.sides;
  if (left.form != right.form || left.state.depth != right.state.depth) return false;
  if (left.is(Form::Diverges)) return true;
  Inquiry inquiry(unknowns, goal.knowledge);
  const auto whole = [&](const State& state) {
    return inquiry.resolved(prepended(state.command(), state.store.log));
  };
  const Term one = whole(left.state);
  Matching matching(inquiry);
  return matching.alike(one, whole(right.state)) && inquiry.is_self_related(one) &&
         all_hold(inquiry, matching.conditions);
}

// Functionals that are related on all procedures have related least fixed points.
Rules::Premises Rules::abstract(Goal& goal) {
  std::array<Term, 2> groups;
  std::array<std::size_t, 2> counts{};
  for (const std::size_t side : {0U, 1U}) {
    const Halt& halt = goal.sides[side];
    if (!halt.is(Form::Recurs) || !halt.state.focus->function()->is(Kind::Fix)) return std::nullopt;
    groups[side] = halt.state.focus->function()->first;
    counts[side] = recursion_of(halt.state.focus->function()).procedures.size();
    bool has_own = false;
    for_each_node(groups[side], [&](const Term& part) {
      return !(has_own = has_own || unknowns.is_own(part)) && part->has(HasFree);
    });
    if (has_own) return std::nullopt;
  }
  if (counts[0] != counts[1]) return std::nullopt;
  Terms names(counts[0]);
  for (Term& name : names) name = unknowns.object(Type::Procedure, {}, Name("f"));
  const auto abstracted = [&](const Term& term, std::size_t side) {
    return with_names_for(groups[side], names, term, unknowns.setting.is_stored(Type::Procedure));
  };
  ++goal.progress.rewritings;
  goal.is_internal = true;
  std::vector<Goal> premises;
  for (std::uint32_t member = 0; member < names.size(); ++member) {
    const Term anywhere = unknowns.continuation(Signature::any());
    const auto state = [&](std::size_t side) {
      return State{anywhere,
                   abstracted(unfolded(make(Kind::Fix, groups[side], {}, {}, member)), side)};
    };
    premises.push_back(goal.moved(unknowns, {state(0), state(1)}));
  }
  const auto state = [&](std::size_t side) {
    const State& old = goal.sides[side].state;
    return State::of(abstracted(old.command(), side), old.store);
  };
  premises.push_back(goal.moved(unknowns, {state(0), state(1)}));
  return premises;
}

Rules::Premises Rules::attempt(Goal& goal, const Inference& inference,
                               std::span<const Lemma> lemmas) {
  const auto [rule, side, index, times] = inference;
  const auto closed_if = [](bool holds) { return holds ? Premises(std::in_place) : std::nullopt; };
  if (side > 1) return std::nullopt;
  switch (rule) {
    case Rule::Step: return step(goal);
    case Rule::Absurd: return closed_if(arithmetic.is_impossible(goal.knowledge.facts));
    case Rule::Same: return closed_if(is_same(goal));
    case Rule::Abstract: return abstract(goal);
    case Rule::Diverges: {
      std::vector<Goal> premises{divergence_of(goal, side), goal};
      premises[1].sides[side] = {};
      ++premises[1].progress.turns;
      return premises;
    }
    case Rule::Lemma: return index < lemmas.size() ? introduce(goal, lemmas[index]) : std::nullopt;
    case Rule::Use:
      if (index >= goal.hypotheses.size()) break;
      return use(goal, Hypothesis(goal.hypotheses[index]));
    case Rule::Unfold:
      if (!goal.sides[side].is(Form::Recurs)) break;
      return {
          {goal.moved(unknowns, goal.states(), {side == 0 ? times : 0, side == 1 ? times : 0})}};
  }
  return std::nullopt;
}

// A rule that needs to know more is the split on its question.
Rules::Premises Rules::apply(const Goal& goal, const Inference& inference,
                             std::span<const Lemma> lemmas) {
  Goal own = goal;
  try {
    return attempt(own, inference, lemmas);
  } catch (const Question& question) {
    return split(own, question);
  } catch (const Undecided& undecided) {
    obstacle = undecided.why;
    return std::nullopt;
  } catch (const Unrelated&) {
    return std::nullopt;
  }
}

std::optional<std::string> Rules::fault_in(const Certificate& certificate, Goal goal) {
  std::vector<Goal> open{std::move(goal)};
  for (std::size_t at = 0; at < certificate.inferences.size(); ++at) {
    const Inference& inference = certificate.inferences[at];
    if (open.empty()) return format("the proof is over before its {} inference", ordinal(at + 1));
    Premises premises = apply(open.back(), inference, certificate.lemmas);
    if (!premises)
      return format("the {} inference, '{}', does not apply", ordinal(at + 1), inference.text());
    open.pop_back();
    std::move(premises->rbegin(), premises->rend(), std::back_inserter(open));
  }
  return open.empty()
             ? std::nullopt
             : std::optional(format("the proof leaves {} open", counted(open.size(), "goal")));
}

}  // namespace mutilde::symbolic
