// Warnings about the names in Scheme programs.
#pragma once

#include "scheme/syntax/program.hpp"
#include "syntax/parser.hpp"

namespace mutilde::commands {

/// For each form from this one on that defines again what another file has defined.
std::vector<Warning> rebindings_in(const scheme::Program& program, std::size_t first);

/// For the names that the program leaves free, unless they look like the variables of an equation.
/// `known` has all the definitions, and `consequence` says what becomes of such a name.
std::vector<Warning> undefined_names_in(const scheme::Program& program,
                                        const scheme::Program& known, std::string_view consequence);

}  // namespace mutilde::commands
