#include "scheme/search/prover.hpp"

#include <algorithm>

#include "base/stack.hpp"
#include "scheme/search/generalisation.hpp"

namespace mutilde::symbolic {
namespace {

using Form = Halt::Form;
using Rule = Inference::Rule;

constexpr std::size_t kMostMeasures = 6;

// Such a call, as of `reverse` on the arguments of a procedure, soon ends by itself.
bool is_on_known_lists(const Halt& side) {
  const Terms operands = side.is(Form::Recurs) ? scheme::items_of(side.focus->operands()) : Terms();
  return !operands.empty() && std::ranges::all_of(operands, [](const Term& operand) {
    return scheme::is_constant(scheme::tail_of(operand), Type::Null);
  });
}

bool is_at_definition(const Halt& side) {
  return side.is(Form::Recurs) && side.focus->function()->is(Kind::Fix);
}

class Prover {
 public:
  /// With `abstracts`, it takes the programs to have the same recursive definitions.
  Prover(Rules& rules, Fuel effort, bool abstracts)
      : rules_(rules), allowance_(effort), abstracts_(abstracts) {}

  /// What a branch may still spend: on guesses, which are lemmas and unfoldings, and on plain
  /// steps.
  struct Reach {
    int guesses;
    int steps;
    int free_unfoldings;

    [[nodiscard]] Reach after(int more) const { return {guesses - more, steps, free_unfoldings}; }
  };

  bool prove(Goal goal, const Term& earlier_facts, Reach reach) {
    if (stack_low()) return deeper([&] { return prove(std::move(goal), earlier_facts, reach); });
    if (const std::optional<Inference> last = settle(rules_, goal, earlier_facts)) {
      derivation.push_back(*last);
      return true;
    }
    if (allowance_.spent() || --reach.steps < 0) return !(cut_short = true);
    const auto& [left, right] = goal.sides;
    const bool recurs = left.is(Form::Recurs) || right.is(Form::Recurs);
    if (!recurs || left.is(Form::Asks) || right.is(Form::Asks) ||
        (left.is(Form::Diverges) && rules_.claim.below))
      return by(goal, {Rule::Step}, reach);
    if (left.is(Form::Undecided) || right.is(Form::Undecided)) return false;
    if (goal.descent && by(goal, {Rule::Smaller}, reach)) return true;
    if (goal.induction && by(goal, {Rule::Use, goal.lemmas.size()}, reach)) return true;
    for (std::size_t lemma = goal.lemmas.size(); lemma-- > 0;) {
      if (by(goal, {Rule::Use, lemma}, reach)) return true;
    }
    if (abstracts_ && is_at_definition(left) && is_at_definition(right))
      return by(goal, {Rule::Abstract}, reach);
    for (const std::size_t side : {0U, 1U}) {
      if (is_on_known_lists(goal.sides[side]) && reach.free_unfoldings-- > 0)
        return by(goal, {Rule::Unfold, side, 1}, reach);
    }
    return guess(goal, reach);
  }

  Derivation derivation;
  bool cut_short = false;

 private:
  bool by(const Goal& goal, const Inference& inference, Reach reach) {
    Rules::Premises premises =
        reach.guesses < 0 || allowance_.spent() ? std::nullopt : rules_.apply(goal, inference);
    cut_short = cut_short || reach.guesses < 0;
    if (!premises) return false;
    const std::size_t before = derivation.size();
    derivation.push_back(inference);
    for (Goal& premise : *premises) {
      if (prove(std::move(premise), goal.facts, reach)) continue;
      derivation.resize(before);
      return false;
    }
    return true;
  }

  bool by_lemma(const Goal& goal, Reach reach) {
    const bool has_frames = !goal.sides[0].frames.empty() || !goal.sides[1].frames.empty();
    for (std::size_t liberties = 0; liberties < kLiberties; ++liberties) {
      const Reach left = reach.after(liberties == 0 ? 2 : 3);
      if (liberties < Accumulate && (by(goal, {Rule::Lemma, 0, liberties}, left) ||
                                     ((has_frames || liberties == 0) &&
                                      by(goal, {Rule::Lemma, 1, liberties}, left.after(1)))))
        return true;
      for (const std::size_t side : {0U, 1U}) {
        if (!goal.sides[side].frames.empty() &&
            by(goal, {Rule::Lemma, 2 + side, liberties}, left.after(1)))
          return true;
      }
    }
    return false;
  }

  // A side that is alone in recurring has no choice but to unfold, or to diverge.
  bool guess(const Goal& goal, Reach reach) {
    const bool both = goal.sides[0].is(Form::Recurs) && goal.sides[1].is(Form::Recurs);
    const Reach less = reach.after(1);
    if ((both || goal.sides[0].is(Form::Diverges) || goal.sides[1].is(Form::Diverges)) &&
        by_lemma(goal, reach))
      return true;
    for (const std::size_t side : {0U, 1U}) {
      if (!goal.sides[side].is(Form::Recurs)) continue;
      for (std::size_t measure = 0;
           measure < kMostMeasures && !goal.descent && goal.sides[1 - side].is(Form::Returns);
           ++measure) {
        if (by(goal, {Rule::Descend, side, measure}, less)) return true;
      }
      const bool is_closed = goal.sides[side].is_at_closed_call() && reach.guesses > 0;
      if (by(goal,
             {Rule::Unfold, side, is_closed ? std::size_t{2} << std::min(reach.guesses, 12) : 1},
             less))
        return true;
    }
    return goal.sides[0].is(Form::Recurs) && (both || rules_.claim.below) &&
           by(goal, {Rule::Diverges, 0}, less);
  }

  Rules& rules_;
  Allowance allowance_;
  bool abstracts_;
};

}  // namespace

std::optional<Inference> settle(Rules& rules, Goal& goal, const Term& earlier_facts) {
  if (goal.facts.get() != earlier_facts.get() && !rules.arithmetic.meet(goal.facts, goal.example) &&
      rules.apply(goal, {Rule::Absurd}))
    return {{Rule::Absurd}};
  return rules.apply(goal, {Rule::Same}) ? std::optional(Inference{Rule::Same}) : std::nullopt;
}

std::optional<Derivation> find_derivation(Rules& rules, const Goal& goal, Fuel effort) {
  const Allowance allowance(effort);
  if (Prover alike(rules, effort / 2, true); alike.prove(goal, {}, {3, 2000, 100}))
    return alike.derivation;
  for (int guesses = 3; !allowance.spent(); ++guesses) {
    Prover prover(rules, allowance.left(), false);
    if (prover.prove(goal, {}, {guesses, 20 * guesses, 10 * (guesses - 3)}))
      return prover.derivation;
    if (!prover.cut_short) break;
  }
  return std::nullopt;
}

}  // namespace mutilde::symbolic
