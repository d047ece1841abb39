// Ends a normalisation that provably cannot succeed, in place of using up its fuel.
#pragma once

#include <algorithm>

#include "base/budget.hpp"
#include "base/error.hpp"
#include "semantics/models/model.hpp"
#include "syntax/term.hpp"

namespace mutilde {

/// Why the term has no normal form, if about so much fuel shows it: its tree has ⊥ or a cycle.
/// Only the root is looked at if `depth` is 1.
std::optional<std::string> why_no_normal_form(const Term& term, const Model& model, Fuel effort,
                                              std::size_t depth = 64);

/// Does the work. When that has taken long, and again if it runs out of fuel or memory,
/// `why_endless(effort)` is asked, and a reason that it gives is thrown as Limit::Endless.
/// What is long depends on the `nodes` of the input.
template <class Work, class Why>
auto unless_endless(Work work, Why why_endless, std::uint32_t nodes = 0) {
  constexpr Fuel kPatience = Fuel{1} << 21U;
  const auto examine = [&](Fuel effort) {
    if (const std::optional<std::string> why = why_endless(effort))
      throw LimitReached(Limit::Endless, *why);
  };
  try {
    const Reminder reminder(std::clamp(256 * Fuel{nodes}, kPatience, 32 * kPatience),
                            [&](Fuel spent) { examine(std::min(spent / 64, 4 * kPatience)); });
    return work();
  } catch (const LimitReached& limit) {
    if (limit.limit == Limit::Fuel || limit.limit == Limit::Memory)
      examine(std::clamp(fuel_used(), kPatience, 64 * kPatience) / 16);
    throw;
  }
}

}  // namespace mutilde
