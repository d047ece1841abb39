// The sizes of lattices, counted without listing them where that can be done, and else bounded.
#pragma once

#include <optional>
#include <string>

#include "domains/domain.hpp"

namespace mutilde {

/// The bounds are decimal up to some 3,900 digits, and beyond that powers such as 2^7232940.
struct Size {
  std::string at_least;
  std::string at_most;
  std::optional<std::string> height;  ///< The length of the longest chain, less one.

  [[nodiscard]] bool exact() const { return at_least == at_most; }
  /// "7,232,940", or "at least 10^35000".
  [[nodiscard]] std::string in_words() const;
};

Size size_of(const Domain& domain, Rank rank);
/// The same with little effort, for a message.
Size estimate_size(const Domain& domain, Rank rank);

/// A decimal number with its digits grouped, or as a power of ten if it is long.
std::string readable_number(const std::string& digits);

}  // namespace mutilde
