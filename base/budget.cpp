#include "base/budget.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde {
namespace {
constexpr Fuel kCredit = Fuel{1} << 17U;
}  // namespace

Budget::Budget(const Limits& limits)
    : limits_(limits),
      outer_(meter.budget),
      outer_credit_(meter.credit),
      outer_granted_(meter.granted) {
  meter.granted = 0;
  meter.budget = this;
  meter.credit = 0;
}

Budget::~Budget() {
  meter.budget = outer_;
  meter.credit = outer_credit_;
  meter.granted = outer_granted_;
}

Limits Meter::limits() const { return budget != nullptr ? budget->limits_ : Limits::none(); }

void Meter::check_memory(std::size_t more) const {
  if (budget == nullptr) return;
  const std::uint64_t allowed = budget->limits_.memory;
  if (static_cast<std::uint64_t>(std::max<std::int64_t>(bytes, 0)) + more <= allowed) return;
  throw LimitReached(Limit::Memory,
                     format("the memory limit of {} MB was reached (--memory raises it)",
                            grouped(allowed >> 20U)));
}

void Meter::renew() {
  const Fuel spent = used();
  const Limits in_force = limits();
  if (spent > in_force.fuel) {
    throw LimitReached(Limit::Fuel, format("the fuel ran out after {} steps (--fuel raises it)",
                                           grouped(in_force.fuel)));
  }
  if (in_force.cancelled != nullptr && in_force.cancelled->load(std::memory_order_relaxed)) {
    throw LimitReached(Limit::Cancelled, "interrupted");
  }
  if (in_force.deadline != std::chrono::steady_clock::time_point::max() &&
      std::chrono::steady_clock::now() > in_force.deadline) {
    throw LimitReached(Limit::Time, "the time ran out (--timeout raises it)");
  }
  check_memory(0);
  const Fuel grant = std::min(kCredit, in_force.fuel - spent);
  granted = spent + grant;
  credit = static_cast<std::int64_t>(grant);
}

}  // namespace mutilde
