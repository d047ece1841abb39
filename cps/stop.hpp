// The model `cbn-stop`: Lescanne–Likavec, Definition 4.1.
//
// Each clause is written as the term whose meaning in `cbn` it is, for λ⟨s, k⟩. … k is what `cbn`
// makes of λs. …, and a pair is a stack. So one evaluator and one CPS serve both models.
#pragma once

#include "base/model.hpp"
#include "syntax/term.hpp"

namespace mutilde {

/// The covariable for `stop`, the greatest continuation, and the variable for its first component,
/// the computation that always gives the greatest response. No input can spell these names.
Name stop_name();
Name top_name();

/// The term that the evaluators are given for this one: itself, except in `cbn-stop`.
Term as_evaluated(const Term& term, Model model);

}  // namespace mutilde
