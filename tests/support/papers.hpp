// Definitions of the papers that only their theorems need.
#pragma once

#include "calculi/calculus.hpp"

namespace mutilde {

/// Herbelin–Zimmermann, Proposition 3 and Figure 4: the normal forms of the operational and
/// structural rules. The S of `let x = S in Q` is an application, and T ::= Q | μα. [q] Q.
bool is_cbv_normal(const Term& term);
/// Their Figure 2, for βv, let_v, let.1, let.2 and let.let.
bool is_moggi_normal(const Term& term);

/// Viehoff, Definition 20: an application stands only under [α], or as the function of another.
bool in_viehoff_fragment(const Term& term);

/// Every G′ with G ⇒ G′: Lescanne–Likavec, Definition 3.1, and Baba–Hirokawa–Fujita, Definitions
/// 2.1 and 4.1. With `Parallel::RootByRoot` in λμ, this is Parigot's relation.
std::vector<Term> parallel_reducts(const Term& term, const Calculus& calculus);

}  // namespace mutilde
