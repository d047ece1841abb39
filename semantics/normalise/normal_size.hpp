// Counts the nodes of a β-normal form in little memory, and each repeated branch only once.
#pragma once

#include <optional>
#include "base/budget.hpp"
#include "syntax/term.hpp"

namespace mutilde {

/// For a term without control.
/// Nothing if the effort is spent first.
std::optional<std::uint64_t> beta_normal_size(const Term& term, Fuel effort = kEndlessFuel);

}  // namespace mutilde
