// Recursive definitions, by self-application.
#pragma once

#include <vector>

#include "syntax/term.hpp"

namespace mutilde {

/// The bodies lie under one binder for each name, the last innermost. Each result unfolds to its
/// body, with the results for the names, in steps that pass only values. So it is right in every
/// model, which neither Y nor Z is.
std::vector<Term> solve_recursion(const std::vector<Name>& names, const std::vector<Term>& bodies);

}  // namespace mutilde
