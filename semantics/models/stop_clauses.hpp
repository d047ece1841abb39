// Definition 4.1 of Lescanne–Likavec, for the evaluator and the translation by name.
//
// Each clause is written as the term whose meaning in `cbn` it is, for λ⟨s, k⟩. … k is what `cbn`
// makes of λs. …, and a pair is a stack. So one evaluator and one CPS serve both models.
#pragma once

#include "syntax/term.hpp"

namespace mutilde {

Term with_stop_clauses(const Term& term);

}  // namespace mutilde
