#include "base/parallel.hpp"

#include <exception>
#include <thread>
#include <vector>

namespace mutilde {

void in_parallel(unsigned jobs, const std::function<void(unsigned)>& work) {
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
      threads.emplace_back(guarded, job);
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

}  // namespace mutilde
