// Counts every allocation of the program against the budget, and checks the limits at each
// megabyte. The library cannot do this in someone else's program, and there counts only its own
// containers.
#ifndef MUTILDE_SANITIZED  // A sanitizer brings its own allocator.

#ifdef __APPLE__
#include <malloc/malloc.h>
#else
#include <malloc.h>
#endif

#include <cstdlib>
#include <new>

#include "base/budget.hpp"

namespace {

std::int64_t footprint(void* block) {
#ifdef __APPLE__
  return static_cast<std::int64_t>(malloc_size(block));
#else
  return static_cast<std::int64_t>(malloc_usable_size(block) + sizeof(void*));
#endif
}

}  // namespace

void* operator new(std::size_t bytes) {
  using mutilde::meter;
  if ((meter.allocated += bytes) > (1U << 20U)) meter.check(bytes);
  void* block = std::malloc(bytes == 0 ? 1 : bytes);
  if (block == nullptr) throw std::bad_alloc();
  meter.bytes += footprint(block);
  return block;
}

void operator delete(void* block) noexcept {
  if (block != nullptr) mutilde::meter.bytes -= footprint(block);
  std::free(block);
}

void operator delete(void* block, std::size_t /*bytes*/) noexcept { operator delete(block); }

#endif
