// Finds the values for the unknowns of a lemma that make it two given terms.
#pragma once

#include "scheme/kernel/knowledge.hpp"

namespace mutilde::symbolic {

/// The terms are resolved.
class Matching {
 public:
  explicit Matching(Inquiry& inquiry) : inquiry_(inquiry), unknowns_(inquiry.unknowns) {}

  /// Each of these holds only if the `conditions` do.
  bool instance(const Term& pattern, const Term& term, std::size_t side) {
    return walk(pattern, term, side);
  }
  bool alike(const Term& left, const Term& right) { return walk(left, right, std::nullopt); }
  /// No term if it has an unknown that was not matched.
  [[nodiscard]] Term substituted(const Term& pattern) const;
  /// The pairs of values that are still to be related. Nothing if an unknown has two, although the
  /// lemma says more of it than that it is a value.
  std::optional<std::vector<std::array<Term, 2>>> differences();

  Terms conditions;

 private:
  bool walk(const Term& pattern, const Term& term, std::optional<std::size_t> side);
  bool bind(const Term& unknown, const Term& value, std::size_t side);

  Inquiry& inquiry_;
  Unknowns& unknowns_;
  Terms bound_;
  std::unordered_map<std::uint32_t, std::array<Term, 2>> values_;
};

}  // namespace mutilde::symbolic
