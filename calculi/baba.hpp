// λμ as in Baba, Hirokawa and Fujita, where [α]M may stand anywhere and μ may bind any term.
#pragma once

#include "syntax/term.hpp"

namespace mutilde {

/// V ::= x | λx. M | [α]M (section 4).
inline bool is_baba_value(const Term& term) { return term->is_value() || term->is(Kind::Command); }

}  // namespace mutilde
