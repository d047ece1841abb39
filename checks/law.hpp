// Decides whether a law holds for all its instances, by deciding its generic instance and, where
// that does not cover them all, a few more.
#pragma once

#include "calculi/patterns.hpp"
#include "semantics/equality/compare.hpp"

namespace mutilde {

/// How each metavariable is filled in, if not in the generic way, which is 0. With 1, it can also
/// push onto its contexts. With 2, a ?V is a variable, and with 3 + i, its ith argument.
using Shapes = std::map<Name, std::uint64_t>;

/// Throws InputError if a shape does not fit.
Both<Term> instance_of(const Law& law, const Shapes& shapes = {});

struct Cases {
  static constexpr std::size_t kMost = 1024;
  std::vector<Shapes> shapes;  ///< Beyond the generic instance.
  bool is_complete = true;     ///< If not, there are too many, and these are drawn at random.
};
Cases cases_of(const Law& law, const Model& model);

struct LawVerdict {
  Both<Term> instance;  ///< The counterexample if there is one, and otherwise the generic instance.
  Comparison comparison;
  Shapes shapes{};             ///< Of that instance.
  std::vector<Proof> cases{};  ///< If it holds: the proof of each further case.
};

LawVerdict decide_law(const Law& law, const Model& model, Shrinking shrinking = Shrinking::On);

}  // namespace mutilde
