// A context without state that tells two terms apart.
#pragma once

#include "semantics/equality/compare.hpp"

namespace mutilde {

struct Separation {
  Term context;
  std::vector<Name> closed_over;  ///< It takes each term under a λ for these, its free variables.
  Both<const char*> outcomes;     ///< `true`, `false` or `Omega`, which it is proved to give.
};

/// For pure terms that differ by name there always is one, given fuel (Böhm; Hyland and Wadsworth).
/// With control, or by value, there may be none (David and Py).
std::optional<Separation> separate(const Both<Term>& terms, const Model& model, Relation relation);

}  // namespace mutilde
