// Runs a program with data as a Scheme would, with a store and with output.
#pragma once

#include "scheme/definition/outcome.hpp"
#include "scheme/machine/bytecode.hpp"

namespace mutilde::runtime {

using Printer = std::function<void(const std::string&)>;

/// Each top-level form has a continuation of its own, as in a REPL. What the loaded forms print is
/// dropped. A step is a call. With a printer, the output is handed to that as the run goes on,
/// and is not in the outcome. Throws LimitReached.
scheme::Outcome run(const scheme::Program& program, Collection collection = Collection::WhenNeeded,
                    const Printer& printer = {}, scheme::World* world = nullptr);

bool has_procedure(const Term& datum);

}  // namespace mutilde::runtime
