// Counts the nodes of a β-normal form in little memory, and each repeated branch only once.
#pragma once

#include "syntax/term.hpp"

namespace mutilde {

/// For a term without control.
std::uint64_t beta_normal_size(const Term& term);

}  // namespace mutilde
