#include "semantics/equality/bisimulation.hpp"

#include <algorithm>
#include <unordered_map>

#include "semantics/machine/unload.hpp"

namespace mutilde {

Bisimulation::Bisimulation(const Model& model, Relation relation, Pair root)
    : model_(model), relation_(relation) {
  add(std::move(root), {0, 0, 0});
}

void Bisimulation::add(Pair pair, Origin origin) {
  spend(200);
  if (!known_.insert(pair).second) return;
  claims_.push_back({.pair = std::move(pair), .effort = kFirstEffort});
  origins_.push_back(origin);
}

bool Bisimulation::find_join(Claim& claim) const {
  constexpr Fuel kStatesRead = 128;  // Fuel for that, for each step of effort.
  const std::size_t reach = static_cast<std::size_t>(std::min<Fuel>(claim.effort / 64, 256));
  const auto machine = model_.evaluator().create();
  Unloader unloader(*machine);
  std::unordered_map<Term, std::size_t> passed;
  for (const std::size_t side : {0U, 1U}) {
    State state = machine->start(claim.pair[side], {});
    const Allowance reading(kStatesRead * claim.effort + 8 * steps_to_read(claim.pair[side]));
    for (std::size_t step = 0;
         step <= reach && !reading.spent() && (step == 0 || machine->advance(state)); ++step) {
      const Term command = unloader.state(state);
      if (side == 0) {
        passed.emplace(command, step);
      } else if (const auto found = passed.find(command); found != passed.end()) {
        claim.steps = {found->second, step};
        return true;
      }
    }
  }
  return false;
}

Bisimulation::Outcome Bisimulation::examine(std::size_t index) {
  Claim& claim = claims_[index];
  const auto settle = [&](Claim::Ground ground) {
    claim.ground = ground;
    return Outcome::Settled;
  };
  if (find_join(claim)) return settle(Claim::Ground::Joinable);
  Unfolding level = unfold(model_, relation_, claim.pair, claim.effort);
  if (relation_ == Relation::Below && level.right_is_top) return settle(Claim::Ground::Greatest);
  if (level.agree) {
    settle(Claim::Ground::Heads);
    for (auto& [choice, pair] : level.parts)
      add(std::move(pair), {index, choice, origins_[index].depth + 1});
    return Outcome::Settled;
  }
  const Fuel effort = claim.effort;
  for (const std::size_t side : {0U, 1U}) {
    Pursuit pursuit{effort, claim.divergence[side]};
    if (!pursuit.attempt(
            model_.evaluator(), [&](Fuel) { return level.reached[side]; },
            [&] { return claim.pair[side]; }))
      claim.effort = pursuit.effort;
    claim.divergence[side] = std::move(pursuit.divergence);
    if (claim.divergence[0] && (relation_ == Relation::Below || claim.divergence[1]))
      return settle(Claim::Ground::Diverge);
  }
  if (claim.effort != effort) return Outcome::Undecided;
  difference_.divergence = claim.divergence;
  for (; index != 0; index = origins_[index].parent)
    difference_.path.push_back(origins_[index].choice);
  std::reverse(difference_.path.begin(), difference_.path.end());
  return Outcome::Differs;
}

Verdict Bisimulation::advance(Fuel effort) {
  const auto differs = [&](std::size_t index) {
    const Outcome outcome = examine(index);
    if (outcome == Outcome::Undecided) postponed_.push_back(index);
    return outcome == Outcome::Differs;
  };
  for (const Allowance share(effort); next_ < claims_.size() && !share.spent(); ++next_) {
    if (differs(next_)) return Verdict::Fails;
  }
  const Allowance share(effort);
  for (std::size_t turns = postponed_.size(); turns > 0 && !share.spent(); --turns) {
    const std::size_t index = postponed_.front();
    if (claims_[index].effort > effort)
      postponed_.push_back(index);
    else if (differs(index))
      return Verdict::Fails;
    postponed_.pop_front();
  }
  if (next_ < claims_.size() || !postponed_.empty()) return Verdict::Open;
  if (!is_bisimulation(model_, relation_, claims_[0].pair, claims_))
    throw std::logic_error("the checker rejected a bisimulation");
  return Verdict::Holds;
}

std::uint64_t Bisimulation::depth() const {
  std::uint32_t depth = origins_[std::min(next_, origins_.size() - 1)].depth;
  for (const std::size_t index : postponed_) depth = std::min(depth, origins_[index].depth);
  return depth;
}

}  // namespace mutilde
