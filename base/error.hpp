// The two ways in which work stops early: the input is bad, or a limit is reached.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

namespace mutilde {

/// A position in a text. Lines and columns count from 1, and columns count characters.
struct Place {
  std::string file;
  std::size_t line = 1;
  std::size_t column = 1;
  std::string excerpt;    ///< The text around the position.
  std::size_t caret = 0;  ///< How many characters of the excerpt precede the position.
};

class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause, std::optional<Place> where = std::nullopt)
      : std::runtime_error(cause), place(std::move(where)) {}

  std::optional<Place> place;
};

enum class Limit : std::uint8_t {
  Fuel,
  Memory,
  Time,
  Cancelled,
  Size,     ///< The request cannot fit, and is refused before any work is done.
  Endless,  ///< The work is proved never to end, whatever the limits.
};

class LimitReached : public std::runtime_error {
 public:
  LimitReached(Limit which, const std::string& cause) : std::runtime_error(cause), limit(which) {}

  Limit limit;
};

}  // namespace mutilde
