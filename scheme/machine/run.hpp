// Runs a program with data as a Scheme would, with a store and with output.
#pragma once

#include "scheme/machine/outcome.hpp"
#include "scheme/syntax/program.hpp"

namespace mutilde::runtime {

/// Each top-level form has a continuation of its own, as in a REPL. What the loaded forms print is
/// dropped. A step is a call. Throws LimitReached.
Outcome run(const scheme::Program& program, Collection collection = Collection::WhenNeeded);

bool has_procedure(const Term& datum);

}  // namespace mutilde::runtime
