// Runs a program for a number or a truth value.
#pragma once

#include <optional>

#include "cps/emit.hpp"
#include "semantics/models/model.hpp"

namespace mutilde {

/// Runs ⟨M | tp⟩, where tp applies its term to a native successor and zero, or to true and false,
/// which are returned as 1 and 0. Returns nothing if the run ends in anything else.
std::optional<std::uint64_t> decode(const Term& term, const Model& model, Decoding decoding);

}  // namespace mutilde
