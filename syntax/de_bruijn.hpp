// The concrete syntax and the sorts of λμenv (Audebaud). A term in braces is in this notation:
//
//     M ::= n | x | M M | \ M | mu M | [L] M | M | L | M<s>       n counts from 1
//     s ::= id | ^ | lift(s) | M . s | M / s | s o s
#pragma once

#include <string>

#include "syntax/lexer.hpp"
#include "syntax/term.hpp"

namespace mutilde {

enum class Alphabet : std::uint8_t { Ascii, Unicode, Latex };

/// Reads from `{` to `}`, and checks the sorts.
Term parse_de_bruijn(Tokens& tokens);
/// For `print`. Unless `longest` is 0, it stops soon after so many bytes.
std::string print_de_bruijn(const Term& term, Alphabet alphabet, std::size_t longest);

/// Table 3, completed. Returns the closed term with each index marked as a variable or covariable,
/// according to its binder. Throws InputError if the term has no sort.
Term with_sorts(const Term& term);

}  // namespace mutilde
