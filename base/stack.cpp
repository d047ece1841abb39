#ifdef __APPLE__
// macOS has contexts only on request, and calls them deprecated.
#define _XOPEN_SOURCE 700
#define _DARWIN_C_SOURCE
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#endif

#include "base/stack.hpp"

#ifndef __wasm__

#include <ucontext.h>

#include <cstddef>
#include <exception>
#include <memory>
#include <utility>

#include "base/pages.hpp"

#if defined(__SANITIZE_ADDRESS__)
#define MUTILDE_ASAN
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define MUTILDE_ASAN
#endif
#endif
#ifdef MUTILDE_ASAN
#include <sanitizer/common_interface_defs.h>
#endif

namespace mutilde {
namespace {

constexpr std::size_t kOwnStack = std::size_t{256}
                                  << 10U;  // How much of a thread's own stack is used.
constexpr std::size_t kSegment = 2 * kHugePage;
constexpr std::size_t kMargin = std::size_t{128} << 10U;  // For the calls that make no check.

// Among the small blocks of the allocator, segments would leave gaps that it could not give back.
struct Segment {
  static void* operator new(std::size_t size) { return take_pages(size); }
  static void operator delete(void* block, std::size_t size) { return_pages(block, size); }
  std::byte bytes[kSegment];
};

struct Switch {
  void (*function)(void*);
  void* argument;
  std::exception_ptr failure{};
  const void* caller_stack = nullptr;
  std::size_t caller_size = 0;
};

thread_local Switch* current = nullptr;
// One segment is kept, so that a loop at the edge of a segment does not allocate at each turn.
thread_local std::unique_ptr<Segment> spare;

#ifdef MUTILDE_ASAN
constexpr auto announce_leaving = __sanitizer_start_switch_fiber;
constexpr auto announce_arrival = __sanitizer_finish_switch_fiber;
#else
void announce_leaving(void** /*saved*/, const void* /*stack*/, std::size_t /*size*/) {}
void announce_arrival(void* /*saved*/, const void** /*stack*/, std::size_t* /*size*/) {}
#endif

void run_current() {
  Switch& call = *current;
  announce_arrival(nullptr, &call.caller_stack, &call.caller_size);
  try {
    call.function(call.argument);
  } catch (...) {
    call.failure = std::current_exception();
  }
  announce_leaving(nullptr, call.caller_stack, call.caller_size);
}

void run_on(Segment& segment, Switch& call) {
  ucontext_t caller;
  ucontext_t callee;
  static_cast<void>(getcontext(&callee));
  callee.uc_stack.ss_sp = &segment;
  callee.uc_stack.ss_size = kSegment;
  callee.uc_link = &caller;
  makecontext(&callee, run_current, 0);
  void* saved = nullptr;
  current = &call;
  announce_leaving(&saved, &segment, kSegment);
  swapcontext(&caller, &callee);
  announce_arrival(saved, nullptr, nullptr);
  current = nullptr;
}

}  // namespace

void call_on_fresh_stack(void (*function)(void*), void* argument) {
  if (stack_floor != UINTPTR_MAX) return call_on_segment(function, argument);
  stack_floor = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - kOwnStack;
  function(argument);
}

void call_on_segment(void (*function)(void*), void* argument) {
  std::unique_ptr<Segment> segment =
      spare ? std::move(spare) : std::make_unique_for_overwrite<Segment>();
  const std::uintptr_t outer_floor =
      std::exchange(stack_floor, reinterpret_cast<std::uintptr_t>(segment.get()) + kMargin);
  Switch call{function, argument};
  run_on(*segment, call);
  stack_floor = outer_floor;
  spare = std::move(segment);
  if (call.failure) std::rethrow_exception(call.failure);
}

}  // namespace mutilde
#endif
