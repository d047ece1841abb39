// Conjectures of which a stuck goal is an instance, after Boyer and Moore. Each has passed some
// runs.
#pragma once

#include "scheme/induction/calls.hpp"
#include "scheme/induction/samples.hpp"
#include "scheme/logic/derivation.hpp"

namespace mutilde::logic {

struct Conjecture {
  Lemma lemma;
  Exprs values;  ///< Of its variables, in the goal.
};

/// The most general first. `names` are those of the goal's variables.
std::vector<Conjecture> generalisations_of(Theory& theory, const std::vector<Manner>& manners,
                                           Samples& samples, Goal& goal,
                                           const std::vector<Name>& names);

}  // namespace mutilde::logic
