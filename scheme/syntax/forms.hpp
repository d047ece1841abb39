// The forms of programs with data, as nodes of the one term type.
//
//     Constant, Primitive     a leaf
//     Cons, Vector            data, whose parts are values; a Vector holds a list
//     Sealed                  a list of several values, as one
//     Procedure               a Lambda for each parameter, and then the body
//     Call                    the operator, and a list of Argument nodes
//     If                      the test, and Branches
//     Letrec                  a Lambda for each name, and then a list: the body and the procedures
//     Fix                     the same without a body: one of the procedures, as a value
//     Let                     as ever; without a name, it is `begin`
//
// The functions that take or give locals are for open terms (named.hpp). There, the `number` of a
// Call is its place in the program's sources.
#pragma once

#include <span>
#include <vector>

#include "scheme/syntax/atom.hpp"
#include "syntax/named.hpp"

namespace mutilde::scheme {

using Terms = std::vector<Term>;

/// How the operands of a call become parameters.
enum class Convention : std::uint8_t {
  Fixed,
  Rest,    ///< The last parameter is the list of those that remain.
  Packed,  ///< The one parameter is what `values` makes of them, as a continuation takes it.
};

inline Term cons(Term car, Term cdr) { return make(Kind::Cons, std::move(car), std::move(cdr)); }
Term list(std::span<const Term> items, Term tail = null());
/// The items of a list of Cons or of Argument nodes.
Terms items_of(const Term& chain);
/// What follows the last pair.
const Term& tail_of(const Term& list);
inline Term several_values(Term list) { return make(Kind::Sealed, std::move(list)); }

Term call(Term function, std::span<const Term> operands, std::uint32_t place = 0);
inline Term call(Term function, std::initializer_list<Term> operands, std::uint32_t place = 0) {
  return call(std::move(function), std::span(operands.begin(), operands.size()), place);
}
Term conditional(Term test, Term consequent, Term alternative);
inline Term sequence(Term first, Term second) {
  return let({}, std::move(first), std::move(second));
}
inline bool is_sequence(const Term& term) { return term->is(Kind::Let) && !term->name; }
inline Term let_local(const Term& local, Term value, Term body) {
  return bind(Kind::Let, local, std::move(value), std::move(body));
}

struct Abstraction {
  Terms parameters;
  Term body;
  Convention convention = Convention::Fixed;

  [[nodiscard]] bool takes(std::size_t count) const;
};
Term procedure(const Abstraction& parts);
Abstraction abstraction_of(const Term& procedure);

struct Recursion {
  Terms names;
  Terms procedures;
  Term body{};  ///< None in a Fix.
};
Term letrec(const Recursion& parts);
Recursion recursion_of(const Term& letrec_or_fix);

/// Variables count, as they do by value.
inline bool is_value(const Node& term) { return term.is_value_with_data(); }

/// For terms with indices. The body of so many binders, with values for them, the outermost first.
Term instantiate_all(const Term& body, std::span<const Term> values);
/// β for a Procedure; no term if the count is wrong. `more` is a list of further values, which must
/// be beyond the parameters that take one each.
Term applied(const Term& procedure, Terms values, const Term& more = {});
/// What the Fix of each procedure of a Letrec holds.
Term group_of(const Term& letrec);
/// The Letrec whose body is the name of that procedure.
Term letrec_of(const Term& fix);
/// The body of a Letrec, or the chosen procedure of a Fix, with a Fix for each name.
Term unfolded(const Term& letrec_or_fix);
/// `call/cc` on a value: μk. [k] (V (λv. μ_. [k] v)).
Term capturing(const Term& receiver);
/// The jump to the free covariable `error`.
Term going_wrong(const std::string& why);
bool is_error_covariable(const Node& context);

}  // namespace mutilde::scheme
