// The procedures of library.scm as terms, and what follows from their texts.
#pragma once

#include "scheme/definition/primitives.hpp"

namespace mutilde::scheme {

std::string_view library_text();
/// Adds a row for each definition, without expanding any.
void add_definitions(std::vector<Primitive>& rows);

/// The primitive itself if it is defined; or the one that does the same where data have no cycles;
/// or no term.
Term as_defined(const Term& primitive);
/// The closed Procedure.
const Term& definition_of(const Term& primitive);
/// Whether it comes back to itself, perhaps by way of others.
bool is_recursive(const Term& primitive);
/// For one that is defined, those of all that it uses.
const Traits& traits_of(const Primitive& row);
/// Of the primitives in a term. A comparison with a plain constant identifies nothing.
Traits traits_in(const Term& term);
/// The same for one node, and whether its children still count.
bool add_own_traits(const Term& node, Traits& traits);

}  // namespace mutilde::scheme
