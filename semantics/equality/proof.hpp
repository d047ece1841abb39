// Proofs that two terms are equal, or that one is below the other, and the checker for them.
#pragma once

#include <optional>

#include "semantics/divergence/divergence.hpp"
#include "semantics/models/model.hpp"
#include "semantics/trees/heads.hpp"

namespace mutilde {

/// Two commands, with their unknowns named together by an Unloader.
using Pair = Both<Term>;
struct PairHash {
  std::size_t operator()(const Pair& pair) const {
    return static_cast<std::size_t>(mix(pair[0]->hash, pair[1]->hash));
  }
};
Pair pair_of(Machine& machine, const Both<State>& states);

/// A pair of a bisimulation, and why it belongs there.
struct Claim {
  enum class Ground : std::uint8_t {
    Joinable,  ///< After `steps` β-steps each, the two are the same command.
    Diverge,   ///< Both are ⊥; for `below`, the left is.
    Greatest,  ///< For `below`: the right is ⊤.
    Heads,     ///< The heads agree, and each pair of parts is in the bisimulation.
  };
  Pair pair;
  Ground ground = Ground::Joinable;
  Both<std::size_t> steps{};
  Both<std::optional<Divergence>> divergence{};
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
  Method method = Method::Identical;
  std::uint64_t heads = 0;
  std::vector<Claim> relation{};
  std::vector<Proof> parts{};
  Pair about{};           ///< For a part: what it relates.
  bool is_order = false;  ///< For a lemma: it is only about `below`.
  kernel::Derivation derivation{};
};

/// One level of the two trees.
struct Unfolding {
  Both<bool> reached{};
  bool right_is_top = false;
  bool agree = false;
  std::vector<std::pair<Choice, Pair>> parts{};
};
Unfolding unfold(const Model& model, Relation relation, const Pair& pair, Fuel effort);

/// Checks every claim on its own, and that the root is among them. It shares nothing with the
/// search but the evaluator.
bool is_bisimulation(const Model& model, Relation relation, const Pair& root,
                     const std::vector<Claim>& claims);

}  // namespace mutilde
