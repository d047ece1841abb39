// Which terms a calculus has.
#pragma once

#include <optional>
#include <string>

#include "syntax/traverse.hpp"

namespace mutilde {

/// A set of terms, given by the features that they may have.
struct Grammar {
  unsigned features;

  [[nodiscard]] constexpr bool allows(unsigned all_of) const {
    return (features & all_of) == all_of;
  }
  [[nodiscard]] constexpr unsigned excluded() const { return ~(features | HasFree | HasFarIndex); }
  [[nodiscard]] bool holds(const Term& term) const { return !term->has(excluded()); }
  constexpr Grammar operator+(unsigned more) const { return {features | more}; }
  constexpr Grammar operator-(unsigned fewer) const { return {features & ~fewer}; }
};

inline constexpr Grammar kLambdaTerms{HasApply};
inline constexpr Grammar kLambdaMuTerms = kLambdaTerms + HasControl;
inline constexpr Grammar kLambdaBarMuTerms{HasControl | HasStack | HasLazyStack};
inline constexpr Grammar kSequentTerms = kLambdaBarMuTerms + HasMuTilde + HasOpenStack;
inline constexpr Grammar kTFragment = kSequentTerms - HasOpenStack;
inline constexpr Grammar kQFragment = kSequentTerms - HasLazyStack;
/// Everything that has a meaning in the models.
inline constexpr Grammar kMeaningfulTerms = kSequentTerms + HasApply + HasLet;
inline constexpr Grammar kSchemeTerms{HasData | HasLet | HasControl};

struct Offence {
  Path path;
  std::string cause;
};
/// The first part of the term that is outside the grammar.
std::optional<Offence> find_offence(const Term& term, Grammar grammar);

/// Writes `let x = M in N` as `(\x. N) M`.
Term expand_lets(const Term& term);

}  // namespace mutilde
