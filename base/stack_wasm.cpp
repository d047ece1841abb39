// In WebAssembly there are two stacks. The program's own lies at the start of memory, and is large.
// The engine's is small, so the host is asked for a fresh one after each stretch of ours.
#include "base/stack.hpp"

#ifdef __wasm__
#include <exception>

#include "base/error.hpp"

extern "C" void host_on_fresh_stack(void (*function)(void*), void* argument);

namespace mutilde {

void call_on_fresh_stack(void (*function)(void*), void* argument) {
  constexpr std::uintptr_t kStretch = 32U << 10U;
  constexpr std::uintptr_t kMargin = 1U << 20U;
  struct Call {
    void (*function)(void*);
    void* argument;
    std::exception_ptr failure{};
  } call{function, argument};
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  if (here < kMargin)
    throw LimitReached(
        Limit::Size,
        "the term is nested too deeply for WebAssembly; the native program has no such limit");
  const std::uintptr_t outer_floor = std::exchange(stack_floor, here - kStretch);
  host_on_fresh_stack(
      [](void* self) {
        Call& own = *static_cast<Call*>(self);
        try {
          own.function(own.argument);
        } catch (...) {
          own.failure = std::current_exception();
        }
      },
      &call);
  stack_floor = outer_floor;
  if (call.failure) std::rethrow_exception(call.failure);
}

void call_on_segment(void (*function)(void*), void* argument) {
  call_on_fresh_stack(function, argument);
}

}  // namespace mutilde
#endif
