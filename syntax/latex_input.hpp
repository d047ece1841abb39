// Reads terms as they are typed in LaTeX, such as `\lambda x.\, \mu\alpha. [\alpha] x_{1}`.
#pragma once

#include "syntax/lexer.hpp"

namespace mutilde {

/// Rewrites the tokens. A backslash is also λ, so commands are read as such only in a statement
/// that has `\lambda`, `\mu` or another that could mean nothing else. `\,` and its like are always
/// spaces.
void read_latex(const Source& source, Dialect dialect, MeteredVector<Token>& tokens);

}  // namespace mutilde
