// Parallel reduction and complete development: Lescanne–Likavec, Definitions 3.1 and 3.3, and
// Baba–Hirokawa–Fujita, Definitions 2.1, 2.2, 4.1 and 4.4.
#pragma once

#include "calculi/calculus.hpp"

namespace mutilde {

/// G*. Throws InputError if the calculus has no parallel reduction.
Term develop(const Term& term, const Calculus& calculus);

/// Every G′ with G ⇒ G′. With `Parallel::RootByRoot` in λμ, this is Parigot's relation.
std::vector<Term> parallel_reducts(const Term& term, const Calculus& calculus);

}  // namespace mutilde
