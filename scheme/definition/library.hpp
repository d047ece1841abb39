// The definitions of library/ as terms, and what follows from their texts. Each is read only when
// it is first needed.
#pragma once

#include <memory>

#include "scheme/definition/primitives.hpp"
#include "scheme/syntax/macro.hpp"

namespace mutilde::scheme {

std::string_view library_text();
/// Adds a row for each procedure.
void add_definitions(std::vector<Primitive>& rows);

/// What the library gives a name that is no row: a macro, or a constant or name to stand for.
struct Shorthand {
  std::shared_ptr<const Macro> macro;
  Syntax synonym;
  bool is_standard;
};
/// Null if there is none.
const Shorthand* shorthand_for(std::string_view name);
/// Those that are not hidden.
std::vector<std::string> shorthand_names();

/// The primitive itself if it is defined; or the one that does the same where data have no cycles;
/// or no term.
Term as_defined(const Term& primitive);
/// The closed Procedure.
const Term& definition_of(const Term& primitive);
/// Whether it comes back to itself, perhaps by way of others.
bool is_recursive(const Term& primitive);
/// For one that is defined and not opaque, those of all that it uses.
const Traits& traits_of(const Primitive& row);
/// Of the primitives in a term. A comparison with a plain constant identifies nothing.
Traits traits_in(const Term& term);

}  // namespace mutilde::scheme
