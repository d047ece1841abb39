// The equations of a model, against which its evaluators are tested.
#pragma once

#include "semantics/denotation/denotation.hpp"
#include "semantics/models/exact.hpp"

namespace mutilde {

/// The bounds after so many steps.
inline Bounds<Element> unfold_plainly(const Term& term, const Model& model, const Domain& tower,
                                      const Environment& environment, const Element& continuation,
                                      Fuel steps) {
  auto [lower, upper] = Exact(model, tower, environment).respond(term, continuation, steps);
  return {std::move(lower), std::move(upper)};
}

}  // namespace mutilde
