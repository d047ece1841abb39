// Translations between the calculi. Each keeps the meaning of a term in `cbn` and in `cbv`.
#pragma once

#include "calculi/calculus.hpp"

namespace mutilde {

/// Brings any term that has a meaning into a grammar. Throws InputError if it needs control, and
/// the grammar has none.
Term translate(const Term& term, Grammar grammar);

/// Viehoff's δ (Definition 18), from λ into λ̄μ.
Term delta(const Term& term);
/// φ (Definition 19), from λμ into λ̄μ. The covariables that it adds, the paper's ᾱ, are named `a_`.
Term phi(const Term& term);
/// ψ (Definition 21), from λ̄μ into λμ. It drops the μ of a covariable that is named like those.
Term psi(const Term& term);

/// Herbelin–Zimmermann, section 2.3: μ and let in terms of the prelude's `callcc` and `abort`. It
/// keeps the meaning by value. Throws InputError unless tp is the only free covariable of a term.
Term with_callcc(const Term& term);

}  // namespace mutilde
