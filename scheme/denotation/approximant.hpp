// Kleene's chain of a program with data.
#pragma once

#include "scheme/syntax/forms.hpp"

namespace mutilde::scheme {

/// The term with each `letrec` unfolded so many times, and then a procedure that diverges. A term
/// without one comes back as it is.
Term approximant(const Term& term, std::size_t unfoldings);

}  // namespace mutilde::scheme
