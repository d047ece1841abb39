// Sets of small numbers, packed into words.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace mutilde {

using Word = std::uint64_t;
using Bits = std::vector<Word>;
using BitsView = std::span<const Word>;

constexpr std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }
inline bool test_bit(BitsView bits, std::size_t at) {
  return ((bits[at / 64] >> (at % 64)) & 1U) != 0;
}
inline void flip_bit(std::span<Word> bits, std::size_t at) {
  bits[at / 64] ^= Word{1} << (at % 64);
}

inline bool is_subset(BitsView part, BitsView whole) {
  for (std::size_t i = 0; i < part.size(); ++i) {
    if ((part[i] & ~whole[i]) != 0) return false;
  }
  return true;
}

inline std::size_t count_bits(BitsView bits) {
  std::size_t count = 0;
  for (const Word word : bits) count += static_cast<std::size_t>(std::popcount(word));
  return count;
}

template <class Visit>
void for_each_bit(BitsView bits, Visit visit) {
  for (std::size_t i = 0; i < bits.size(); ++i) {
    for (Word word = bits[i]; word != 0; word &= word - 1)
      visit(64 * i + static_cast<std::size_t>(std::countr_zero(word)));
  }
}

}  // namespace mutilde
