// The one guard on resources: steps, memory, time and cancellation.
//
// A Budget governs its thread for as long as it lives, so that code at any depth can call `spend`
// and `claim_memory` without being handed anything. Memory is counted from the start of the
// outermost Budget, and the threads of one piece of work post what they hold to one account.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "base/error.hpp"

namespace mutilde {

/// One unit is one transition of an evaluator. Slower operations are charged in proportion.
using Fuel = std::uint64_t;
inline constexpr Fuel kEndlessFuel = Fuel{1} << 62U;

struct Limits {
  Fuel fuel = 1'000'000'000;
  std::uint64_t memory = std::uint64_t{4096} << 20U;  ///< In bytes.
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();
  const std::atomic<bool>* cancelled = nullptr;

  std::atomic<std::int64_t>* account =
      nullptr;  ///< The bytes in use; by default, the outer Budget's.
  bool overtime = false;

  [[nodiscard]] Limits with_fuel(Fuel amount) const {
    Limits changed = *this;
    changed.fuel = amount;
    return changed;
  }
  /// For writing out what was established, perhaps after a limit has been reached: any fuel, and a
  /// little more time and memory.
  [[nodiscard]] Limits for_report() const;
  static Limits none() { return {kEndlessFuel, kEndlessFuel}; }
};

class Budget {
 public:
  /// The work done under this budget is not charged to the one that it interrupts.
  explicit Budget(const Limits& limits);
  ~Budget();
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

 private:
  friend struct Meter;
  friend class Reminder;
  [[nodiscard]] bool shares_account() const {
    return outer_ != nullptr && outer_->limits_.account == limits_.account;
  }

  Limits limits_;
  Budget* outer_;
  std::int64_t outer_credit_;
  Fuel outer_granted_;
  std::atomic<std::int64_t> own_account_ = 0;
  class Reminder* reminder_ = nullptr;
};

/// While it lives, `call` is told the fuel used since then: at `first`, and at each eightfold of
/// it. That suspends no run. The call must bring its own Budget, and may throw.
class Reminder {
 public:
  Reminder(Fuel first, std::function<void(Fuel)> call);
  ~Reminder();
  Reminder(const Reminder&) = delete;
  Reminder& operator=(const Reminder&) = delete;

 private:
  friend struct Meter;
  Fuel start_;
  Fuel due_;
  std::function<void(Fuel)> call_;
};

/// The thread's counters. Fuel is handed out in small credits, and each renewal checks all limits.
struct Meter {
  std::int64_t credit = 0;
  std::int64_t bytes = 0;     ///< Not yet posted to the account.
  std::size_t allocated = 0;  ///< Since the last check, if the front reports all its allocations.
  Budget* budget = nullptr;
  Fuel granted = 0;

  void renew();
  /// Throws if any limit but the fuel is reached, or would be by so many more bytes.
  void check(std::size_t more = 0);
  void check_memory(std::size_t more);
  [[nodiscard]] Fuel used() const { return granted - static_cast<Fuel>(credit); }
  [[nodiscard]] Limits limits() const;
};

inline constinit thread_local Meter meter;

inline void spend(Fuel amount) {
  meter.credit -= static_cast<std::int64_t>(amount);
  if (meter.credit < 0) [[unlikely]]
    meter.renew();
}
inline Fuel fuel_used() { return meter.used(); }
inline Limits current_limits() { return meter.limits(); }
inline Limits limits_for_report() { return meter.limits().for_report(); }

inline void claim_memory(std::size_t bytes) {
  if (bytes >= 4096) meter.check_memory(bytes);  // Small claims are checked at the next renewal.
  meter.bytes += static_cast<std::int64_t>(bytes);
}
inline void return_memory(std::size_t bytes) { meter.bytes -= static_cast<std::int64_t>(bytes); }

/// The answer to a question that a limit may leave open.
enum class Verdict : std::uint8_t { Holds, Fails, Open };

/// Does the work on fuel of its own. If that runs out, the result is what its type holds by
/// default.
template <class Work>
auto within_fuel(Fuel fuel, Work work) -> decltype(work()) {
  try {
    const Budget own(current_limits().with_fuel(fuel));
    return work();
  } catch (const LimitReached& limit) {
    if (limit.limit != Limit::Fuel) throw;
    return {};
  }
}

/// A share of the fuel for an attempt that gives up by itself, without an exception.
class Allowance {
 public:
  explicit Allowance(Fuel amount) : end_(fuel_used() + amount) {}
  [[nodiscard]] Fuel left() const {
    const Fuel used = fuel_used();
    return used < end_ ? end_ - used : 0;
  }
  [[nodiscard]] bool spent() const { return left() == 0; }

 private:
  Fuel end_;
};

}  // namespace mutilde
