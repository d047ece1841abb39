#include "scheme/kernel/rules.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/kernel/matching.hpp"
#include "scheme/search/generalisation.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Form = Halt::Form;
using Rule = Inference::Rule;

std::vector<std::string> rule_names() {
  return {"step",  "absurd", "same",    "unfold",  "diverges",
          "lemma", "use",    "descend", "smaller", "abstract"};
}

void note(Goal& goal, History entry) {
  entry.earlier = std::move(goal.history);
  goal.history = std::make_shared<const History>(std::move(entry));
}

std::array<Term, 2> states_of(const Goal& goal) {
  return {goal.sides[0].state(), goal.sides[1].state()};
}

// The parameters, if it is a procedure with a fixed number of them.
std::optional<Terms> parameters_of(const Term& value) {
  if (!value->is(Kind::Procedure) && !value->is(Kind::Fix)) return std::nullopt;
  const Abstraction parts =
      abstraction_of(value->is(Kind::Fix) ? recursion_of(value).procedures[value->number] : value);
  return parts.convention == Convention::Fixed ? std::optional(parts.parameters) : std::nullopt;
}

}  // namespace

std::string Inference::text() const {
  const std::string name = rule_names()[static_cast<std::size_t>(rule)];
  if (rule == Rule::Unfold || rule == Rule::Lemma || rule == Rule::Descend)
    return format("{} {} {}", name, first, second);
  return rule <= Rule::Same || rule >= Rule::Smaller ? name : format("{} {}", name, first);
}

Inference Inference::read(const std::string& text) {
  const std::vector<std::string> words = split(text, ' ');
  const auto number = [&](std::size_t at) {
    return at < words.size() ? std::strtoull(words[at].c_str(), nullptr, 10) : 0;
  };
  const Inference inference{static_cast<Rule>(choose("rule", words[0], rule_names())),
                            static_cast<std::size_t>(number(1)),
                            static_cast<std::size_t>(number(2))};
  if (inference.text() != text) throw InputError(format("'{}' is no inference", text));
  return inference;
}

Rules::Rules(const Claim& to_prove, Solver* solver, std::chrono::milliseconds patience)
    : claim(to_prove), unknowns(claim.terms), arithmetic(unknowns, solver, patience) {
  for (const Name name : mutilde::free_names({claim.terms[0], claim.terms[1]}).variables)
    free_names[name] = unknowns.input(Signature::any(), name);
}

Goal Rules::start() {
  const Term outside = unknowns.continuation(*claim.signature);
  const auto state = [&](const Term& term) {
    return named(outside, replace_free(term, [&](const Node& name) {
                   return name.is(Kind::Free) ? free_names[name.name] : Term();
                 }));
  };
  return moved({}, {state(claim.terms[0]), state(claim.terms[1])});
}

Goal Rules::moved(Goal goal, const std::array<Term, 2>& states,
                  std::array<std::size_t, 2> unfoldings) {
  for (const std::size_t side : {0U, 1U}) {
    const Halt& halt = goal.sides[side] =
        advance(states[side], unknowns, goal.facts, unfoldings[side]);
    if (goal.induction &&
        (halt.jumped || (side == goal.induction->pivot() &&
                         halt.untouched < goal.induction->sides[side].frames.size())))
      goal.induction = {};
  }
  return goal;
}

std::vector<Goal> Rules::split(const Goal& goal, const Question& question) {
  std::vector<Goal> cases;
  for (const bool yes : {true, false}) {
    Goal next = goal;
    std::array<Term, 2> states = states_of(goal);
    const auto learn = [&](const Term& unknown, const Term& value) {
      for (Term* term : {&states.front(), &states.back(), &next.measured}) {
        if (*term)
          *term = replace_free(*term, [&](const Node& name) {
            return name.number == unknown->number ? value : Term();
          });
      }
      note(next, {History::Form::Learns, value, unknown});
    };
    const Term& about = question.about;
    if (question.types != 0) {
      const Unknown old = unknowns[about];
      learn(about, unknowns.of_types(
                       *old.signature,
                       old.types & (yes ? question.types : static_cast<Types>(~question.types)),
                       about->name));
    } else {
      next.facts = with_fact(goal.facts, yes ? about : negated(about));
      const Terms parts = items_of(about->operands());
      const std::size_t fixed = parts[0]->is(Kind::Constant) ? 0 : 1;
      if (yes && op_of(about) != Op::Less && parts[fixed]->is(Kind::Constant))
        learn(parts[1 - fixed], parts[fixed]);
    }
    cases.push_back(moved(std::move(next), states));
  }
  return cases;
}

Goal Rules::call_both(const Goal& goal, const std::array<Term, 2>& procedures,
                      const Signature& signature, const std::string& path) {
  static const Signature any_list{Signature::Form::List, {Signature::any()}};
  const std::array named_by{parameters_of(procedures[0]), parameters_of(procedures[1])};
  const bool same_count = named_by[0] && named_by[1] && named_by[0]->size() == named_by[1]->size();
  Terms values;
  for (std::size_t at = 0; signature.is_arrow() ? at + 1 < signature.parts.size()
                                                : same_count && at < named_by[0]->size();
       ++at)
    values.push_back(unknowns.input(
        signature.is_arrow() ? signature.parts[at] : Signature::any(),
        named_by[0] && at < named_by[0]->size() ? (*named_by[0])[at]->name : Name("x")));
  const Term operands =
      signature.is_arrow() || same_count ? list(values) : unknowns.input(any_list, Name("x"));
  const Term outside =
      unknowns.continuation(signature.is_arrow() ? signature.parts.back() : Signature::any());
  const auto state = [&](const Term& procedure) {
    return named(outside, call_primitive("apply", {procedure, operands}));
  };
  Goal next = goal;
  next.induction = {};
  note(next, {History::Form::Calls, operands, {}, path});
  return moved(std::move(next), {state(procedures[0]), state(procedures[1])});
}

// Returns false if they cannot be related as they are; there may then be a question.
bool Rules::send(const Goal& goal, const std::array<Term, 2>& values, const Signature& signature,
                 std::string& path, Sending& sending) {
  if (stack_low()) return deeper([&] { return send(goal, values, signature, path, sending); });
  spend(4);
  if (values[0] == values[1] && (!unknowns.identity_matters || !has_code(values[0]))) return true;
  const Types common = unknowns.types_of(values[0]) & unknowns.types_of(values[1]);
  if (common == 0) return false;
  const auto type = static_cast<Type>(std::countr_zero(common));
  for (const Term& value : values) {
    if (unknowns.types_of(value) != types(type)) return !(sending.question = {value, types(type)});
  }
  if (type == Type::Procedure) sending.premises.push_back(call_both(goal, values, signature, path));
  if (type < Type::String) {
    const Term condition =
        call_primitive(type == Type::Integer ? "=" : "eqv?", {values[0], values[1]});
    if (!evident(condition, goal.facts)) sending.question = {condition};
    return evident(condition, goal.facts) == true;
  }
  for (unsigned part = 0; type == Type::Pair && part < 2; ++part) {
    const Signature* inner =
        signature.form == Signature::Form::Pair ? &signature.parts[part] : &Signature::any();
    if (signature.form == Signature::Form::List)
      inner = part == 0 ? signature.parts.data() : &signature;
    path += "ad"[part];
    const bool related =
        send(goal, {values[0]->child(part), values[1]->child(part)}, *inner, path, sending);
    path.pop_back();
    if (!related) return false;
  }
  return type == Type::Pair || type == Type::Procedure;
}

Rules::Premises Rules::step(const Goal& goal) {
  const auto& [left, right] = goal.sides;
  if (left.is(Form::Diverges) && (claim.below || right.is(Form::Diverges)))
    return std::vector<Goal>();
  if (left.is(Form::Asks) || right.is(Form::Asks))
    return split(goal, (left.is(Form::Asks) ? left : right).question);
  if (!left.is_head() || left.form != right.form) return std::nullopt;
  if (left.is(Form::Wrong)) return std::vector<Goal>();
  if (left.is(Form::Returns) ? left.base != right.base : left.callee != right.callee)
    return std::nullopt;
  const Term& receiver = left.is(Form::Returns) ? left.base : left.callee;
  const Signature& signature =
      receiver->is(Kind::Primitive) ? Signature::any() : *unknowns[receiver].signature;
  const bool is_typed_call = left.is(Form::Calls) && signature.is_arrow();
  Sending sending;
  std::string path;
  bool related =
      is_typed_call || send(goal, {left.value, right.value},
                            left.is(Form::Returns) ? signature : Signature::any(), path, sending);
  for (std::size_t at = 0; is_typed_call && related && at + 1 < signature.parts.size(); ++at)
    related = send(goal, {items_of(left.value)[at], items_of(right.value)[at]}, signature.parts[at],
                   path = std::string(at, 'd') + 'a', sending);
  if (!related) return sending.question ? Premises(split(goal, *sending.question)) : std::nullopt;
  if (left.is(Form::Calls)) {
    const Term result =
        unknowns.result(is_typed_call ? signature.parts.back() : Signature::any(), Name("r"));
    Goal next = goal;
    next.induction = {};
    if (receiver->is(Kind::Free)) note(next, {History::Form::Returns, result});
    sending.premises.push_back(
        moved(std::move(next), {left.state_with(result), right.state_with(result)}));
  }
  return std::move(sending.premises);
}

bool Rules::all_hold(const Goal& goal, const Terms& conditions) {
  return std::ranges::all_of(conditions, [&](const Term& condition) {
    return condition && arithmetic.entails(goal.facts, condition, goal.example);
  });
}

Rules::Premises Rules::introduce(const Goal& goal, Lemma::Form form, unsigned liberties) {
  const auto is_ready = [&](const Halt& side) {
    return side.is(Form::Recurs) || (side.is(Form::Diverges) && form <= Lemma::Form::States);
  };
  if (!std::ranges::all_of(goal.sides, is_ready)) return std::nullopt;
  const auto [left, right, facts] = generalised(goal, form, liberties, unknowns, arithmetic);
  const auto lemma = std::make_shared<const Lemma>(
      Lemma{form, {advance(left, unknowns, facts), advance(right, unknowns, facts)}, facts});
  // Both sides stand at their calls without having moved, so unfolding is a step of each.
  for (const std::size_t side : {0U, 1U}) {
    const Halt& halt = lemma->sides[side];
    bool calculates = false;  // An instance could give such an unknown any value.
    if (const Term state = halt.state())
      for_each_node(state, [&](const Term& part) {
        return !(calculates = calculates || (part->is(Kind::Free) && unknowns[part].definition));
      });
    if (halt.form != goal.sides[side].form || halt.jumped || calculates ||
        (form == Lemma::Form::Calls && !halt.frames.empty()))
      return std::nullopt;
  }
  Goal own{{}, facts, goal.lemmas};
  Goal rest = goal;
  if (lemma->is_inductive()) {
    own.lemmas.clear();
    own.induction = lemma;
  } else {
    own.lemmas.push_back(lemma);
    rest.lemmas.push_back(lemma);
  }
  Premises premises = use(rest, *lemma);
  if (premises)
    premises->insert(
        premises->begin(),
        moved(std::move(own), {lemma->sides[0].state(), lemma->sides[1].state()}, {1, 1}));
  return premises;
}

// With E and K for the contexts around the two instances, what remains is E[r] against K[r]. In an
// induction on the call c of F[c], only c is matched, and what remains is E[r] against K[F[r]].
Rules::Premises Rules::use(const Goal& goal, const Lemma& lemma) {
  Matching matching(unknowns);
  std::array<std::span<const Frame>, 2> outer;
  bool diverges = false;
  for (const std::size_t side : {0U, 1U}) {
    const Halt& pattern = lemma.sides[side];
    const Halt& actual = goal.sides[side];
    if (pattern.form != actual.form) return std::nullopt;
    if (pattern.is(Form::Diverges)) {
      diverges = true;
      continue;
    }
    const std::span<const Frame> own =
        lemma.is_inductive() && side == lemma.pivot() ? std::span<const Frame>() : pattern.frames;
    if (own.size() > actual.frames.size()) return std::nullopt;
    outer[side] = std::span(actual.frames).first(actual.frames.size() - own.size());
    const bool matches =
        lemma.form == Lemma::Form::States
            ? matching.instance(pattern.state(), actual.state(), side)
            : matching.instance(plugged(own, pattern.focus),
                                plugged(std::span(actual.frames).last(own.size()), actual.focus),
                                side);
    if (!matches) return std::nullopt;
  }
  for (const Term& fact : items_of(lemma.facts))
    matching.conditions.push_back(matching.substituted(fact));
  if ((lemma.is_inductive() && !matching.differences.empty()) ||
      !all_hold(goal, matching.conditions))
    return std::nullopt;
  Goal rest = goal;
  rest.induction = {};
  std::vector<Goal> premises;
  for (const auto& values : matching.differences) {
    const Term outside = unknowns.continuation(Signature::any());
    premises.push_back(moved(rest, {named(outside, values[0]), named(outside, values[1])}));
  }
  if (diverges || lemma.form == Lemma::Form::States) return premises;
  const Term result = unknowns.result(Signature::any(), Name("r"));
  std::array<Term, 2> fillings{result, result};
  if (lemma.is_inductive()) {
    const Term around =
        matching.substituted(plugged(lemma.sides[lemma.pivot()].frames, make(Kind::Local)));
    if (!around) return std::nullopt;
    fillings[1 - lemma.pivot()] = replace(around, [&](const Term& part, std::uint32_t /*depth*/) {
      return part->is(Kind::Local) ? result : Term();
    });
    rest.lemmas.clear();
  }
  premises.push_back(moved(rest, {named(goal.sides[0].base, plugged(outer[0], fillings[0])),
                                  named(goal.sides[1].base, plugged(outer[1], fillings[1]))}));
  return premises;
}

// Functionals that are related on all procedures have related least fixed points.
Rules::Premises Rules::abstract(const Goal& goal) {
  std::array<Term, 2> groups;
  std::array<std::size_t, 2> counts{};
  for (const std::size_t side : {0U, 1U}) {
    const Halt& halt = goal.sides[side];
    if (!halt.is(Form::Recurs) || !halt.focus->function()->is(Kind::Fix)) return std::nullopt;
    groups[side] = halt.focus->function()->first;
    counts[side] = recursion_of(halt.focus->function()).procedures.size();
  }
  if (counts[0] != counts[1]) return std::nullopt;
  Terms names(counts[0]);
  for (Term& name : names)
    name = unknowns.of_types(Signature::any(), types(Type::Procedure), Name("f"));
  const auto related = [&](std::array<Term, 2> states) {
    for (const std::size_t side : {0U, 1U}) {
      states[side] = replace(states[side], [&](const Term& part, std::uint32_t /*depth*/) {
        return part->is(Kind::Fix) && part->first == groups[side] ? names[part->number] : Term();
      });
    }
    return moved({.sides = {}, .facts = goal.facts, .example = goal.example}, states);
  };
  std::vector<Goal> premises;
  for (std::uint32_t member = 0; member < names.size(); ++member) {
    const Term anywhere = unknowns.continuation(Signature::any());
    const auto state = [&](const Term& group) {
      return named(anywhere, unfolded(make(Kind::Fix, group, {}, {}, member)));
    };
    premises.push_back(related({state(groups[0]), state(groups[1])}));
  }
  premises.push_back(related(states_of(goal)));
  return premises;
}

Rules::Premises Rules::apply(const Goal& goal, const Inference& inference) {
  const auto [rule, first, second] = inference;
  const auto closed_if = [](bool holds) { return holds ? Premises(std::in_place) : std::nullopt; };
  switch (rule) {
    case Rule::Step: return step(goal);
    case Rule::Absurd: return closed_if(arithmetic.is_impossible(goal.facts));
    case Rule::Same: {
      Matching matching(unknowns);
      const bool may_be =
          goal.sides[0].frames.size() == goal.sides[1].frames.size() && !unknowns.identity_matters;
      return closed_if(may_be && matching.alike(goal.sides[0].state(), goal.sides[1].state()) &&
                       all_hold(goal, matching.conditions));
    }
    case Rule::Unfold:
      if (first > 1 || !goal.sides[first].is(Form::Recurs)) break;
      return {{moved(goal, states_of(goal), {first == 0 ? second : 0, first == 1 ? second : 0})}};
    case Rule::Diverges: {
      if (first > 1) break;
      std::vector<Goal> premises{
          Goal{.sides = {goal.sides[first], {}}, .facts = goal.facts, .example = goal.example},
          goal};
      premises[1].sides[first] = {};
      premises[1].induction = {};
      return premises;
    }
    case Rule::Lemma:
      if (first > 3 || second >= kLiberties) break;
      return introduce(goal, static_cast<Lemma::Form>(first), static_cast<unsigned>(second));
    case Rule::Descend:
      if (first > 1) break;
      return descend(goal, first, second);
    case Rule::Abstract: return abstract(goal);
    case Rule::Smaller: return use_on_smaller(goal);
    case Rule::Use:
      if (first < goal.lemmas.size()) return use(goal, *goal.lemmas[first]);
      if (first == goal.lemmas.size() && goal.induction) return use(goal, *goal.induction);
  }
  return std::nullopt;
}

std::optional<std::string> Rules::fault_in(const Derivation& derivation, Goal goal) {
  std::vector<Goal> open{std::move(goal)};
  for (std::size_t at = 0; at < derivation.size(); ++at) {
    if (open.empty()) return format("the proof is over before its {} inference", ordinal(at + 1));
    const Premises premises = apply(open.back(), derivation[at]);
    if (!premises)
      return format("the {} inference, '{}', does not apply", ordinal(at + 1),
                    derivation[at].text());
    open.pop_back();
    open.insert(open.end(), premises->rbegin(), premises->rend());
  }
  return open.empty()
             ? std::nullopt
             : std::optional(format("the proof leaves {} open", counted(open.size(), "goal")));
}

}  // namespace mutilde::symbolic
