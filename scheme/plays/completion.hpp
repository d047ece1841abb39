// An outside that cannot jump learns nothing from a difference unless the run can then come to an
// end.
#pragma once

#include "scheme/plays/replay.hpp"

namespace mutilde::symbolic {

/// Whether one side is seen to end once the calls that are waiting return. On the other, the
/// outside then diverges.
bool shows_without_jumps(Arena& arena, const Counterexample& found, Fuel effort);

}  // namespace mutilde::symbolic
