// Recursive definitions, by self-application.
#pragma once

#include <vector>

#include "syntax/term.hpp"

namespace mutilde {

/// The bodies lie under one binder for each name, the last innermost. Each result unfolds to its
/// body, with the results for the names, in steps that pass only values. So it is right in every
/// model, which neither Y nor Z is.
std::vector<Term> solve_recursion(const std::vector<Name>& names, const std::vector<Term>& bodies);

/// The term with each recursion unfolded so many times, and then Ω: the step of Kleene's chain. A
/// recursion is a λ applied to itself that uses its parameter only to do so again, as in Y, Z, Θ
/// and `rec`. A term without one comes back as it is.
Term approximant(const Term& term, std::size_t unfoldings);

}  // namespace mutilde
