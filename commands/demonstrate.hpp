// `--emit` and `--context`, for a difference that has been found.
#pragma once

#include "commands/request.hpp"

namespace mutilde::commands {

Demonstration demonstrate(const Request& request, const Both<Term>& terms, const Model& model,
                          const Comparison& comparison, Relation relation = Relation::Equal);
Demonstration demonstrate(const Request& request, const symbolic::Claim& claim,
                          const symbolic::Judgement& judgement);
Demonstration demonstrate(const Request& request, const Checked& checked);

}  // namespace mutilde::commands
