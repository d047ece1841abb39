#include "semantics/divergence/divergence.hpp"

#include <bit>
#include <unordered_map>

#include "base/stack.hpp"
#include "semantics/divergence/flow.hpp"
#include "semantics/induction/generaliser.hpp"
#include "semantics/induction/prover.hpp"
#include "semantics/machine/unload.hpp"

namespace mutilde {
namespace {

using Reason = Divergence::Reason;

class Run {
 public:
  Run(const Evaluator& evaluator, Term command)
      : command_(std::move(command)),
        machine_(evaluator.create()),
        unloader_(*machine_),
        state_(machine_->start(command_, {})) {}

  bool warm_up(Fuel steps) {
    return steps == 0 || machine_->run_to_head(state_, steps) == Halt::Suspended;
  }
  bool advance(std::uint64_t betas) {
    while (betas > 0 && machine_->advance(state_)) --betas;
    return betas == 0;
  }
  Term command() { return unloader_.state(state_); }
  [[nodiscard]] std::uint32_t code_hash() const { return state_.focus->code()->hash; }
  [[nodiscard]] bool consumed() const { return machine_->expansions > 0; }

 private:
  Term command_;
  std::unique_ptr<Machine> machine_;
  Unloader unloader_;
  State state_;
};

class Matcher {
 public:
  explicit Matcher(const Evaluator& evaluator) : evaluator_(evaluator) {}

  bool match(const Term& pattern, const Term& instance) {
    if (stack_low()) return deeper([&] { return match(pattern, instance); });
    spend(4);
    if (!pattern || !pattern->has(HasFree)) return pattern == instance;
    if (is_pattern_variable(*pattern)) {
      if (instance->sort() != pattern->sort() || !substitutable(evaluator_, *instance))
        return false;
      if (instance->first)
        reason =
            std::min(reason == Reason::Repeats ? Reason::ArgumentGrows : reason,
                     pattern->is(Kind::FreeCo) || instance->is(Kind::Pair) ? Reason::ContextGrows
                                                                           : Reason::ArgumentGrows);
      return bindings_.try_emplace(pattern, instance).first->second == instance;
    }
    if (!pattern->first || pattern->kind != instance->kind) return pattern == instance;
    if (pattern->size > 16 &&
        std::exchange(matched_(address(pattern.get()), address(instance.get())), 1) != 0)
      return true;
    return match(pattern->first, instance->first) && match(pattern->second, instance->second);
  }

  Reason reason = Reason::Repeats;

 private:
  const Evaluator& evaluator_;
  std::unordered_map<Term, Term> bindings_;
  PairTable matched_;
};

std::optional<Reason> recurs(const Evaluator& evaluator, const Term& pattern,
                             std::uint64_t period) {
  Run run(evaluator, pattern);
  Matcher matcher(evaluator);
  if (period == 0 || !run.advance(period) || !matcher.match(pattern, run.command()))
    return std::nullopt;
  return run.consumed() ? Reason::ConsumesArguments : matcher.reason;
}

// As in Brent's method, each state is held against checkpoints whose distances double.
std::optional<Divergence> search(const Evaluator& evaluator, const Term& command, Fuel warm_up,
                                 Fuel effort) {
  struct Checkpoint {
    std::size_t time;
    std::uint32_t code;
    Term command;
  };
  Run run(evaluator, command);
  if (!run.warm_up(warm_up)) return std::nullopt;
  const Allowance allowance(effort);
  std::vector<Checkpoint> checkpoints;
  for (std::size_t time = 1; !allowance.spent() && run.advance(1); ++time) {
    for (const Checkpoint& earlier : checkpoints) {
      if (earlier.code != run.code_hash()) continue;
      Term pattern = Generaliser(evaluator, allowance).generalise(earlier.command, run.command());
      if (const auto reason =
              pattern ? recurs(evaluator, pattern, time - earlier.time) : std::nullopt) {
        Divergence proof{warm_up, earlier.time, std::move(pattern), time - earlier.time, *reason};
        if (Matcher(evaluator).match(proof.pattern, earlier.command)) return proof;
      }
    }
    // Two neighbours are taken each time, since a pattern may suit only some states of its loop.
    if (std::has_single_bit(time) || std::has_single_bit(time - 1)) {
      if (checkpoints.size() == 4) checkpoints.erase(checkpoints.begin());
      checkpoints.push_back({time, run.code_hash(), run.command()});
    }
  }
  return std::nullopt;
}

std::optional<Divergence> by_the_kernel(const Evaluator& evaluator, const Term& command,
                                        Fuel effort) {
  constexpr std::uint64_t kDeepest = 4;
  if (auto derivation = find_recurrence(evaluator, command, Allowance(effort)))
    return {{0, 0, command, 0, Reason::RecursUpToReduction, {}, std::move(*derivation)}};
  const Allowance allowance(effort);
  for (std::uint64_t depth = 0; depth <= kDeepest && !allowance.spent(); ++depth) {
    if (kernel::stays_in_regular_set(command, evaluator.passing == Passing::ByValue, depth,
                                     allowance))
      return {{0, 0, command, 0, Reason::RegularSet, depth}};
  }
  return std::nullopt;
}

}  // namespace

std::string in_words(const Divergence& proof) {
  switch (proof.reason) {
    case Reason::Repeats: return "it repeats a state";
    case Reason::ContextGrows: return "a state recurs inside a growing context";
    case Reason::ArgumentGrows:
      return "a state recurs with growing arguments that it never looks at";
    case Reason::ConsumesArguments: return "it consumes arguments for ever";
    case Reason::RegularSet:
      return "it stays within a regular set of states, none of which is a head";
    case Reason::RecursUpToReduction: return "a state recurs, up to reduction inside it";
    case Reason::NoFlow: break;
  }
  return "flow analysis shows that it can call nothing but its own functions";
}

std::optional<Divergence> prove_divergence(const Evaluator& evaluator, const Term& command,
                                           Fuel effort) {
  // Beyond these, states are so large that reading them back costs more than any proof is likely to
  // give.
  constexpr Fuel kMostSearch = Fuel{1} << 22U;
  constexpr Fuel kMostWarmUp = Fuel{1} << 18U;
  const Fuel share = 32 * std::min(effort, kMostSearch / 32);
  auto proof = search(evaluator, command, 0, share);
  if (!proof) proof = search(evaluator, command, std::min(effort, kMostWarmUp), share);
  // A later state has its own copies of some functions, which keeps their flows apart.
  for (std::size_t lead = 0; !proof && effort > kFirstEffort && lead <= 16; lead += 4) {
    Run run(evaluator, command);
    if (run.advance(lead) && reaches_no_head(evaluator, run.command()))
      proof = {0, lead, run.command(), 0, Reason::NoFlow};
  }
  constexpr std::uint32_t kLargest = 2000;
  if (!proof && evaluator.passing && effort > 8 * kFirstEffort && effort <= kMostWarmUp &&
      command->size <= kLargest)
    proof = by_the_kernel(evaluator, command, 8 * effort);
  return proof;
}

bool verify(const Evaluator& evaluator, const Term& command, const Divergence& proof) {
  if (proof.reason >= Reason::RegularSet) return proof.pattern == command;  // The kernel found it.
  Run run(evaluator, command);
  if (!run.warm_up(proof.warm_up) || !run.advance(proof.lead)) return false;
  if (proof.reason == Reason::NoFlow) return reaches_no_head(evaluator, run.command());
  return Matcher(evaluator).match(proof.pattern, run.command()) &&
         recurs(evaluator, proof.pattern, proof.period).has_value();
}

}  // namespace mutilde
