// What a goal knows of its unknowns, and the questions by which it comes to know more.
#pragma once

#include "base/persistent_map.hpp"
#include "scheme/kernel/unknowns.hpp"

namespace mutilde::symbolic {

/// Thrown where a step needs to know whether an unknown has one of the types. A condition is an
/// unknown boolean.
struct Question {
  Term about;
  Types types = 0;
};
/// Thrown where a program does something that the regime cannot follow.
struct Undecided {
  std::string why;
};

/// It is shared by the two sides, and is cheap to copy. Its lists are of Argument nodes, with the
/// latest first.
struct Knowledge {
  PersistentMap<Term> learnt{};  ///< For an unknown: a constant, a pair or another unknown.
  /// Each is a call of <, = or eqv? on two constants or unknowns, or `not` of that.
  Term facts{};
  std::size_t fact_count = 0;
  /// The cells that were read in objects of the outside: those that cannot change, with the calls
  /// of pure functions; and the others, since it last had control.
  Term lasting{};
  Term current{};
  std::uint32_t epoch = 1;  ///< One more than how often it has had control.
  /// The own objects with lower numbers may be within reach of a call that this goal does not see.
  std::uint32_t frozen = 0;
};

inline Term prepended(Term item, Term list) {
  return make(Kind::Argument, std::move(item), std::move(list));
}
inline bool is_denial(const Term& condition) { return scheme::op_of(condition) == Op::Test; }
Term negated(const Term& condition);

/// Answers from the knowledge, and throws a Question where that does not tell.
class Inquiry {
 public:
  Inquiry(Unknowns& all, Knowledge& known) : unknowns(all), knowledge(known) {}

  /// What has been learnt of it, at its root.
  [[nodiscard]] Term value(Term term) const;
  /// The same throughout. An own procedure that is only called gives way to its code.
  [[nodiscard]] Term resolved(const Term& term) const;

  [[nodiscard]] bool has_type(const Term& term, Types wanted) const;
  /// The first type that both may have, once both have it; nothing if there is none.
  [[nodiscard]] std::optional<Type> common_type(const Term& left, const Term& right) const;
  /// The truth of a condition, if it can be read off the constants or has been asked.
  std::optional<bool> evident(const Term& condition);
  bool holds(const Term& condition);
  bool is_less(const Term& left, const Term& right) {
    return holds(scheme::call_primitive("<", {value(left), value(right)}));
  }
  /// For two plain values, or two objects of the outside whose type is exact.
  bool are_same(const Term& left, const Term& right);

  void answer(const Question& question, bool yes);
  void assume(const Term& condition);

  /// Whether the value fits, so long as the conditions hold that this adds. It asks nothing.
  bool fits(const Term& term, const Signature& signature, Terms& conditions);
  /// Whether the term on one side is related to itself on the other: it has no own object, nor one
  /// whose identity is lost, and cannot tell related values apart.
  [[nodiscard]] bool is_self_related(const Term& term) const;

  Unknowns& unknowns;
  Knowledge& knowledge;

 private:
  Term resolved(const Term& term, std::unordered_map<const Node*, Term>& done) const;
  bool unknown_fits(const Term& unknown, const Signature& signature, Terms& conditions);
};

}  // namespace mutilde::symbolic
