// Decides whether a law holds for all its instances, by deciding its generic instance.
#pragma once

#include "calculi/patterns.hpp"
#include "semantics/equality/compare.hpp"

namespace mutilde {

struct GenericInstance {
  Both<Term> sides;
  std::string gap;  ///< Set if some instances are not covered, so that it can only refute.
};
GenericInstance generic_instance(const Law& law, const Model& model);

struct LawVerdict {
  Both<Term> instance;  ///< The generic one, which is also the counterexample if there is any.
  Comparison comparison;
};

LawVerdict decide_law(const Law& law, const Model& model, Shrinking shrinking = Shrinking::On);

}  // namespace mutilde
