#include "semantics/equality/proof.hpp"

#include <algorithm>
#include <unordered_set>

#include "semantics/machine/unload.hpp"
#include "semantics/normalise/simplify.hpp"

namespace mutilde {
namespace {

using Pairs = std::unordered_set<Pair, PairHash>;

bool joins(const Model& model, const Claim& claim) {
  const auto machine = model.evaluator().create();
  Unloader unloader(*machine);
  Pair ends;
  for (const std::size_t side : {0U, 1U}) {
    State state = machine->start(claim.pair[side], {});
    for (std::size_t step = 0; step < claim.steps[side]; ++step) {
      if (!machine->advance(state)) return false;
    }
    ends[side] = unloader.state(state);
  }
  return ends[0] == ends[1];
}

bool holds(const Model& model, Relation relation, const Claim& claim, const Pairs& assumed) {
  const auto diverges = [&](std::size_t side) {
    const std::optional<Divergence>& proof = claim.divergence[side];
    return proof && verify(model.evaluator(), claim.pair[side], *proof);
  };
  if (claim.ground == Claim::Ground::Joinable) return joins(model, claim);
  if (claim.ground == Claim::Ground::Diverge)
    return diverges(0) && (relation == Relation::Below || diverges(1));
  const Unfolding level = unfold(model, relation, claim.pair, claim.effort);
  if (claim.ground == Claim::Ground::Greatest)
    return relation == Relation::Below && level.right_is_top;
  return level.agree && std::ranges::all_of(level.parts, [&](const auto& part) {
           return assumed.contains(part.second);
         });
}

}  // namespace

Pair pair_of(Machine& machine, const Both<State>& states) {
  Unloader unloader(machine);
  Term left = unloader.state(states[0]);
  return {std::move(left), unloader.state(states[1])};
}

Unfolding unfold(const Model& model, Relation relation, const Pair& pair, Fuel effort) {
  const auto machine = model.evaluator().create();
  Both<Head> heads;
  Unfolding level;
  for (const std::size_t side : {0U, 1U}) {
    heads[side].state = machine->start(pair[side], {});
    heads[side].halt = machine->run_to_head(heads[side].state, effort);
    level.reached[side] = heads[side].reached();
  }
  level.right_is_top = heads[1].is_top();
  level.agree = level.reached[0] && level.reached[1] && heads_agree(relation, heads[0], heads[1]);
  if (!level.agree) return level;
  MeteredVector<Parts> differing;
  model.heads().differing_parts(*machine, heads[0], heads[1], differing);
  for (auto& [left, right, choice, depth] : differing) {
    const Probe probe = model.heads().probe(choice, left);
    Pair part = pair_of(*machine, {probe.on(std::move(left)), probe.on(std::move(right))});
    if (part[0] != part[1])
      level.parts.emplace_back(choice, Pair{simplified(part[0], model.evaluator()),
                                            simplified(part[1], model.evaluator())});
  }
  return level;
}

bool is_bisimulation(const Model& model, Relation relation, const Pair& root,
                     const std::vector<Claim>& claims) {
  Pairs assumed;
  for (const Claim& claim : claims) assumed.insert(claim.pair);
  return assumed.contains(root) && std::ranges::all_of(claims, [&](const Claim& claim) {
           return holds(model, relation, claim, assumed);
         });
}

}  // namespace mutilde
