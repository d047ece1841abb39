// Why a term answers at a point, as a typing derivation of the term itself.
//
// A run is followed in which each name and each argument keeps what has been asked of it. Those are
// their types, so the derivation needs no guess.
#pragma once

#include "semantics/models/interpretation.hpp"
#include "semantics/models/model.hpp"

namespace mutilde::typing {

/// The subject answers `prime` on `continuation`; a command has none. The rule follows from the
/// form of the subject, which is an open term (named.hpp).
struct Judgement {
  Term subject;
  Element continuation{};
  Prime prime = 0;
  /// If it is the body of a binder: the type of that name in it.
  std::optional<Element> assumption{};
  std::vector<std::size_t> premises{};
};

struct Derivation {
  Domain tower;
  std::vector<Judgement>
      judgements{};  ///< The conclusion is the last. With none, it is ⊥ that fails.
  /// If there is no answer: the questions that fail, each because of the next.
  struct Failure {
    Term subject;
    Element type;
    Term head;  ///< The name that the run comes to; none if it returns, or never ends.
    bool is_endless = false;
  };
  std::vector<Failure> failures{};
};

/// For a term of λμ with `let`. If the term does not answer, the search gives up at a moderate
/// depth.
Derivation derive(const Term& term, const Model& model, const Domain& tower,
                  const Environment& environment, const Element& continuation, Prime prime,
                  bool answers);

/// Checks each use of a rule, and says which is wrong, if one is.
std::optional<std::string> fault_in(const Derivation& derivation, const Environment& environment);

}  // namespace mutilde::typing
