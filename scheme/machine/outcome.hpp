// How a run of the fast evaluator for programs with data ends.
#pragma once

#include "syntax/term.hpp"

namespace mutilde::runtime {

struct Outcome {
  enum class Ending : std::uint8_t {
    Value,
    Wrong,
    FreeName,  ///< It needed a name that the program does not define,
    Host,      ///< or something that only a full Scheme has.
  };
  Ending ending = Ending::Value;
  Term value{};  ///< A datum, with `kept_procedure` for each procedure.
  std::string why{};
  std::uint32_t place = 0;
  std::string output{};
};

enum class Collection : std::uint8_t { WhenNeeded, Always };

}  // namespace mutilde::runtime
