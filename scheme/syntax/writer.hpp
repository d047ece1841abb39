// Writes terms and programs as Scheme, with the derived forms that a person would use.
#pragma once

#include "scheme/syntax/layout.hpp"
#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {

/// For a term with indices, none of them loose.
std::string write_term(const Term& term, const Page& page = {}, const Nicknames& names = {},
                       const Path* marked = nullptr);

enum class Imports : std::uint8_t {
  IfNeeded,  ///< Only if the program defines a standard name whose standard meaning it needs too.
  Always,
};
std::string write_program(const Program& program, Imports imports = Imports::IfNeeded,
                          std::size_t width = 100);

}  // namespace mutilde::scheme
