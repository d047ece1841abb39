// What a term of λμenv stands for, and the measure that shows its substitutions to terminate.
#pragma once

#include <string>

#include "syntax/term.hpp"

namespace mutilde {

/// The λμ-term with all substitutions carried out. It is computed from what they mean, with none of
/// the rules. The term must be closed and have a sort; one without substitutions is returned as it
/// is.
Term as_lambda_mu(const Term& term);

/// The pair (f, g) of Proposition 4.3, in decimal.
struct Measure {
  std::string f;
  std::string g;
};
Measure termination_measure(const Term& term);

}  // namespace mutilde
