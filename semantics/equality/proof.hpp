// Proofs that two terms are equal, or that one is below the other, and the checker for them.
#pragma once

#include <optional>

#include "semantics/divergence/divergence.hpp"
#include "semantics/models/model.hpp"
#include "semantics/trees/heads.hpp"

namespace mutilde {

struct PairHash {
  std::size_t operator()(const Pair& pair) const {
    return static_cast<std::size_t>(mix(pair[0]->hash, pair[1]->hash));
  }
};
/// Two commands, with their unknowns named together by an Unloader.
Pair pair_of(Machine& machine, const Both<State>& states);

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
