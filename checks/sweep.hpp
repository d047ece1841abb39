// Checks every closed term up to a size, or many random ones. A term is made from its number, so
// memory stays flat, and the work can be divided among threads and machines in any way.
#pragma once

#include <functional>

#include "checks/step_checker.hpp"

namespace mutilde {

struct Sweep {
  unsigned size = 0;         ///< Every term of at most so many nodes; or, if this is 0,
  std::uint64_t random = 0;  ///< so many random terms
  std::uint64_t seed = 0;    ///< from this seed.
  std::uint64_t shard = 1;   ///< Takes the terms whose number is `shard` - 1 modulo `shards`.
  std::uint64_t shards = 1;
  unsigned jobs = 1;
  /// Called now and then, on the calling thread, with the terms done and the total.
  std::function<void(std::uint64_t, std::uint64_t)> progress{};
};

/// The budget's time, memory and cancellation hold for the whole; the criterion gives the fuel for
/// each step.
Report run_sweep(const Calculus& calculus, const Criterion& criterion, const Sweep& sweep);

}  // namespace mutilde
