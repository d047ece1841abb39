// Finds the values for the unknowns of a lemma that make it two given terms.
#pragma once

#include "scheme/kernel/unknowns.hpp"

namespace mutilde::symbolic {

class Matching {
 public:
  explicit Matching(const Unknowns& unknowns) : unknowns_(unknowns) {}

  /// Each of these holds only if the `conditions` do. The left side must be matched before the
  /// right.
  bool instance(const Term& pattern, const Term& term, std::size_t side) {
    return walk(pattern, term, side);
  }
  bool alike(const Term& left, const Term& right) { return walk(left, right, std::nullopt); }
  /// No term if it has an unknown that was not matched.
  [[nodiscard]] Term substituted(const Term& pattern) const;
  /// The same, but an unknown that was not matched stays, and one with a definition is calculated
  /// afresh. That adds conditions, if it was matched too.
  Term recalculated(const Term& pattern, Unknowns& unknowns);

  Terms conditions;
  /// Where an unknown that can be anything has different values on the two sides.
  std::vector<std::array<Term, 2>> differences;

 private:
  bool walk(const Term& pattern, const Term& term, std::optional<std::size_t> side);
  bool bind(const Term& unknown, const Term& value, std::size_t side);
  bool fits(const Term& value, const Signature& signature);

  const Unknowns& unknowns_;
  std::unordered_map<std::uint32_t, std::array<Term, 2>> values_;
  std::unordered_map<std::uint32_t, Term> recalculated_;
};

}  // namespace mutilde::symbolic
