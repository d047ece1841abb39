#include "semantics/machine/heap.hpp"

#include <algorithm>
#include <vector>

#include "base/blocks.hpp"
#include "base/budget.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde {
namespace {

using Chunk = MeteredVector<Cell>;
// The heap starts with a few small chunks, which it keeps, and then grows by huge pages.
constexpr std::size_t kSmallChunks = 8;
constexpr std::size_t kSmallChunk = 1024 * sizeof(Cell);
// References and numbers have 28 bits, which so many cells cannot exhaust.
constexpr std::uint64_t kLargestHeap = std::uint64_t{sizeof(Cell)} << 27U;

struct Pool {
  std::vector<Chunk> chunks;
  std::size_t bytes = 0;
  std::size_t users = 0;
};
thread_local Pool pool;

}  // namespace

Cell* grow_heap() {
  // A run that fills its heap is nearly always hopeless, so it is stopped well before the limit.
  const std::uint64_t allowed =
      std::min(current_limits().memory / 4 + kSmallChunks * kSmallChunk, kLargestHeap);
  if (pool.bytes + kSmallChunk > allowed) {
    throw LimitReached(
        Limit::Memory,
        format(
            "the evaluator's heap of {} MB is full (it is a quarter of {@memory}, up to 4,096 MB)",
            grouped(allowed >> 20U)));
  }
  const bool huge = pool.chunks.size() >= kSmallChunks && pool.bytes + kHugePage <= allowed;
  const std::size_t bytes = huge ? kHugePage : kSmallChunk;
  Chunk& chunk = pool.chunks.emplace_back(bytes / sizeof(Cell));
  Cell* first = nullptr;
  for (auto cell = chunk.rbegin(); cell != chunk.rend(); ++cell) cell->put_on(first);
  pool.bytes += bytes;

  return first;
}

HeapUser::HeapUser() { ++pool.users; }

HeapUser::~HeapUser() {
  if (--pool.users > 0 || pool.chunks.size() <= kSmallChunks) return;
  pool.bytes = 0;
  pool.chunks.clear();
  free_cells = nullptr;
}

// When both parts of a cell die, the second waits in a list that runs through the dead cells.
void Ref::reclaim(Cell* cell) noexcept {
  const auto release = [](Ref& part) {
    Cell* taken = std::exchange(part.cell_, nullptr);
    return taken != nullptr && --taken->references == 0 ? taken : nullptr;
  };
  Cell* available = free_cells;
  Cell* waiting = nullptr;
  while (cell != nullptr) {
    Cell* first = release(cell->first);
    Cell* second = release(cell->second);
    cell->put_on(available);
    if (first != nullptr && second != nullptr) second->put_on(waiting);
    cell = first != nullptr ? first : second;
    if (cell == nullptr && waiting != nullptr) cell = std::exchange(waiting, waiting->next_free());
  }
  free_cells = available;
}

const Cell* scope_of_length(const Cell* scope, std::uint32_t length) {
  if (length == 0) return nullptr;
  while (scope->length() != length) {
    const std::uint32_t here = scope->length();
    const bool jumps = here % kJumpEvery == 0 && jump_from(here) >= length;
    scope = jumps ? scope->jump() : scope->second.get();
  }
  return scope;
}

}  // namespace mutilde
