// Terms and proofs of the logic as text. It is Scheme, but that
//
//     append.2        is the third function of the theory, whatever its name,
//     (%size V)       the number of pairs in V, and
//     (%is 12 V)      whether V is of one of those kinds.
#pragma once

#include "scheme/logic/derivation.hpp"

namespace mutilde::logic {

/// A lemma as it is stored. Nothing in it is trusted.
struct StoredLemma {
  std::vector<std::pair<std::string, std::string>> variables;  ///< Each with its signature.
  std::array<std::string, 2> sides;
  std::string measure;  ///< Empty if it has none.
  /// Such as (cases (pair? l)), (rewrite 0 l) or (assume itself (cdr l) n).
  std::vector<std::string> steps;
};

StoredLemma stored(const Theory& theory, const Lemma& lemma);
/// Throws InputError.
Lemma lemma_in(Theory& theory, const StoredLemma& text);

/// For a person: a function has just its name, and the procedures that it was given.
std::string in_words(const Theory& theory, const std::vector<Name>& names, Expr term);

}  // namespace mutilde::logic
