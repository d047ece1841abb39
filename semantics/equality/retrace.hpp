// Follows the path to a difference again.
#pragma once

#include "semantics/equality/conversion.hpp"

namespace mutilde {

/// Calls `visit(heads, choice, probe)` for each step of the path, and returns the heads at its end,
/// where a side that diverges has reached none.
template <class Visit>
Both<Head> retrace(Machine& machine, const Heads& shape, Both<State> start,
                   const Difference& difference, Visit visit) {
  Both<Head> heads{Head{.state = std::move(start[0])}, Head{.state = std::move(start[1])}};
  for (std::size_t depth = 0;; ++depth) {
    const bool last = depth == difference.path.size();
    for (const std::size_t side : {0U, 1U}) {
      if (!last || !difference.divergence[side])
        heads[side].halt = machine.run_to_head(heads[side].state, kEndlessFuel);
    }
    if (last) return heads;
    const Choice choice = difference.path[depth];
    const Both<Ref> parts{shape.part(machine, heads[0], choice),
                          shape.part(machine, heads[1], choice)};
    const Probe probe = shape.probe(choice, parts[0]);
    visit(heads, choice, probe);
    heads = {Head{.state = probe.on(parts[0])}, Head{.state = probe.on(parts[1])}};
  }
}

}  // namespace mutilde
