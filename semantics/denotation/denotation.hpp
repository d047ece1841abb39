// The exact denotation of a term, at one point or on all those of Kₙ, as a lower and an upper
// bound.
#pragma once

#include <optional>

#include "base/error.hpp"
#include "domains/table.hpp"
#include "semantics/denotation/program.hpp"
#include "semantics/models/interpretation.hpp"

namespace mutilde {

template <class Value>
struct Bounds {
  Value lower;
  Value upper;
  std::optional<LimitReached> limit{};  ///< What stopped the work, if the two differ.
  std::string divergence{};             ///< Why a part was found to be ⊥, if one was.

  [[nodiscard]] bool exact() const { return lower == upper; }
};

struct Effort {
  Fuel fuel = kEndlessFuel;  ///< The work ends about here, or where the budget does.
  unsigned jobs = 1;
  /// How many questions are expected, beyond those that the size of the term suggests.
  std::size_t questions = 0;
};

Bounds<Table> tabulate(const Program& program, const Points& points,
                       const Environment& environment = {}, Effort effort = {});

/// A position at which the left is known not to be below the right, or `both_ways` the right not to
/// be below the left.
std::optional<std::size_t> separating_position(const Bounds<Table>& left,
                                               const Bounds<Table>& right, bool both_ways = true);

/// The response at a continuation of any rank, which a command ignores.
Bounds<Element> respond(const Program& program, const Domain& tower, const Environment& environment,
                        const Element& continuation, Effort effort = {});

/// By value: the element of Wₙ that a closed or open term returns. Throws InputError if it returns
/// none.
Bounds<Element> value_of(const Term& term, const Model& model, const Domain& tower, Rank rank,
                         const Environment& environment, Route route);

}  // namespace mutilde
