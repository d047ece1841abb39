// Seeded random numbers that are the same on every platform (SplitMix64).
#pragma once

#include <cstddef>
#include <cstdint>

namespace mutilde {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t word = state_ += 0x9e3779b97f4a7c15U;
    word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
    return word ^ (word >> 31U);
  }
  std::size_t below(std::size_t bound) { return next() % bound; }
  bool percent(std::size_t chance) { return below(100) < chance; }
  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(items.size())];
  }

 private:
  std::uint64_t state_;
};

}  // namespace mutilde
