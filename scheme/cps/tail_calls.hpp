// Finds where a program that claims to be in CPS waits for a call to return.
#pragma once

#include "scheme/syntax/program.hpp"

namespace mutilde::scheme {

/// The first call of which this holds, and which is not in tail position; no term if there is none.
Term waiting_call(const Term& term, const std::function<bool(const Term&)>& is_serious);

}  // namespace mutilde::scheme
