// Searches for a proof by the kernel's rules of induction. It unfolds both sides, and where a pair
// of states looks like an earlier one that has grown, it tries to prove their generalisation. If
// that fails, nothing follows, and it unfolds further.
#pragma once

#include <functional>

#include "semantics/kernel/induction.hpp"
#include "semantics/machine/machine.hpp"

namespace mutilde {

struct Advice {
  /// Pairs that may be worth assuming. They need not be true.
  std::vector<kernel::Pair> suggestions{};
  /// Tries to prove a pair of commands in another way, and then adds it to the lemmas of the rules.
  std::function<bool(const kernel::Pair&)> prove_lemma{};
};

/// The kernel has checked what it returns. It gives up when the allowance is spent, or sooner if it
/// has nothing left to try.
std::optional<kernel::Derivation> find_induction(kernel::Rules& rules, const Evaluator& evaluator,
                                                 const kernel::Pair& root, const Advice& advice,
                                                 const Allowance& allowance);

/// The same, for a proof that the command is below Ω.
std::optional<kernel::Derivation> find_recurrence(const Evaluator& evaluator, const Term& state,
                                                  const Allowance& allowance);

/// Makes β-steps until a recursive call is next, or a head, or so many are made. Returns how many.
std::size_t run_to_call(kernel::Rewriter& rewriter, Term& state, std::size_t most);

}  // namespace mutilde
