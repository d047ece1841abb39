// The plain twin of the evaluators: Definitions 5.7, 5.3 and 4.1 as C++ functions, clause for
// clause, with no sharing and no knowledge of loops. After so many steps, whatever is left counts
// as `cut`.
#pragma once

#include "semantics/denotation/denotation.hpp"

namespace mutilde {

struct Unfolded {
  Element lower;
  Element upper;
  [[nodiscard]] bool exact() const { return lower == upper; }
};

/// With `binding`, the term may use index 0, which then stands for the meaning of that term or
/// context.
Unfolded unfold_plainly(const Term& term, const Domain& tower, const Environment& environment,
                        const Element& continuation, std::size_t steps, const Term& binding = {});

}  // namespace mutilde
