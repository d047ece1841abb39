// Complete development: Lescanne–Likavec, Definition 3.3, and Baba–Hirokawa–Fujita, Definitions 2.2
// and 4.4.
#pragma once

#include "calculi/calculus.hpp"

namespace mutilde {

/// G*. Throws InputError if the calculus has no parallel reduction.
Term develop(const Term& term, const Calculus& calculus);

/// Null if the term is no redex.
const Rule* rule_at_root(const Term& term, const Calculus& calculus);
/// For the [β] E[μα. M] of Baba's rule 9: the way through E.
std::optional<Path> jump_in(const Term& term, const Calculus& calculus);

}  // namespace mutilde
