// Which step is taken at a goal.
#include <algorithm>
#include <bit>

#include "base/stack.hpp"
#include "scheme/induction/prover.hpp"

namespace mutilde::logic {
namespace {

using Rule = Step::Rule;

constexpr std::size_t kMostSplits = 5;
constexpr std::size_t kMostStepsOnBranch = 150;
constexpr std::size_t kMostAssumptions = 8;

// The first choice in the goal whose test can be asked.
Expr open_choice_in(Table& t, Goal& goal) {
  Expr best = nullptr;
  for (const Expr condition : goal.conditions) {
    const bool is_settled = condition->parts[1]->is_value && condition->parts[2]->is_value;
    for (const Expr part : parts_within({is_settled ? condition->parts[0] : condition})) {
      const Expr test = part->is(Form::If) ? part->parts[0] : nullptr;
      if (test != nullptr && (best == nullptr || test->size < best->size) &&
          goal.context.is_safe(test))
        best = test;
    }
  }
  return best != nullptr ? t.truth_of(best) : nullptr;
}

}  // namespace

// Those of its calls, as it is written and once it is rewritten, that have the most variables come
// first.
Exprs Prover::triggers_in(const Lemma& lemma) {
  const Rules rules(theory_, proved_, lemma);
  std::optional<Goal> goal = rules.start();
  Exprs triggers = calls_within({lemma.sides[0], lemma.sides[1]});
  for (std::size_t steps = 0; goal && !goal->context.is_absurd() && steps < 20; ++steps) {
    const Exprs calls = calls_within(goal->conditions);
    for (const Expr call : calls) {
      if (std::ranges::count(triggers, call) == 0) triggers.push_back(call);
    }
    const std::optional<Step> step = rewriting(rules, *goal, calls);
    if (!step) break;
    goal = rules.apply(*goal, *step)->front();
  }
  std::ranges::stable_sort(triggers, std::greater(), [](Expr call) {
    return std::pair(std::popcount(call->variables), call->size);
  });
  return triggers;
}

// A lemma that only permutes its variables is used in one direction.
std::optional<Step> Prover::rewriting(const Rules& rules, Goal& goal, const Exprs& calls) {
  for (const Expr call : calls) {
    for (std::size_t at = 0; at < proved_.size(); ++at) {
      const auto [left, right] = proved_[at].sides;
      if (!uses_[at].rewrites || left->index != call->index) continue;
      Step step{Rule::Rewrite, Exprs(proved_[at].sorts.size()), at};
      if (!match(t_, &goal.context, left, call, step.terms) ||
          std::ranges::count(step.terms, nullptr) > 0 || t_.instance(left, step.terms) != call)
        continue;
      const Expr result = t_.instance(right, step.terms);
      Exprs values(step.terms.size());
      if (contains(result, call) ||
          (match(t_, nullptr, left, right, values) && !comes_before(result, call)))
        continue;
      if (rules.may_use(goal, step)) return step;
    }
  }
  return std::nullopt;
}

// In an induction, a variable that the trigger lacks stays as it is. A trigger with fewer variables
// is tried only if no other has been of use.
std::optional<Step> Prover::assumption(const Rules& rules, Goal& goal, Branch& branch,
                                       std::size_t lemma, const Exprs& triggers,
                                       std::size_t count) {
  const Exprs calls = calls_within(goal.conditions);
  std::vector<std::uint64_t> served;
  for (const Expr trigger : triggers) {
    const auto covers = [&](std::uint64_t more) {
      return more != trigger->variables && (trigger->variables & ~more) == 0;
    };
    if (std::ranges::any_of(served, covers)) continue;
    for (const Expr call : calls) {
      Step step{Rule::Assume, Exprs(count), lemma};
      if (call->index != trigger->index || !match(t_, &goal.context, trigger, call, step.terms))
        continue;
      if (lemma != Rules::kItself && std::ranges::count(step.terms, nullptr) > 0) continue;
      for (std::size_t at = 0; at < count; ++at)
        step.terms[at] = step.terms[at] != nullptr ? step.terms[at] : t_.variable(at);
      if (!rules.may_use(goal, step)) continue;
      served.push_back(trigger->variables);
      Exprs simple = step.terms;
      for (Expr& term : simple) term = goal.context.simplified(term);
      if (branch.assumed.emplace(lemma, simple).second) return step;
    }
  }
  return std::nullopt;
}

std::optional<Step> Prover::conjecture(Attempt& attempt, Goal& goal) {
  for (const Conjecture& guess :
       generalisations_of(theory_, manners_, samples_, goal, attempt.lemma.names)) {
    auto at = static_cast<std::size_t>(
        std::ranges::find(proved_, guess.lemma.sides, &Lemma::sides) - proved_.begin());
    if (at == proved_.size()) {
      if (!establish(guess.lemma, false, attempt.depth + 1)) continue;
      at = proved_.size() - 1;
    }
    Step step{Rule::Assume, guess.values, at};
    if (Rules(theory_, proved_, attempt.lemma).may_use(goal, step)) return step;
  }
  return std::nullopt;
}

// What the calls wait for: first about what is measured, and about the inputs before other calls.
Expr Prover::condition_to_split(const Attempt& attempt, Goal& goal, const Branch& branch) {
  const std::uint64_t measured =
      attempt.lemma.measure != nullptr ? attempt.lemma.measure->variables : 0;
  const auto rank = [&](Expr condition) {
    const bool is_measured = (condition->variables & measured) != 0;
    return std::tuple(!calls_within({condition}).empty(), branch.splits == 0 && !is_measured,
                      condition->size, !is_measured);
  };
  Expr best = nullptr;
  for (const Expr call : calls_within(goal.conditions)) {
    if (!goal.context.is_safe(call)) continue;
    const Expr condition = awaited_by(theory_, manners_[call->index], call, goal.context);
    if (!condition->is_value && (best == nullptr || rank(condition) < rank(best)) &&
        goal.context.is_safe(condition))
      best = condition;
  }
  return best;
}

std::optional<Step> Prover::next_step(Attempt& attempt, Goal& goal, Branch& branch) {
  const Rules rules(theory_, proved_, attempt.lemma);
  const Exprs calls = calls_within(goal.conditions);
  const bool may_assume = branch.assumed.size() < kMostAssumptions;
  if (std::optional<Step> step = rewriting(rules, goal, calls)) return step;
  if (std::optional<Step> step = may_assume
                                     ? assumption(rules, goal, branch, Rules::kItself,
                                                  attempt.triggers, attempt.lemma.sorts.size())
                                     : std::nullopt) {
    if (attempt.fertilises &&
        std::ranges::count(calls, t_.instance(attempt.lemma.sides[0], step->terms)) > 0)
      step->rule = Rule::Rewrite;
    return step;
  }
  for (const Expr call : calls) {
    if (awaited_by(theory_, manners_[call->index], call, goal.context) == t_.yes &&
        goal.context.is_safe(call))
      return Step{Rule::Unfold, {call}};
  }
  if (const Expr condition = open_choice_in(t_, goal)) return Step{Rule::Cases, {condition}};
  for (std::size_t at = 0; at < proved_.size() && may_assume; ++at) {
    if (std::optional<Step> step =
            uses_[at].rewrites
                ? std::nullopt
                : assumption(rules, goal, branch, at, uses_[at].triggers, proved_[at].sorts.size()))
      return step;
  }

  const bool has_hypothesis =
      !branch.assumed.empty() && branch.assumed.rbegin()->first == Rules::kItself;
  if (branch.splits <= 2)
    attempt.stuck_calls.insert(attempt.stuck_calls.end(), calls.begin(), calls.end());
  if (attempt.depth == 0 && branch.conjectures == 0 &&
      (stuck.empty() || (has_hypothesis && branch.splits == 1)))
    stuck = goal.conditions;
  if (attempt.generalises && branch.conjectures < 2 && (has_hypothesis || branch.splits <= 1)) {
    branch.conjectures += branch.splits > 0 ? 1 : 0;
    std::optional<Step> step = conjecture(attempt, goal);
    if (step && branch.assumed.emplace(step->lemma, step->terms).second) return step;
  }
  const Expr condition =
      branch.splits < kMostSplits ? condition_to_split(attempt, goal, branch) : nullptr;
  ++branch.splits;
  return condition != nullptr ? std::optional(Step{Rule::Cases, {condition}}) : std::nullopt;
}

bool Prover::close(Attempt& attempt, Goal goal, Branch branch) {
  if (stack_low())
    return deeper([&] { return close(attempt, std::move(goal), std::move(branch)); });
  while (!goal.context.is_absurd()) {
    if (allowance_->spent() || (attempt.share && attempt.share->spent()) ||
        ++branch.steps > kMostStepsOnBranch)
      return false;
    const std::optional<Step> step = next_step(attempt, goal, branch);
    std::optional<std::vector<Goal>> premises =
        step ? Rules(theory_, proved_, attempt.lemma).apply(goal, *step) : std::nullopt;
    if (!premises) return false;
    attempt.lemma.steps.push_back(*step);
    if (premises->size() == 2 && !close(attempt, std::move(premises->front()), branch))
      return false;
    goal = std::move(premises->back());
  }
  return true;
}

}  // namespace mutilde::logic
