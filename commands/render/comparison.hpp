// Witnesses and proofs, as JSON and as text.
#pragma once

#include "commands/render/view.hpp"
#include "semantics/equality/compare.hpp"

namespace mutilde::cli {

/// Null if there is none.
Json to_json(const std::optional<Witness>& witness);
Json to_json(const Proof& proof);
Json to_json(const Environment& environment, const Domain& tower);

/// The point, the two responses, and the commands that replay them, with the terms as they were
/// typed, if they were, and with the `extra` options.
std::string describe(const Witness& witness, const Both<Term>& terms, const Reporter& out,
                     const std::vector<Input>& typed = {}, const std::string& extra = {});

}  // namespace mutilde::cli
