#include "semantics/induction/prover.hpp"

#include <set>

#include <span>
#include "semantics/induction/generaliser.hpp"
#include "semantics/induction/simplifier.hpp"

namespace mutilde {
namespace {

using kernel::Goal;
using kernel::Inference;
using Step = Inference::Rule;
using States = kernel::Pair;

constexpr std::size_t kLongestRun = 64;
constexpr std::uint32_t kLargestState = 20'000;

struct Tactic {
  enum class Pause : std::uint8_t { AtCalls, AfterHeads, Always };
  Pause pause;  ///< Where states are held against earlier ones.
  Simplifier::Extent extent;
  bool tries_parts = false;
};

class Prover {
 public:
  Prover(kernel::Rules& rules, const Evaluator& evaluator, const Advice& advice, Tactic tactic,
         std::size_t depth, Fuel effort)
      : rules_(rules),
        evaluator_(evaluator),
        advice_(advice),
        tactic_(tactic),
        depth_(depth),
        allowance_(effort),
        simplifier_(tactic.extent, allowance_) {
    for (const States& pair : advice.suggestions) {
      suggestions_.push_back(pair);
      suggestions_.push_back(settled({pair}).pair);
    }
    for (States& pair : suggestions_) pair = renamed(rules.rewriter.on_unknown(pair));
    derivation.clear();
  }

  bool prove_root(const States& root) { return by_rewriting({root}, 2) || prove({root}, {}); }

  kernel::Derivation derivation;

 private:
  /// The way from the root to a goal.
  struct Trail {
    std::vector<States> earlier{};
    std::size_t unfoldings = 0;
    std::size_t assumptions = 0;
  };

  template <class Each>
  bool infer(const Goal& goal, const Inference& inference, Each each) {
    const kernel::Rules::Premises premises = rules_.apply(goal, inference);
    if (!premises) return false;
    const std::size_t before = derivation.size();
    derivation.push_back(inference);
    if (std::ranges::all_of(*premises, each)) return true;
    derivation.resize(before, inference);
    return false;
  }
  bool infer_then_prove(const Goal& goal, const Inference& inference, const Trail& trail) {
    return infer(goal, inference, [&](const Goal& premise) { return prove(premise, trail); });
  }

  Goal after(const Goal& goal, const Inference& inference) {
    derivation.push_back(inference);
    return rules_.apply(goal, inference).value().front();
  }

  [[nodiscard]] bool can_step(Term state) const { return rules_.rewriter.prepare(state); }

  // Each side that can makes at least so many steps, and goes on to where the tactic pauses.
  Goal advanced(Goal goal, std::size_t least) {
    for (const std::size_t side : {0U, 1U}) {
      Term state = goal.pair[side];
      std::size_t count = least > 0 && rules_.rewriter.step(state) ? 1 : 0;
      if (tactic_.pause == Tactic::Pause::AtCalls)
        count += run_to_call(rules_.rewriter, state, kLongestRun);
      while (tactic_.pause == Tactic::Pause::AfterHeads && least > 0 && count < kLongestRun &&
             state->size < kLargestState && rules_.rewriter.step(state))
        ++count;
      rules_.rewriter.forget_stacks();
      if (count > 0) goal = after(goal, {Step::Run, side, count});
    }
    return goal;
  }

  Goal settled(Goal goal) {
    const auto is_ready = [&](const Term& side) {
      Term state = side;
      return side->is(Kind::Command) && (rules_.rewriter.prepare(state), state == side);
    };
    if (!std::ranges::all_of(goal.pair, is_ready)) goal = after(goal, {Step::Run});
    goal = advanced(std::move(goal), 0);
    for (std::size_t side = 0; side < 2 && !rules_.rewriter.by_value; ++side)
      goal.pair[side] = simplifier_.simplify(goal.pair[side], side, derivation);
    return goal;
  }

  States renamed(const States& pair) {
    const Allowance endless(kEndlessFuel);
    Generaliser names(evaluator_, endless);
    Term left = names.generalise(pair[0], pair[0]);
    return {left, names.generalise(pair[1], pair[1])};
  }

  // Premises are about what the names stand for, and get little room.
  bool by_instance(const Goal& goal, const Trail& trail) {
    if (infer(goal, {Step::Same}, [](const Goal& /*none*/) { return true; })) return true;
    const Trail narrow{{},
                       std::max(trail.unfoldings + 1, depth_ - std::min<std::size_t>(depth_, 4)),
                       trail.assumptions};
    if (narrow.unfoldings > depth_ + 2) return false;
    for (std::size_t number = goal.hypotheses.size(); number-- > 0;) {
      if (infer_then_prove(goal, {Step::Use, 0, number}, narrow)) return true;
    }
    for (std::size_t number = 0; number < 2 * rules_.lemmas.size(); ++number) {
      if (infer_then_prove(goal, {Step::Lemma, number % 2, number / 2}, narrow)) return true;
    }
    return false;
  }

  bool by_assuming(const Goal& goal, const States& pair, Trail trail) {
    constexpr std::size_t kMostAssumptions = 6;
    const auto key = std::pair(pair[0]->hash, pair[1]->hash);
    if (++trail.assumptions > kMostAssumptions || !tried_.insert(key).second) return false;
    trail.earlier.clear();
    const bool holds = infer_then_prove(goal, {.rule = Step::Assume, .pair = pair}, trail);
    if (holds || !rules_.apply(goal, {.rule = Step::Assume, .pair = pair})) tried_.erase(key);
    return holds;
  }

  bool by_generalising(const Goal& goal, const Trail& trail) {
    constexpr std::size_t kMemory = 12;
    for (std::size_t back = 1; back <= std::min(trail.earlier.size(), kMemory); ++back) {
      const States& earlier = trail.earlier[trail.earlier.size() - back];
      Generaliser generaliser(evaluator_, allowance_);
      States pair;
      bool keeps_code = true;
      for (std::size_t side = 0; keeps_code && side < 2; ++side) {
        pair[side] = generaliser.generalise(earlier[side], goal.pair[side]);
        keeps_code = pair[side] && pair[side]->term()->kind == goal.pair[side]->term()->kind;
      }
      if (keeps_code && generaliser.only_grows() && by_assuming(goal, pair, trail)) return true;
    }
    return false;
  }

  // Congruence: the smallest parts that differ, or else the next larger.
  bool by_parts(const Goal& goal, const Trail& trail) {
    if (stack_low()) return deeper([&] { return by_parts(goal, trail); });
    return infer(goal, {Step::Parts}, [&](const Goal& part) {
      return by_parts(part, trail) ||
             prove(part, {{}, trail.unfoldings + 2, trail.assumptions}, false);
    });
  }

  // Lemmas rewrite the root, so many times, before anything is assumed.
  bool by_rewriting(const Goal& goal, std::size_t times) {
    if (rules_.lemmas.empty() || times == 0) return false;
    Inference inference{Step::Forward};
    const auto goes_on = [&](const Goal& next) {
      return by_instance(next, {}) || by_rewriting(next, times - 1) ||
             prove(next, {{}, depth_ - std::min<std::size_t>(depth_, 4)});
    };
    const std::function<bool(const Term&)> visit = [&](const Term& part) {
      if (!part || !part->first || allowance_.spent() || inference.path.size() > 200) return false;
      for (std::size_t number = 0; number < 2 * rules_.lemmas.size(); ++number) {
        const Term& from = rules_.lemmas[number / 2].pair[number % 2];
        kernel::Substitution images;
        if (!from->first || !rules_.match(from, part, images)) continue;
        inference.rule = number % 2 == 0 ? Step::Forward : Step::Backward;
        inference.count = number / 2;
        if (infer(goal, inference, goes_on)) return true;
      }
      return std::ranges::any_of(std::array<std::uint8_t, 2>{0, 1}, [&](std::uint8_t position) {
        inference.path.push_back(position);
        const bool found = visit(part->child(position));
        inference.path.pop_back();
        return found;
      });
    };
    return visit(goal.pair[0]) || (inference.side = 1, visit(goal.pair[1]));
  }

  bool by_other_means(const Goal& goal) {
    if (!advice_.prove_lemma || ++appeals_ > 2 || !advice_.prove_lemma(renamed(goal.pair)))
      return false;
    return infer_then_prove(goal, {Step::Lemma, 0, rules_.lemmas.size() - 1}, {});
  }

  bool unfold(Goal goal, Trail trail, bool may_split) {
    const auto is_suggested = [&](const States& pair) { return by_assuming(goal, pair, trail); };
    if (by_instance(goal, trail) || std::ranges::any_of(suggestions_, is_suggested)) return true;
    if (goal.pair[0]->sort() == Sort::Context && !rules_.rewriter.by_value)
      return infer_then_prove(goal, {Step::Parts}, trail);
    for (;;) {
      if (allowance_.spent() || std::max(goal.pair[0]->size, goal.pair[1]->size) > kLargestState)
        return false;
      const States given = goal.pair;
      goal = settled(std::move(goal));
      if (goal.pair != given &&
          (by_instance(goal, trail) || std::ranges::any_of(suggestions_, is_suggested)))
        return true;
      if (!can_step(goal.pair[1]) &&
          (!can_step(goal.pair[0]) || (rules_.below && rules_.rewriter.is_top(goal.pair[1]))))
        return infer_then_prove(goal, {Step::Heads}, trail);
      if (++trail.unfoldings > depth_) return by_other_means(goal);
      if (tactic_.tries_parts && std::exchange(may_split, true) &&
          goal.pair[0]->term() == goal.pair[1]->term() && by_parts(goal, trail))
        return true;
      if (by_generalising(goal, trail)) return true;
      trail.earlier.push_back(goal.pair);
      goal = advanced(std::move(goal), 1);
      if (by_instance(goal, trail)) return true;
    }
  }

  bool prove(const Goal& goal, const Trail& trail, bool may_split = true) {
    if (stack_low()) return deeper([&] { return prove(goal, trail, may_split); });
    const std::size_t before = derivation.size();
    if (!allowance_.spent() && unfold(goal, trail, may_split)) return true;
    derivation.resize(before, {Step::Same});
    return false;
  }

  kernel::Rules& rules_;
  const Evaluator& evaluator_;
  const Advice& advice_;
  Tactic tactic_;
  std::size_t depth_;
  Allowance allowance_;
  Simplifier simplifier_;
  std::vector<States> suggestions_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> tried_;  ///< What failed, or is being proved.
  std::size_t appeals_ = 0;
};

std::optional<kernel::Derivation> search(kernel::Rules& rules, const Evaluator& evaluator,
                                         const States& root, const Advice& advice,
                                         std::span<const Tactic> tactics,
                                         const Allowance& allowance) {
  if (std::max(root[0]->size, root[1]->size) > kLargestState) return std::nullopt;
  const Fuel share = allowance.left() / tactics.size() / 2;
  for (const std::size_t depth : {12U, 48U}) {
    for (const Tactic& tactic : tactics) {
      Prover prover(rules, evaluator, advice, tactic, depth, share);
      if (!prover.prove_root(root)) continue;
      rules.check(prover.derivation, root);
      return std::move(prover.derivation);
    }
  }
  return std::nullopt;
}

}  // namespace

std::size_t run_to_call(kernel::Rewriter& rewriter, Term& state, std::size_t most) {
  std::size_t count = 0;
  for (; rewriter.prepare(state) && !is_recursive_call(state) && count < most &&
         state->size < kLargestState;
       ++count)
    rewriter.step(state);
  return count;
}

std::optional<kernel::Derivation> find_induction(kernel::Rules& rules, const Evaluator& evaluator,
                                                 const States& root, const Advice& advice,
                                                 const Allowance& allowance) {
  using enum Tactic::Pause;
  using enum Simplifier::Extent;
  constexpr std::array kTactics{Tactic{AtCalls, Recursion}, Tactic{AfterHeads, All},
                                Tactic{Always, Recursion, true}, Tactic{AtCalls, All}};
  // By value nothing is simplified, so the last would be the first again.
  return search(rules, evaluator, root, advice,
                std::span(kTactics).first(rules.rewriter.by_value ? 3 : 4), allowance);
}

std::optional<kernel::Derivation> find_recurrence(const Evaluator& evaluator, const Term& state,
                                                  const Allowance& allowance) {
  using enum Tactic::Pause;
  constexpr std::array kTactics{Tactic{AtCalls, Simplifier::Extent::All},
                                Tactic{Always, Simplifier::Extent::All}};
  kernel::Rules rules(evaluator.passing.value(), true, {});
  return search(rules, evaluator, kernel::against_omega(state), {}, kTactics, allowance);
}

}  // namespace mutilde
