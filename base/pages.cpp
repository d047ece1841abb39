#include "base/pages.hpp"

#ifndef __wasm__
#include <sys/mman.h>
#endif

#include <cstdint>
#include <cstdlib>
#include <new>

#include "base/budget.hpp"

namespace mutilde {
namespace {

// A sanitizer watches the ends of a block only if it comes from the allocator.
#if defined(MUTILDE_SANITIZED) || defined(__wasm__)
constexpr std::size_t kLeastMapped = SIZE_MAX;
#else
constexpr std::size_t kLeastMapped = kHugePage / 4;
#endif

std::size_t in_whole_pages(std::size_t bytes) {
  return (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

#ifdef __wasm__
void* map_pages(std::size_t length) { return std::malloc(length); }
void unmap_pages(void* block, std::size_t /*length*/) { std::free(block); }
#else
void unmap_pages(void* block, std::size_t length) { munmap(block, length); }

// One page more is mapped, and what lies outside the aligned part is given back.
void* map_pages(std::size_t length) {
  void* mapping =
      mmap(nullptr, length + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return nullptr;
  const std::size_t before = (0 - reinterpret_cast<std::uintptr_t>(mapping)) % kHugePage;
  std::byte* block = static_cast<std::byte*>(mapping) + before;
  if (before != 0) munmap(mapping, before);
  munmap(block + length, kHugePage - before);
#ifdef MADV_HUGEPAGE
  madvise(block, length, MADV_HUGEPAGE);
#endif
  return block;
}
#endif

// With the word that `malloc` adds.
std::size_t footprint(std::size_t bytes) { return bytes + sizeof(void*); }

}  // namespace

void* take_pages(std::size_t bytes) {
  claim_memory(footprint(bytes));
  void* block = bytes < kLeastMapped ? std::malloc(bytes) : map_pages(in_whole_pages(bytes));
  if (block != nullptr) return block;
  return_memory(footprint(bytes));
  throw std::bad_alloc();
}

void return_pages(void* block, std::size_t bytes) {
  return_memory(footprint(bytes));
  if (bytes < kLeastMapped) return std::free(block);
  unmap_pages(block, in_whole_pages(bytes));
}

}  // namespace mutilde
