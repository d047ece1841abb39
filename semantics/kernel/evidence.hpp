// The proofs that the search writes and the kernel reads. Their counts are those of a machine with
// sharing, and tell the kernel only how far to look.
#pragma once

#include "semantics/kernel/induction.hpp"

namespace mutilde {

using kernel::Pair;

struct Divergence {
  enum class Reason : std::uint8_t {
    Repeats,
    ContextGrows,
    ArgumentGrows,
    ConsumesArguments,
    NoFlow,
    RegularSet,
    RecursUpToReduction
  };

  Fuel warm_up;          ///< The run first makes so many steps,
  std::uint64_t lead;    ///< and then so many β-steps, to arrive at an instance of
  Term pattern;          ///< this command,
  std::uint64_t period;  ///< which recurs after so many more; or, with none, has no flow to a head.
  Reason reason;
  std::optional<std::uint64_t> depth{};  ///< In place of the flow: that of a regular set,
  kernel::Derivation derivation{};       ///< or a proof that the pattern is below Ω.
};
/// For each side that is ⊥.
using Divergences = std::array<std::optional<Divergence>, 2>;

/// A pair of a bisimulation, and why it belongs there.
struct Claim {
  enum class Ground : std::uint8_t {
    Joinable,  ///< After `steps` β-steps each, the two are the same command.
    Diverge,   ///< Both are ⊥; for `below`, the left is.
    Greatest,  ///< For `below`: the right is ⊤.
    Heads,     ///< The heads agree, and each pair of parts is in the bisimulation.
  };
  static constexpr std::array kGrounds{"meet", "diverge", "greatest", "heads"};

  Pair pair;
  Ground ground = Ground::Joinable;
  std::array<std::uint64_t, 2> steps{};
  Divergences divergence{};
  Fuel effort = 0;  ///< Enough steps to reach the heads.
};

struct Proof {
  enum class Method : std::uint8_t {
    Identical,
    NormalForms,   ///< Both trees are finite, and were walked to their ends.
    Bisimulation,  ///< `relation` holds the pair of the two terms.
    Congruence,    ///< The terms are the same but for `parts`, each of which has its proof.
    Induction,     ///< By the `derivation`, whose lemmas are the `parts`.
  };
  static constexpr std::array kMethods{"identical", "normal-forms", "bisimulation", "congruence",
                                       "induction"};

  Method method = Method::Identical;
  std::uint64_t heads = 0;
  std::vector<Claim> relation{};
  std::vector<Proof> parts{};
  Pair about{};           ///< For a part: what it relates.
  bool is_order = false;  ///< For a lemma: it is only about `below`.
  kernel::Derivation derivation{};
};

}  // namespace mutilde
