// Recursion of any depth: when the stack runs low, the call goes on in a segment from the heap.
//
// A function that recurses on its input opens with
//     if (stack_low()) return deeper([&] { return f(arguments); });
// and is otherwise written as on paper. Segments count against the memory limit.
#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>

namespace mutilde {

/// The address below which this thread must not recurse. The first check sets it.
inline constinit thread_local std::uintptr_t stack_floor = UINTPTR_MAX;

inline bool stack_low() {
  return __builtin_expect(static_cast<long>(reinterpret_cast<std::uintptr_t>(
                                                __builtin_frame_address(0)) < stack_floor),
                          0) != 0;
}

void call_on_fresh_stack(void (*function)(void*), void* argument);
/// Goes to a segment whatever the caller's stack is, and leaves the thread as it was. Each entry
/// into the library does so, since its caller may be a fiber with a few kilobytes.
void call_on_segment(void (*function)(void*), void* argument);

template <auto Switch = call_on_fresh_stack, class Call>
[[gnu::noinline]] auto deeper(Call call) -> decltype(call()) {
  if constexpr (std::is_void_v<decltype(call())>) {
    Switch([](void* self) { (*static_cast<Call*>(self))(); }, &call);
  } else {
    std::optional<decltype(call())> result;
    deeper<Switch>([&] { result.emplace(call()); });
    return std::move(result).value();
  }
}

}  // namespace mutilde
