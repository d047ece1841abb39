// The truncated denotation: the equations of the model, with each subterm's value projected onto
// rank n. It is total and lies below the exact one, and reduction can raise it.
#pragma once

#include "semantics/denotation/denotation.hpp"

namespace mutilde {

Table tabulate_truncated(const Term& term, const Points& points,
                         const Environment& environment = {});
Element respond_truncated(const Term& term, const Domain& tower, Rank rank,
                          const Environment& environment, const Element& continuation);

}  // namespace mutilde
