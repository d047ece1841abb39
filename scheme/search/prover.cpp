#include "scheme/search/prover.hpp"

#include <algorithm>

#include "base/stack.hpp"
#include "scheme/search/generalisation.hpp"

namespace mutilde::symbolic {
namespace {

using Form = Halt::Form;
using Rule = Inference::Rule;
using Measure = Lemma::Measure;

/// Enough for one lemma and one unfolding. Each later round has one more.
constexpr int kFirstGuesses = 3;
/// With each guess, a branch may be so much longer, and may run so many more calls on known lists.
constexpr int kStepsPerGuess = 20;
constexpr int kFreeUnfoldingsPerGuess = 10;
/// Programs with the same definitions need few guesses, but may be long.
constexpr int kStepsWhenAlike = 2000;
constexpr int kFreeUnfoldingsWhenAlike = 100;
/// A closed call is unfolded twice as often for each guess that is left, up to this.
constexpr int kMostDoublings = 12;

// Such a call, as of `reverse` on the arguments of a procedure, soon ends by itself.
bool is_on_known_lists(const Halt& side) {
  const Terms operands =
      side.is(Form::Recurs) ? scheme::items_of(side.state.focus->operands()) : Terms();
  return !operands.empty() && std::ranges::all_of(operands, [](const Term& operand) {
    return scheme::is_constant(scheme::tail_of(operand), Type::Null);
  });
}

bool is_at_definition(const Halt& side) {
  return side.is(Form::Recurs) && side.state.focus->function()->is(Kind::Fix);
}

bool is_in_descent(const Goal& goal) {
  return std::ranges::any_of(goal.hypotheses, [](const Hypothesis& hypothesis) {
    return hypothesis.pattern->lemma.measure == Measure::Size;
  });
}

class Prover {
 public:
  /// With `abstracts`, it takes the programs to have the same recursive definitions.
  Prover(Scout& scout, Fuel effort, bool abstracts)
      : certificate{scout.rules.unknowns.setting.regime},
        scout_(scout),
        allowance_(effort),
        abstracts_(abstracts) {}

  /// What a branch may still spend: on guesses, which are lemmas and unfoldings, and on plain
  /// steps.
  struct Reach {
    int guesses;
    int steps;
    int free_unfoldings;

    [[nodiscard]] Reach after(int more) const { return {guesses - more, steps, free_unfoldings}; }
  };

  bool prove(Branch branch, Reach reach) {
    if (stack_low()) return deeper([&] { return prove(std::move(branch), reach); });
    if (is_settled(branch, false)) return true;
    if (allowance_.spent() || --reach.steps < 0) {
      cut_short = true;
      return false;
    }
    const auto& [left, right] = branch.goal.sides;
    const bool recurs = left.is(Form::Recurs) || right.is(Form::Recurs);
    if (!recurs || left.is(Form::Asks) || right.is(Form::Asks) ||
        (left.is(Form::Diverges) && scout_.rules.claim.below)) {
      const Rules::Premises premises = scout_.apply(branch, {Rule::Step});
      return premises ? follow(branch, {Rule::Step}, *premises, reach) : is_settled(branch, true);
    }
    if (left.is(Form::Undecided) || right.is(Form::Undecided)) return false;
    for (std::size_t hypothesis = branch.goal.hypotheses.size(); hypothesis-- > 0;) {
      if (by(branch, {.rule = Rule::Use, .index = hypothesis}, reach)) return true;
    }
    if (abstracts_ && is_at_definition(left) && is_at_definition(right))
      return by(branch, {Rule::Abstract}, reach);
    for (const std::size_t side : {0U, 1U}) {
      if (is_on_known_lists(branch.goal.sides[side]) && reach.free_unfoldings-- > 0)
        return by(branch, {.rule = Rule::Unfold, .side = side, .times = 1}, reach);
    }
    return guess(branch, reach);
  }

  Certificate certificate;
  bool cut_short = false;

 private:
  bool is_settled(Branch& branch, bool stuck) {
    const std::optional<Inference> last = scout_.settle(branch, stuck);
    if (last) certificate.inferences.push_back(*last);
    return last.has_value();
  }

  bool can_afford(Reach reach) {
    cut_short = cut_short || reach.guesses < 0;
    return reach.guesses >= 0 && !allowance_.spent();
  }

  bool follow(const Branch& branch, const Inference& inference, const std::vector<Goal>& premises,
              Reach reach) {
    const std::size_t inferences = certificate.inferences.size();
    const std::size_t lemmas = certificate.lemmas.size();
    certificate.inferences.push_back(inference);
    if (std::ranges::all_of(premises,
                            [&](const Goal& one) { return prove(branch.to(one), reach); }))
      return true;
    certificate.inferences.resize(inferences);
    certificate.lemmas.resize(lemmas);
    return false;
  }

  bool by(const Branch& branch, const Inference& inference, Reach reach) {
    const Rules::Premises premises =
        can_afford(reach) ? scout_.apply(branch, inference) : std::nullopt;
    return premises && follow(branch, inference, *premises, reach);
  }

  // No effort goes into a lemma that cannot be used at once.
  bool by_stating(const Branch& branch, const Lemma& lemma, Reach reach) {
    const Rules::Premises both = scout_.apply(branch, {Rule::Lemma}, {&lemma, 1});
    const Inference use{.rule = Rule::Use, .index = branch.goal.hypotheses.size()};
    const Rules::Premises rest = both ? scout_.apply(branch.to(both->back()), use) : std::nullopt;
    if (!rest) return false;
    const std::size_t inferences = certificate.inferences.size();
    const std::size_t lemmas = certificate.lemmas.size();
    certificate.lemmas.push_back(lemma);
    if (follow({}, {.rule = Rule::Lemma, .index = lemmas}, {both->front()}, reach) &&
        follow(branch, use, *rest, reach))
      return true;
    certificate.inferences.resize(inferences);
    certificate.lemmas.resize(lemmas);
    return false;
  }

  bool by_guessing(const Branch& branch, const Guess& shape, Reach reach) {
    return can_afford(reach) && by_stating(branch, generalised(scout_, branch, shape), reach);
  }

  bool by_lemma(const Branch& branch, Reach reach) {
    const auto& [left, right] = branch.goal.sides;
    if (!std::ranges::all_of(branch.goal.sides, [](const Halt& side) {
          return side.is(Form::Recurs) || side.is(Form::Diverges);
        }))
      return false;
    const bool has_frames = left.state.depth > 0 || right.state.depth > 0;
    for (unsigned generalisations = 0; generalisations < kGeneralisations; ++generalisations) {
      const Reach less = reach.after(generalisations == 0 ? 2 : 3);
      if (generalisations < Accumulate &&
          (by_guessing(branch, Guess{.keeps_contexts = false, .generalisations = generalisations},
                       less) ||
           ((has_frames || generalisations == 0) &&
            by_guessing(branch, Guess{.generalisations = generalisations}, less.after(1)))))
        return true;
      for (const std::size_t side : {0U, 1U}) {
        if (left.form == right.form && branch.goal.sides[side].state.depth > 0 &&
            by_guessing(branch, Guess{Measure::Run, side, true, generalisations}, less.after(1)))
          return true;
      }
    }
    return false;
  }

  // A side that is alone in recurring has no choice but to unfold, or to diverge.
  bool guess(const Branch& branch, Reach reach) {
    const std::array<Halt, 2>& sides = branch.goal.sides;
    const Reach less = reach.after(1);
    if (by_lemma(branch, reach)) return true;
    for (const std::size_t side : {0U, 1U}) {
      if (!sides[side].is(Form::Recurs)) continue;
      if (!is_in_descent(branch.goal) && can_afford(less) &&
          std::ranges::any_of(closed_forms(scout_, branch, side),
                              [&](const Lemma& lemma) { return by_stating(branch, lemma, less); }))
        return true;
      const bool runs_on =
          reach.guesses > 0 && is_closed(sides[side].state.focus, scout_.rules.unknowns);
      const std::size_t times =
          runs_on ? std::size_t{2} << std::min(reach.guesses, kMostDoublings) : 1;
      if (by(branch, {.rule = Rule::Unfold, .side = side, .times = times}, less)) return true;
    }
    return sides[0].is(Form::Recurs) && (sides[1].is(Form::Recurs) || scout_.rules.claim.below) &&
           by(branch, Inference{.rule = Rule::Diverges, .side = 0}, less);
  }

  Scout& scout_;
  Allowance allowance_;
  bool abstracts_;
};

}  // namespace

std::optional<Certificate> find_proof(Scout& scout, const Goal& goal, Fuel effort) {
  const Allowance allowance(effort);
  if (Prover alike(scout, effort / 2, true);
      alike.prove({goal}, {kFirstGuesses, kStepsWhenAlike, kFreeUnfoldingsWhenAlike}))
    return alike.certificate;
  for (int guesses = kFirstGuesses; !allowance.spent(); ++guesses) {
    Prover prover(scout, allowance.left(), false);
    if (prover.prove({goal}, {guesses, kStepsPerGuess * guesses,
                              kFreeUnfoldingsPerGuess * (guesses - kFirstGuesses)}))
      return prover.certificate;
    if (!prover.cut_short) break;
  }
  return std::nullopt;
}

bool is_endless(Scout& scout, const State& state, const Knowledge& knowledge, Fuel effort) {
  const Goal goal = Goal{.knowledge = knowledge}.moved(scout.rules.unknowns, {state, {}});
  return find_proof(scout, goal, effort).has_value();
}

}  // namespace mutilde::symbolic
