#include "base/parallel.hpp"

#include <algorithm>
#include <exception>
#include <optional>
#include <vector>
#ifndef __wasm__
#include <thread>
#endif

#include "base/budget.hpp"

namespace mutilde {

#ifdef __wasm__
void in_parallel(unsigned /*jobs*/, const std::function<void(unsigned)>& work) { work(0); }
#else
void in_parallel(unsigned jobs, const std::function<void(unsigned)>& work) {
  // A thread has stacks and pools of its own, not all of which are counted.
  constexpr std::uint64_t kThreadMemory = std::uint64_t{16} << 20U;
  const Limits limits = current_limits();
  jobs = static_cast<unsigned>(std::min<std::uint64_t>(jobs, 1 + limits.memory / kThreadMemory));
  if (jobs <= 1) return work(0);
  std::vector<std::exception_ptr> failures(jobs);
  const auto guarded = [&](unsigned job) {
    try {
      work(job);
    } catch (...) {
      failures[job] = std::current_exception();
    }
  };
  std::vector<std::thread> threads;
  for (unsigned job = 1; job < jobs; ++job) {
    try {
      threads.emplace_back([&, job] {
        // It outlasts the thread's pools, so that the account gets their memory back.
        thread_local std::optional<Budget> budget;
        budget.emplace(limits);
        guarded(job);
      });
    } catch (const std::exception&) {
      break;
    }
  }
  guarded(0);
  for (std::thread& thread : threads) thread.join();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}
#endif

}  // namespace mutilde
