#include "base/blocks.hpp"

#include <sys/mman.h>

namespace mutilde {
namespace {

// Under a sanitizer nothing is kept, so that it sees each block come and go.
#ifdef MUTILDE_SANITIZED
constexpr unsigned kRoom = 0;
#else
constexpr unsigned kRoom = 256;
#endif

struct Storekeeper {
  Storekeeper() { shelves.fill({nullptr, kRoom}); }
  Storekeeper(const Storekeeper&) = delete;
  Storekeeper& operator=(const Storekeeper&) = delete;
  ~Storekeeper() {
    for (Shelf& shelf : shelves) {
      while (shelf.first != nullptr)
        ::operator delete(std::exchange(shelf.first, *static_cast<void**>(shelf.first)));
      shelf.room = 0;
    }
  }
};

}  // namespace

void stock_shelves() { thread_local const Storekeeper storekeeper; }

void* take_large_block(std::size_t bytes) {
  void* block = ::operator new(bytes);
  prefer_huge_pages(block, bytes);
  return block;
}

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, block, bytes) != nullptr)
    madvise(block, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace mutilde
