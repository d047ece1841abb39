// Runs one function on several threads.
#pragma once

#include <functional>

namespace mutilde {

/// Calls `work(0)` … `work(jobs - 1)` at once, the first on this thread, and waits for them all.
/// They share this thread's limits on memory and time. The first failure is thrown again. A call
/// for which there is no thread or no memory is left out, so the workers must draw their tasks from
/// a common counter.
void in_parallel(unsigned jobs, const std::function<void(unsigned)>& work);

}  // namespace mutilde
