// The unknown values and continuations in the states of programs with data.
//
// Each is a Free or FreeCo node with a number. One never changes: to learn more about it is to
// replace it. A number that was calculated from unknowns is an unknown too, with a definition.
#pragma once

#include "scheme/definition/library.hpp"
#include "scheme/syntax/signature.hpp"

namespace mutilde::symbolic {

using scheme::Op;
using scheme::Signature;
using scheme::Terms;
using scheme::Type;
using scheme::Types;

struct Unknown {
  const Signature* signature;  ///< For a continuation, of what it is given.
  Types types = 0;
  Term definition{};
};

class Unknowns {
 public:
  /// The host's values are reckoned with only if the programs can make them or ask for them.
  explicit Unknowns(std::span<const Term> programs);

  const Unknown& operator[](const Term& unknown) const { return table_[unknown->number]; }
  [[nodiscard]] Types types_of(const Term& value) const;
  [[nodiscard]] bool is_integer(const Term& term) const {
    return (term->is(Kind::Free) || term->is(Kind::Constant)) &&
           types_of(term) == scheme::types(Type::Integer);
  }

  /// What the outside passes, and what a call of an unknown function returns.
  Term input(const Signature& signature, Name hint) {
    return of_types(
        signature,
        static_cast<Types>(any & ~scheme::types(Type::Inexact, Type::Other, Type::Values)), hint);
  }
  Term result(const Signature& signature, Name hint) { return of_types(signature, any, hint); }
  Term continuation(const Signature& signature) {
    return add(Kind::FreeCo, {&signature}, Name("return"));
  }
  /// A value that fits both: a constant or a pair if the types leave no choice, and otherwise an
  /// unknown.
  Term of_types(const Signature& signature, Types allowed, Name hint);
  /// The signature of any procedure of so many arguments.
  const Signature& taking(std::size_t count) {
    return arrows_
        .try_emplace(count, Signature{Signature::Form::Arrow, std::vector<Signature>(count + 1)})
        .first->second;
  }
  /// The call of an arithmetic primitive on two integers. The same call gives the same unknown.
  Term calculated(const Term& call);

  Types any = scheme::kAllTypes;
  /// Whether the programs could tell a pair or a string from its copy, which a state does not.
  bool identity_matters = false;

 private:
  Term add(Kind kind, Unknown unknown, Name hint);

  MeteredVector<Unknown> table_{{&Signature::any()}};  ///< The first is `error`.
  std::unordered_map<Term, Term> by_definition_;
  std::unordered_map<std::size_t, Signature> arrows_;
};

/// Whether it is more than an unknown or a constant, and so may do something with what it is given.
inline bool has_code(const Term& value) { return value->first || value->is(Kind::Primitive); }

/// A condition is a call of <, = or eqv? on two integers, symbols or characters, or `not` of that.
Term negated(const Term& condition);

/// A list of conditions that hold, as Argument nodes.
inline Term with_fact(Term facts, Term condition) {
  return make(Kind::Argument, std::move(condition), std::move(facts));
}
/// The truth of a condition, if it can be read off the constants or the facts.
std::optional<bool> evident(const Term& condition, const Term& facts);

}  // namespace mutilde::symbolic
