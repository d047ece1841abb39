// The first-order problems of Tons of Inductive Problems, in Scheme.
#pragma once

#include <array>
#include <optional>
#include <string>

namespace mutilde::bench {

struct Problem {
  std::string definitions;
  std::array<std::string, 2> sides;
  std::string signature;
};

/// From a file's SMT-LIB. Nothing unless it is about integers, lists, pairs and trees alone.
std::optional<Problem> tip_problem(const std::string& text);

}  // namespace mutilde::bench
