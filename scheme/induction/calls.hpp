// What the search must know of calls: when one is worth unfolding, and whether it fits a pattern.
#pragma once

#include "scheme/logic/context.hpp"

namespace mutilde::logic {

/// How a function recurs.
struct Manner {
  Exprs steering;                  ///< The tests that decide whether it does.
  std::uint64_t inspected = 0;     ///< The parameters in those,
  std::uint64_t accumulators = 0;  ///< and the others that change.
  std::uint64_t counters = 0;      ///< Those that are compared with another, and change.
  bool is_called = false;
};
std::vector<Manner> manners_of(Theory& theory);

/// The first condition that a call waits for; #t if it should be unfolded, and #f if that would not
/// help.
Expr awaited_by(Theory& theory, const Manner& manner, Expr call, Context& context);

/// Gives values to the variables of the pattern that make it the term. Those that it lacks stay
/// null.
bool match(Table& table, Context* context, Expr pattern, Expr term, Exprs& values);
Exprs calls_within(const Exprs& wholes);
inline bool has_bit(std::uint64_t bits, std::size_t which) { return ((bits >> which) & 1U) != 0; }

}  // namespace mutilde::logic
