// The unknown values, objects and continuations in the states of programs with data.
//
// Each is a Free or FreeCo node with a number, and never changes. What a goal has learnt about it
// is in its Knowledge.
#pragma once

#include <algorithm>
#include <deque>
#include <map>
#include <unordered_set>

#include "scheme/kernel/claim.hpp"

namespace mutilde::symbolic {

/// Where a value of the outside comes from, which its parts inherit.
struct Supply {
  Types types;  ///< That it and its parts may have.
  /// Its signature says what its fields hold only until the outside has had control again.
  std::uint32_t epoch = 0;
};

struct Unknown {
  enum class Origin : std::uint8_t {
    Outside,
    New,  ///< An object that the outside holds, and that is none of the unknowns before it.
    Own,  ///< An object in the store of one side.
  };
  const Signature* signature;  ///< For a continuation, of what it is given.
  Types types = 0;
  Supply supply{};
  Origin origin = Origin::Outside;
  /// The call that it was calculated by; or the code of an own procedure.
  Term definition{};
};

class Unknowns {
 public:
  explicit Unknowns(const Setting& of) : setting(of) {}

  const Unknown& operator[](const Term& unknown) const { return table_[unknown->number]; }
  [[nodiscard]] std::uint32_t count() const { return static_cast<std::uint32_t>(table_.size()); }
  [[nodiscard]] Types types_of(const Term& value) const;
  [[nodiscard]] bool is_integer(const Term& term) const {
    return (term->is(Kind::Free) || term->is(Kind::Constant)) &&
           types_of(term) == scheme::types(Type::Integer);
  }
  /// By its signature.
  bool is_natural(const Term& unknown);
  [[nodiscard]] bool is_own(const Term& term) const {
    return term->is(Kind::Free) && (*this)[term].origin == Unknown::Origin::Own;
  }
  [[nodiscard]] bool is_foreign(const Term& term) const {
    return term->is(Kind::Free) && !is_own(term);
  }

  /// A value of the outside that fits the signature and is of one of those types. It is a constant
  /// or a pair of unknowns if they leave no choice.
  Term supplied(const Signature& signature, Supply supply, Name hint,
                Types allowed = scheme::kAllTypes);
  Term continuation(const Signature& signature) {
    return add(Kind::FreeCo, {&signature}, Name("return"));
  }
  Term object(Type type, Unknown::Origin origin, Name hint = Name("x"));
  void define(const Term& procedure, Term code) {
    table_[procedure->number].definition = std::move(code);
  }
  /// For the call of an operation or a relation on two constants or unknowns. The same call gives
  /// the same unknown.
  Term calculated(const Term& call);

  /// These two live as long as the unknowns do.
  const Signature& kept(Signature signature) { return kept_.emplace_back(std::move(signature)); }
  const Signature& restricted(const Signature& signature, Type type);

  const Setting setting;

 private:
  Term add(Kind kind, Unknown unknown, Name hint);

  MeteredVector<Unknown> table_{{&Signature::any()}};  ///< The first is `error`.
  std::unordered_map<Term, Term> by_definition_;
  std::deque<Signature> kept_;
  std::map<std::pair<const Signature*, Type>, const Signature*> restrictions_;
};

inline Type first_of(Types set) { return static_cast<Type>(std::countr_zero(set)); }

}  // namespace mutilde::symbolic
