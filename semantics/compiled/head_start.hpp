// How a search shares its fuel with the compiled machine.
#pragma once

#include <algorithm>

#include "base/budget.hpp"
#include "syntax/term.hpp"

namespace mutilde::compiled {

inline Fuel fuel_left(const Allowance& allowance) {
  const Fuel limit = current_limits().fuel;
  return std::min(allowance.left(), limit - std::min(limit, fuel_used()));
}

/// A search with little fuel, such as that of a sweep, keeps it all for its other methods.
inline bool is_worth_compiling(const Allowance& allowance) {
  return fuel_left(allowance) >= 50'000'000;
}

/// To compile a large term costs more than to read it, so that waits for a round of this many
/// steps.
inline Fuel steps_before_compiling(const Term& term) {
  constexpr std::uint32_t kSmall = 2000;
  return 128 * Fuel{std::clamp(term->size, kSmall, 1U << 18U) - kSmall};
}

/// The other methods are slow, and are of no use to a run that ends. So the machine gets far more
/// than their `round`, unless it is filling the memory.
inline Fuel head_start(Fuel round, std::size_t bytes_in_use, const Allowance& allowance) {
  const Fuel factor = bytes_in_use < std::size_t{160} << 20U ? 2048 : 8;
  return std::min(std::min(round, kEndlessFuel / factor) * factor,
                  fuel_left(allowance) / 4 * 3 + 1);
}

}  // namespace mutilde::compiled
