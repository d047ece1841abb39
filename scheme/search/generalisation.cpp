#include "scheme/search/generalisation.hpp"

#include <algorithm>

#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

const Signature kAnyInteger{Signature::Form::Int};
constexpr std::size_t kMostMeasures = 6;
constexpr std::uint32_t kLargestExpression = 2000;

Term with_hole_filled(const Term& context, const Term& term) {
  return replace(context, [&](const Term& part, std::uint32_t /*depth*/) {
    return part->is(Kind::Local) ? term : Term();
  });
}

class Generaliser {
 public:
  Generaliser(Scout& scout, const Branch& branch)
      : scout_(scout), unknowns_(scout.rules.unknowns), branch_(branch) {}

  Term declare(Name hint, const Signature& signature, bool is_continuation = false) {
    Name name = hint ? hint : Name("x");
    for (std::size_t suffix = 2; !names_.insert(name).second; ++suffix)
      name = Name(hint.text() + std::to_string(suffix));
    lemma.variables.push_back({name, signature, is_continuation});
    return is_continuation ? free_covariable(name) : free_variable(name);
  }

  Term term(const Term& old) {
    return replace_free(old, [&](const Node& unknown) {
      return unknown.number == 0 ? Term() : variable_for(Term(&unknown));
    });
  }
  /// The nth procedure or own object on the left and the nth on the right become one variable.
  void begin_side() { met_ = 0; }

  Term with_free_operands(const Term& old) {
    Terms operands = items_of(old->operands());
    for (Term& operand : operands) {
      if (operand->is(Kind::Free) || unknowns_.is_integer(operand)) {
        operand = variable_for(operand);
      } else if (type_of(*operand) == Type::Procedure) {
        operand = next_shared(Name("f"));
      } else {
        Term& own = variables_[operand];
        operand = own = own ? own : declare(Name("x"), Signature::any());
      }
    }
    return call(term(old->function()), operands);
  }

  // The innermost frame, and the other call. Of several equal operands it takes the last that is no
  // plain input.
  void accumulate(Term& frame, Term& other) {
    Terms seeds = frame->is(Kind::Call) ? items_of(frame->operands()) : Terms();
    if (seeds.size() != 2 || frame->function()->is(Kind::Local)) return;
    Term& seed = seeds[seeds[0]->is(Kind::Local) ? 1 : 0];
    if (!unknowns_.is_integer(seed)) return;
    Terms operands = items_of(other->operands());
    Term* accumulator = nullptr;
    for (Term& operand : operands) {
      if (unknowns_.is_integer(operand) &&
          (accumulator == nullptr || operand->is(Kind::Constant) ||
           unknowns_[operand].definition) &&
          entailed(call_primitive("=", {operand, seed})))
        accumulator = &operand;
    }
    if (accumulator == nullptr) return;
    seed = *accumulator = unknowns_.supplied(kAnyInteger, {kAllTypes}, Name("a"));
    variables_[seed] = declare(Name("a"), kAnyInteger);
    frame = call(frame->function(), seeds);
    other = call(other->function(), operands);
  }

  // The inequalities among the same integers, and their signs.
  void keep_bounds() {
    for (const Term& condition : items_of(branch_.goal.knowledge.facts)) {
      if (op_of(is_denial(condition) ? negated(condition) : condition) == Op::Less)
        keep(condition, false);
    }
    for (const Term& number : integers_) {
      for (const bool negative : {false, true}) {
        const auto sign = [&](const Term& of) {
          const Term below_zero = call_primitive("<", {of, integer(0)});
          return negative ? below_zero : negated(below_zero);
        };
        if (entailed(sign(number))) lemma.facts.push_back(sign(variables_[number]));
      }
    }
  }

  // All that is known of the integers among the variables.
  void keep_facts() {
    const Terms facts = items_of(branch_.goal.knowledge.facts);
    for (auto fact = facts.rbegin(); fact != facts.rend(); ++fact) {
      if (op_of(is_denial(*fact) ? negated(*fact) : *fact) != Op::Eqv) keep(*fact, true);
    }
    for (const Term& number : integers_) {
      const Term& definition = unknowns_[number].definition;
      if (const Term formula = definition ? expression(definition, true) : Term())
        lemma.facts.push_back(call_primitive("=", {variables_[number], formula}));
      if (unknowns_.is_natural(number))
        lemma.facts.push_back(negated(call_primitive("<", {variables_[number], integer(0)})));
    }
  }

  /// In the variables that there are, and with `calculates`, in operations on them; or no term.
  Term expression(const Term& old, bool calculates) {
    if (stack_low()) return deeper([&] { return expression(old, calculates); });
    bool complete = true;
    const Term made = replace_free(old, [&](const Node& node) {
      const Term unknown(&node);
      if (variables_.contains(unknown) || node.number == 0) return variables_[unknown];
      const Term& definition = unknowns_[unknown].definition;
      Term formula = calculates && complete && unknowns_.is_integer(unknown) && definition
                         ? expression(definition, true)
                         : Term();
      complete = complete && formula;
      return formula;
    });
    return complete && made->size < kLargestExpression ? made : Term();
  }

  // A number inside a pair or a procedure is calculated first.
  Term giving(const Term& value) {
    if (value->is(Kind::Free)) return expression(value, true);
    Binders binders;
    std::vector<std::array<Term, 2>> bindings;
    Term whole = replace_free(binders.open(value), [&](const Node& node) -> Term {
      Term formula = expression(Term(&node), true);
      if (formula && !formula->is(Kind::Call)) return formula;
      return bindings.emplace_back(std::array{binders.fresh_variable(node.name), formula})[0];
    });
    for (const auto& [local, formula] : bindings) {
      if (!formula) return {};
      whole = let_local(local, formula, whole);
    }
    return binders.close(whole);
  }

  Lemma lemma;
  bool merges = true;  ///< Whether integers that are equal become one variable.

 private:
  bool entailed(const Term& condition) { return scout_.entails(branch_, condition); }

  void keep(const Term& condition, bool calculates) {
    const Term renamed = expression(condition, calculates);
    if (renamed && renamed->has(HasFree)) lemma.facts.push_back(renamed);
  }

  Term next_shared(Name hint) {
    if (met_ == shared_.size()) shared_.push_back(declare(hint, Signature::any()));
    return shared_[met_++];
  }

  Term variable_for(const Term& old) {
    if (variables_.contains(old)) return variables_[old];
    if (unknowns_.is_own(old)) return variables_[old] = next_shared(old->name);
    if (old->is(Kind::FreeCo) || !unknowns_.is_integer(old))
      return variables_[old] = declare(old->name, *unknowns_[old].signature, old->is(Kind::FreeCo));
    for (const Term& other : integers_) {
      if (merges && integers_.size() < 12 && entailed(call_primitive("=", {old, other})))
        return variables_[old] = Term(variables_[other]);
    }
    integers_.push_back(old);
    return variables_[old] = declare(old->is(Kind::Free) ? old->name : Name("n"), kAnyInteger);
  }

  Scout& scout_;
  Unknowns& unknowns_;
  const Branch& branch_;
  std::unordered_map<Term, Term> variables_;
  std::unordered_set<Name> names_;
  Terms integers_;
  Terms shared_;
  std::size_t met_ = 0;
};

// Each is a variable and a centre: 0, a constant of the facts, or another variable.
std::vector<std::array<Term, 2>> measures_of(const Lemma& lemma) {
  std::vector<std::array<Term, 2>> measures;
  Terms integers;
  for (const auto& [name, signature, is_continuation] : lemma.variables) {
    if (signature.is(Signature::Form::List) || signature.is(Signature::Form::Rec))
      measures.push_back({free_variable(name), {}});
    if (signature == kAnyInteger) integers.push_back(free_variable(name));
  }
  Terms centres{integer(0)};
  for (const Term& fact : lemma.facts) {
    for (const Term& part : items_of((is_denial(fact) ? negated(fact) : fact)->operands())) {
      if (is_constant(part, Type::Integer) && std::ranges::count(centres, part) == 0)
        centres.push_back(part);
    }
  }
  centres.insert(centres.end(), integers.begin(), integers.end());
  for (const Term& centre : centres) {
    for (const Term& number : integers) {
      if (number != centre) measures.push_back({number, centre});
    }
  }
  measures.resize(std::min(measures.size(), kMostMeasures));
  return measures;
}

}  // namespace

Lemma generalised(Scout& scout, const Branch& branch, const Guess& guess) {
  Generaliser generaliser(scout, branch);
  const std::array<State, 2> states = branch.goal.states();
  const Term hole = make(Kind::Local);
  std::array calls{states[0].focus, states[1].focus};
  std::array contexts{hole, hole};
  for (const std::size_t side : {0U, 1U}) {
    if (!guess.keeps_contexts || states[side].depth == 0) continue;
    Term frame = states[side].around(hole, 1);
    if ((guess.generalisations & Accumulate) != 0 && side == guess.side)
      generaliser.accumulate(frame, calls[1 - side]);
    contexts[side] = states[side].with({}, 1).around(frame);
  }
  const bool is_whole = guess.keeps_contexts && guess.measure == Lemma::Measure::Steps;
  const Term anywhere =
      is_whole ? Term() : generaliser.declare(Name("return"), Signature::any(), true);
  for (const std::size_t side : {0U, 1U}) {
    if (!calls[side]) continue;
    generaliser.begin_side();
    const Term call = (guess.generalisations & FreeOperands) != 0
                          ? generaliser.with_free_operands(calls[side])
                          : generaliser.term(calls[side]);
    const Term body = with_hole_filled(generaliser.term(contexts[side]), call);
    generaliser.lemma.sides[side] =
        named(is_whole ? generaliser.term(states[side].base) : anywhere, body);
  }
  if ((guess.generalisations & KeepBounds) != 0) generaliser.keep_bounds();
  generaliser.lemma.measure = guess.measure;
  generaliser.lemma.side = guess.side;
  return generaliser.lemma;
}

std::vector<Lemma> closed_forms(Scout& scout, const Branch& branch, std::size_t side) {
  const Halt& own = branch.goal.sides[side];
  const Halt& other = branch.goal.sides[1 - side];
  if (own.state.depth != 0 || !other.is(Halt::Form::Returns)) return {};
  Generaliser generaliser(scout, branch);
  generaliser.merges = false;
  Lemma& lemma = generaliser.lemma;
  const Term anywhere = generaliser.declare(Name("return"), Signature::any(), true);
  lemma.sides[side] = named(anywhere, generaliser.term(own.state.focus));
  Knowledge knowledge = branch.goal.knowledge;
  const Term value =
      generaliser.giving(Inquiry(scout.rules.unknowns, knowledge).resolved(other.value));
  if (!value) return {};
  lemma.sides[1 - side] = named(anywhere, value);
  generaliser.keep_facts();
  lemma.measure = Lemma::Measure::Size;
  lemma.side = side;
  std::vector<Lemma> lemmas;
  for (const auto& [measured, centre] : measures_of(lemma)) {
    lemma.measured = measured;
    lemma.centre = centre;
    lemmas.push_back(lemma);
  }
  return lemmas;
}

}  // namespace mutilde::symbolic
