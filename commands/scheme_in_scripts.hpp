// Where a script or a line of the REPL has Scheme in it.
#pragma once

#include "commands/statement.hpp"

namespace mutilde::commands {

/// Scheme is on from `set scheme on` or the import of a Scheme file, and in a statement that says
/// `with scheme`. Then each operand is one datum, and so is a statement that starts with a
/// parenthesis.
ForeignSyntax scheme_in(const Source& source, bool on, Manner manner);

/// Whether the text ends inside a datum, so that the REPL should read on.
bool is_unfinished_scheme(const std::string& text);

/// Whether some line starts as a statement does, which tells a script from a Scheme program.
bool has_statements(const Source& source);

}  // namespace mutilde::commands
