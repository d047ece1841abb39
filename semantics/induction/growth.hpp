// Finds out that a tree goes on for ever through states that keep growing. This proves nothing; it
// tells the search when to give up, and the user where.
#pragma once

#include "semantics/trees/heads.hpp"

namespace mutilde {

/// Such as "in the 2nd argument of f".
std::optional<std::string> place_of_growth(const Term& code, const Evaluator& evaluator,
                                           const Heads& heads, const Allowance& allowance);

}  // namespace mutilde
