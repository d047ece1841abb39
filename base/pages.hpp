// Large blocks of memory, on huge pages where the system has them. Touching one of those for the
// first time costs far less than touching the small pages that it replaces.
#pragma once

#include <cstddef>

namespace mutilde {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20U;

/// From a quarter of a huge page on, a block is mapped by itself, and so is given back whole.
/// Smaller ones come from `malloc`. All count against the budget. Throws LimitReached or
/// std::bad_alloc.
void* take_pages(std::size_t bytes);
void return_pages(void* block, std::size_t bytes);

}  // namespace mutilde
