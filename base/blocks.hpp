// Memory that counts against the budget. Each thread keeps a few freed blocks of each small size,
// since checking one small term makes and drops dozens of them.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "base/budget.hpp"
#include "base/pages.hpp"

namespace mutilde {

/// The blocks of 64 · 2^n bytes.
struct Shelf {
  void* first = nullptr;  ///< Each block starts with the address of the next.
  unsigned room = 0;      ///< None until `stock_shelves` has arranged for them to be emptied.
};
inline constexpr std::size_t kShelves = 5;
inline constinit thread_local std::array<Shelf, kShelves> shelves{};
void stock_shelves();

constexpr std::size_t shelf_for(std::size_t bytes) {
  return static_cast<std::size_t>(std::bit_width((bytes + 7) / 64));
}

/// The allocator adds a word of its own.
constexpr std::size_t block_size(std::size_t shelf) { return (std::size_t{64} << shelf) - 8; }

inline void* take_block(std::size_t bytes) {
  const std::size_t number = shelf_for(bytes);
  if (number >= kShelves) return take_pages(bytes);
  Shelf& shelf = shelves[number];
  if (shelf.first == nullptr) {
    stock_shelves();
    return take_pages(block_size(number));
  }
  ++shelf.room;
  return std::exchange(shelf.first, *static_cast<void**>(shelf.first));
}

inline void return_block(void* block, std::size_t bytes) {
  const std::size_t number = shelf_for(bytes);
  if (number >= kShelves) return return_pages(block, bytes);
  if (shelves[number].room == 0) return return_pages(block, block_size(number));
  --shelves[number].room;
  *static_cast<void**>(block) = std::exchange(shelves[number].first, block);
}

/// An allocator for containers that grow with the work.
template <class T>
struct Metered {
  using value_type = T;
  Metered() = default;
  template <class U>
  explicit Metered(const Metered<U>& /*other*/) {}
  T* allocate(std::size_t count) { return static_cast<T*>(take_block(count * sizeof(T[1]))); }
  void deallocate(T* block, std::size_t count) { return_block(block, count * sizeof(T[1])); }
  bool operator==(const Metered&) const = default;
};
template <class T>
using MeteredVector = std::vector<T, Metered<T>>;

}  // namespace mutilde
