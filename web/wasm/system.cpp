// What the C library of WASI lacks, or does slowly.
#ifdef __wasm__
#include <algorithm>
#include <cstdint>

// NOLINTBEGIN(readability-identifier-naming): the ABI fixes these names.
extern "C" {

// There is one thread, and it never ends.
int __cxa_thread_atexit(void (* /*destructor*/)(void*), void* /*object*/, void* /*owner*/) {
  return 0;
}

std::uintptr_t __stack_chk_guard = 0x5a17c0de;
[[noreturn]] void __stack_chk_fail() { __builtin_trap(); }

// To grow the memory is dear, so it grows by a quarter at least.
void* sbrk(std::intptr_t increment) {
  constexpr std::uint64_t kPage = 65536;
  const std::uint64_t pages = __builtin_wasm_memory_size(0);
  static std::uint64_t end = pages * kPage;
  const std::uint64_t wanted = end + static_cast<std::uintptr_t>(increment);
  const auto grows = [](std::uint64_t more) {
    return __builtin_wasm_memory_grow(0, static_cast<std::size_t>(more)) != SIZE_MAX;
  };
  const std::uint64_t lacking = wanted > pages * kPage ? (wanted + kPage - 1) / kPage - pages : 0;
  if (increment < 0 || (lacking > 0 && !grows(std::max(lacking, pages / 4)) && !grows(lacking)))
    return reinterpret_cast<void*>(-1);
  const auto old = static_cast<std::uintptr_t>(end);
  end = wanted;
  return reinterpret_cast<void*>(old);
}
}
// NOLINTEND(readability-identifier-naming)
#endif
