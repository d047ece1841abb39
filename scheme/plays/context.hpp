// A play as a Scheme program: a context with one counter (Støvring and Lassen).
#pragma once

#include "scheme/plays/play.hpp"

namespace mutilde::symbolic {

/// With `Listed`, several values become a list that starts with `values`, as any Scheme allows.
enum class Results : std::uint8_t { Single, Listed };

/// Reads the definition of `play` into the program. That takes a procedure of the free names, makes
/// the moves, and returns the next event: (returns N VALUE) or (calls NAME ARGUMENTS). If it
/// watches, what it holds and the sharing follow.
void define_play(scheme::Program& program, const Play& play, Results results = Results::Single);

/// A closed term with indices as such a procedure, in the forms of that program.
Term as_procedure(const Term& term, const Play& play, scheme::Program& program);

/// A procedure without state that makes the moves, if the calls that it gets tell it which is due.
/// It takes a term; or, if that has free names, a procedure of those. It has not been run.
/// Nothing if the play needs more than that.
std::optional<std::string> stateless_context(const Counterexample& found);

/// The event after all the moves, by the fast evaluator, which has a store and output.
Event run_in_context(const Term& term, const Play& play, Fuel steps);

}  // namespace mutilde::symbolic
