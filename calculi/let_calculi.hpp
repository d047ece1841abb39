// The calculi of Herbelin and Zimmermann: their normal forms. The tables are in the source file.
#pragma once

#include "syntax/term.hpp"

namespace mutilde {

/// The grammar of Proposition 3 and Figure 4, for the operational and structural rules. The S of
/// `let x = S in Q` is an application, and T ::= Q | μα. [q] Q.
bool is_cbv_normal(const Term& term);

/// The grammar of Figure 2, for βv, let_v, let.1, let.2 and let.let.
bool is_moggi_normal(const Term& term);

}  // namespace mutilde
