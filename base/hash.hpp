// Hash mixing, and a flat table from pairs of words to numbers for the evaluators' memos.
#pragma once

#include <cstdint>
#include <utility>

#include "base/blocks.hpp"

namespace mutilde {

constexpr std::uint64_t mix(std::uint64_t seed, std::uint64_t value) {
  const std::uint64_t product = (seed * 0x9e3779b97f4a7c15U + value + 1) * 0xd6e8feb86659fd93U;
  return product ^ (product >> 32U);
}

constexpr std::uint64_t pack(std::uint32_t high, std::uint32_t low) {
  return (std::uint64_t{high} << 32U) | low;
}

inline std::uint64_t address(const void* pointer) {
  return reinterpret_cast<std::uintptr_t>(pointer);
}

class PairTable {
 public:
  /// The number kept for the pair. It is 0 at first, and the caller then stores another. The
  /// reference lasts until the next call.
  std::uint32_t& operator()(std::uint64_t first, std::uint64_t second) {
    if (2 * count_ >= slots_.size()) grow();
    Slot& slot = find(first, second);
    if (slot.number == 0) {
      slot = {first, second, 0};
      ++count_;
    }
    return slot.number;
  }

 private:
  struct Slot {
    std::uint64_t first = 0;
    std::uint64_t second = 0;
    std::uint32_t number = 0;
  };

  Slot& find(std::uint64_t first, std::uint64_t second) {
    for (std::uint64_t at = mix(first, second);; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.number == 0 || (slot.first == first && slot.second == second)) return slot;
    }
  }

  void grow() {
    const MeteredVector<Slot> old =
        std::exchange(slots_, MeteredVector<Slot>(slots_.empty() ? 16 : 2 * slots_.size()));
    for (const Slot& slot : old) {
      if (slot.number != 0) find(slot.first, slot.second) = slot;
    }
  }

  MeteredVector<Slot> slots_;
  std::size_t count_ = 0;
};

/// The same, for values of any type.
template <class Value>
class Memo {
 public:
  /// `compute` is called if the pair is new, and may use this. The result lasts until the next
  /// call.
  template <class Compute>
  Value& operator()(std::uint64_t first, std::uint64_t second, Compute compute) {
    if (const std::uint32_t known = numbers_(first, second); known != 0) return values_[known - 1];
    values_.push_back(compute());
    numbers_(first, second) = static_cast<std::uint32_t>(values_.size());
    return values_.back();
  }

 private:
  PairTable numbers_;
  MeteredVector<Value> values_;
};

}  // namespace mutilde
