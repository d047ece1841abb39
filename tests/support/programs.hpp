// Random Scheme programs that end.
#pragma once

#include <string>

#include "base/random.hpp"

namespace mutilde {

/// Each call is written (@ f x …), so that a Scheme can be told to evaluate its parts from the
/// left.
struct RandomProgram {
  std::string definitions;  ///< The last is `main`, of two integers and a list of integers.
  std::string expression;   ///< A call of `main`.
};

/// With `All`, a program may use any form and primitive (uses.hpp).
enum class Effects : std::uint8_t { None, Some, All };
RandomProgram random_scheme(Random& random, Effects effects);
/// A template of uses.hpp, with small constants for its parts.
std::string with_plain_parts(const std::string& pattern, Random& random);
std::string without_marks(std::string text);
/// With one number, operator or variable changed.
std::string mutant_of(const std::string& text, Random& random);

}  // namespace mutilde
