// The parts of `denote` that are about types and chains.
#pragma once

#include "commands/request.hpp"

namespace mutilde::commands {

void run_has(const Request& request, const Sink& sink);
void run_approximants(const Request& request, Rank rank, const Sink& sink);

/// If the term has the type, a checked derivation for each of its steps; if not, why the first
/// fails.
Explanation explain(const Term& term, const Model& model, const Domain& tower,
                    const Environment& environment, const Element& type, bool holds);

}  // namespace mutilde::commands
