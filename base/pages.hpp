// Large blocks of memory, on huge pages where the system has them. Touching one of those for the
// first time costs far less than touching the small pages that it replaces.
#pragma once

#include <cstddef>
#include <vector>

namespace mutilde {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20U;

/// From a quarter of a huge page on, a block is mapped by itself, and so is given back whole.
/// Smaller ones come from `operator new`. Throws std::bad_alloc.
void* take_pages(std::size_t bytes);
void return_pages(void* block, std::size_t bytes);

/// An allocator for large tables that do not count against the budget.
template <class T>
struct Paged {
  using value_type = T;
  Paged() = default;
  template <class U>
  explicit Paged(const Paged<U>& /*other*/) {}
  T* allocate(std::size_t count) { return static_cast<T*>(take_pages(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) { return_pages(block, count * sizeof(T)); }
  bool operator==(const Paged&) const = default;
};
template <class T>
using PagedVector = std::vector<T, Paged<T>>;

}  // namespace mutilde
