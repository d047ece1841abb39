#include "base/blocks.hpp"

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
    for (std::size_t number = 0; number < kShelves; ++number) {
      Shelf& shelf = shelves[number];
      while (shelf.first != nullptr)
        return_pages(std::exchange(shelf.first, *static_cast<void**>(shelf.first)),
                     block_size(number));
      shelf.room = 0;
    }
  }
};

}  // namespace

void stock_shelves() { thread_local const Storekeeper storekeeper; }

}  // namespace mutilde
