// Guesses what a stuck call comes to: a small term that agrees with it on many inputs.
#pragma once

#include "scheme/induction/calls.hpp"
#include "scheme/induction/samples.hpp"
#include "scheme/logic/derivation.hpp"

namespace mutilde::logic {

/// Lemmas that have only a left side, the most general first: the call, with variables for most of
/// its operands, but with one that it waits for.
std::vector<Lemma> shapes_of(Theory& theory, const std::vector<Manner>& manners, Expr call);

/// A right side for the shape, with no functions but those that are `usable`; or null.
Expr synthesised(Theory& theory, Samples& samples, const Lemma& shape,
                 const std::vector<std::size_t>& usable);
/// The call as a linear function of those of its accumulators that are numbers; or null.
Expr linear_form(Theory& theory, const Manner& manner, const Lemma& shape);

}  // namespace mutilde::logic
