#include "semantics/equality/conversion.hpp"

#include <algorithm>
#include <span>

#include "semantics/machine/unload.hpp"

namespace mutilde {

Conversion::Conversion(Machine& machine, const Heads& heads, Relation relation, Both<State> start)
    : machine_(machine),
      shape_(heads),
      relation_(relation),
      current_{Head{.state = std::move(start[0])}, Head{.state = std::move(start[1])}} {}

[[gnu::flatten]] Verdict Conversion::advance(Fuel effort) {
  const Allowance allowance(effort);
  for (;;) {
    for (Head& head : current_) {
      if (!head.reached()) head.halt = machine_.run_to_head(head.state, allowance.left());
      if (!head.reached()) return Verdict::Open;
    }
    if (!heads_agree(relation_, current_[0], current_[1])) return Verdict::Fails;
    ++heads_;
    spend(4);
    const std::size_t before = pending_.size();
    shape_.differing_parts(machine_, current_[0], current_[1], pending_);
    if (pending_.empty()) return Verdict::Holds;
    // The last part is taken last, so that a long list needs no stack.
    const auto added = std::span(pending_).subspan(before);
    for (Parts& parts : added) parts.depth = trail_.depth();
    std::ranges::reverse(added);
    Parts next = std::move(pending_.back());
    pending_.pop_back();

    trail_.turn(next.depth, next.choice);
    const Probe probe = shape_.probe(next.choice, next.left);
    current_[0] = {.state = probe.on(std::move(next.left))};
    current_[1] = {.state = probe.on(std::move(next.right))};
    if (allowance.spent()) return Verdict::Open;
  }
}

std::optional<Difference> Conversion::difference_by_divergence(Fuel effort) {
  for (Head& head : current_) {
    if (!head.reached()) head.halt = machine_.run_to_head(head.state, effort);
  }
  const std::size_t side = current_[0].reached() ? 1 : 0;
  if (current_[0].reached() == current_[1].reached() || (side == 0 && relation_ == Relation::Below))
    return std::nullopt;
  std::optional<Divergence> proof = within_fuel(effort, [&] {
    return prove_divergence(machine_.evaluator, Unloader(machine_).state(current_[side].state),
                            effort / 128);
  });
  if (!proof) return std::nullopt;
  Difference found = difference();
  found.divergence[side] = std::move(proof);
  return found;
}

}  // namespace mutilde
