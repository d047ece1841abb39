// A small closed term as a key of three words, with a byte for each node in prefix order.
#pragma once

#include <array>
#include <optional>

#include "base/hash.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {

/// Two terms have the same key just if they are the same. That of no term is all zeros.
struct TermKey {
  std::array<std::uint64_t, 3> words{};

  [[nodiscard]] std::uint64_t hash() const {
    return mix(mix(mix(0, words[0]), words[1]), words[2]);
  }
  bool operator==(const TermKey& other) const {
    return ((words[0] ^ other.words[0]) | (words[1] ^ other.words[1]) |
            (words[2] ^ other.words[2])) == 0;
  }
};

/// The key of `replace_at(root, path, replacement)`, which is not built. There is none if that
/// is too large, or if either term has a free name or a form that the models do not have.
std::optional<TermKey> key_of_replaced(const Term& root, const Path& path, const Term& replacement);

}  // namespace mutilde
