#include "base/budget.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde {
namespace {

using Clock = std::chrono::steady_clock;

constexpr Fuel kCredit = Fuel{1} << 17U;
constexpr std::chrono::milliseconds kOvertime{400};

}  // namespace

Limits Limits::for_report() const {
  Limits more = with_fuel(kEndlessFuel);
  if (std::exchange(more.overtime, true)) return more;
  more.memory += memory / 4 + (std::uint64_t{1} << 20U);
  if (cancelled != nullptr && *cancelled) {
    more.cancelled = nullptr;
    more.deadline = std::min(deadline, Clock::now() + kOvertime);
  }
  if (more.deadline != Clock::time_point::max()) more.deadline += kOvertime;
  return more;
}

Budget::Budget(const Limits& limits)
    : limits_(limits),
      outer_(meter.budget),
      outer_credit_(meter.credit),
      outer_granted_(meter.granted) {
  if (limits_.account == nullptr)
    limits_.account = outer_ != nullptr ? outer_->limits_.account : &own_account_;
  if (outer_ == nullptr)
    meter.bytes = 0;
  else if (!shares_account())
    *outer_->limits_.account += std::exchange(meter.bytes, 0);
  meter.granted = 0;
  meter.budget = this;
  meter.credit = 0;
}

Budget::~Budget() {
  if (!shares_account()) *limits_.account += std::exchange(meter.bytes, 0);
  meter.budget = outer_;
  meter.credit = outer_credit_;
  meter.granted = outer_granted_;
}

Reminder::Reminder(Fuel first, std::function<void(Fuel)> call)
    : start_(fuel_used()), due_(first), call_(std::move(call)) {
  if (meter.budget != nullptr) meter.budget->reminder_ = this;
}

Reminder::~Reminder() {
  if (meter.budget != nullptr) meter.budget->reminder_ = nullptr;
}

Limits Meter::limits() const { return budget != nullptr ? budget->limits_ : Limits::none(); }

void Meter::check_memory(std::size_t more) {
  if (budget == nullptr) return;
  const Limits& in_force = budget->limits_;
  const std::int64_t in_use = *in_force.account += std::exchange(bytes, 0);
  if (static_cast<std::uint64_t>(std::max<std::int64_t>(in_use, 0)) + more <= in_force.memory)
    return;
  const std::uint64_t stated = in_force.overtime ? in_force.memory / 5 * 4 : in_force.memory;
  throw LimitReached(Limit::Memory,
                     format("the memory limit of {} MB was reached ({@memory} raises it)",
                            grouped(stated >> 20U)));
}

void Meter::check(std::size_t more) {
  allocated = 0;
  if (budget == nullptr) return;
  const Limits& in_force = budget->limits_;
  if (in_force.cancelled != nullptr && in_force.cancelled->load(std::memory_order_relaxed))
    throw LimitReached(Limit::Cancelled, "interrupted");
  if (in_force.deadline != Clock::time_point::max() && Clock::now() > in_force.deadline)
    throw LimitReached(Limit::Time, format("the time ran out ({@timeout} raises it)"));
  check_memory(more);
}

void Meter::renew() {
  const Fuel spent = used();
  const Fuel allowed = limits().fuel;
  if (spent > allowed) {
    throw LimitReached(Limit::Fuel, format("the fuel ran out after {} steps ({@fuel} raises it)",
                                           grouped(allowed)));
  }
  check();
  const Fuel grant = std::min(kCredit, allowed - spent);
  granted = spent + grant;
  credit = static_cast<std::int64_t>(grant);
  Reminder* reminder = budget != nullptr ? budget->reminder_ : nullptr;
  if (reminder != nullptr && spent - reminder->start_ >= reminder->due_) {
    reminder->due_ *= 8;
    reminder->call_(spent - reminder->start_);
  }
}

}  // namespace mutilde
