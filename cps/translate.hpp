// The four translations into continuation-passing style, by name and by value.
#pragma once

#include <string>
#include <vector>

#include "base/passing.hpp"
#include "syntax/term.hpp"

namespace mutilde {

enum class CpsStyle : std::uint8_t {
  Model,  ///< What the model reads off: with pairs by name, and Plotkin's by value.
  Plotkin,
  Fischer,  ///< Functions take their continuation first.
  OnePass,  ///< Danvy–Filinski: no administrative redexes.
};

struct Translation {
  /// For a term, a function of its continuation. For a command, an answer.
  Term program;
  /// Each free covariable of the source, with the free variable that stands for it.
  std::vector<std::pair<Name, Name>> covariables;
};

Translation to_cps(const Term& term, Passing passing, CpsStyle style);

/// Exchanges the two arguments of every function and call in the output of Fischer's style.
Term with_arguments_exchanged(const Term& program);

}  // namespace mutilde
