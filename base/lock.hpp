// A lock that its holder may take again. WebAssembly has one thread, and no mutexes.
#pragma once

#include <mutex>

namespace mutilde {

#ifdef __wasm__
struct Lock {};
struct Holding {
  explicit Holding(Lock& /*lock*/) {}
};
#else
using Lock = std::recursive_mutex;
using Holding = std::scoped_lock<Lock>;
#endif

}  // namespace mutilde
