// From definitions to one closed term, and back from the forms that only reduction makes.
#pragma once

#include "scheme/syntax/program.hpp"

namespace mutilde::scheme {

struct Binding {
  Term local;  ///< None for an expression among definitions.
  Term value;
};

/// `letrec*`, after Ghuloum and Dybvig's "Fixing letrec (reloaded)": procedures that need each
/// other share a Letrec, and only a value that needs itself is assigned.
Term bind_recursively(const std::vector<Binding>& bindings, Term body);

/// The variables of an open term that `set!` is used on.
std::unordered_set<Term> assigned_in(const Term& term);

enum class Boxing : std::uint8_t { Locals, AllVariables };
/// Puts each assigned variable of an open term into a box.
Term with_boxes(const Term& term, Binders& binders, Boxing which);

/// With a global in the place of each procedure of the library that is chosen, in its own
/// definition too. These come first, as a part of the setting.
Program with_definitions(Program program, bool (*is_chosen)(const Term& primitive));
/// The name, or one like it, that is not standard and not yet taken; and then is.
Name unused_name(std::unordered_set<Name>& taken, std::string stem);
/// If the program has winders or handlers, its `call/cc` runs them; if it redirects a standard
/// port, its input and output follow. Any other program stays as it is.
Program with_dynamic_state(const Program& program);

/// The program as one body, with indices and without `set!`. It must have a value.
Term link(const Program& program);

using Nicknames = std::unordered_map<Term, Name>;
/// Takes the outer definitions of a linked program into the places of their uses, and notes the
/// names of the procedures among them.
Term with_definitions_inlined(Term linked, const Program& program, Nicknames& names);

/// For an open term: μ becomes `call/cc`, a Fix a Letrec, and data that cannot be quoted a call. A
/// free covariable becomes a free name.
Term in_surface_forms(const Term& term);
/// A closed term of λμ or of `scheme`, as a program of one expression.
Program program_of(const Term& term);

}  // namespace mutilde::scheme
