// How the run of a program with data ends, by whichever route.
#pragma once

#include "scheme/definition/primitives.hpp"

namespace mutilde::scheme {

struct Outcome {
  enum class Ending : std::uint8_t {
    Value,
    Wrong,
    FreeName,  ///< It needed a name that the program does not define,
    Host,      ///< or something that only a full Scheme has.
  };
  Ending ending = Ending::Value;
  Term value{};  ///< A datum, as a Describer makes it.
  std::string why{};
  std::uint32_t place = 0;
  std::string output{};

  static Outcome of(const Exited& exited) {
    return exited.failure ? Outcome{Ending::Wrong, {}, *exited.failure}
                          : Outcome{Ending::Value, unspecified()};
  }
};

/// What a table needs of a computation.
struct Observation {
  enum class Form : std::uint8_t { Returns, Wrong, Diverges, Undecided };
  struct Procedure {
    std::size_t least;
    std::size_t most;
    std::function<Observation(const Terms&)> call;  ///< On data.
  };
  Form form;
  Term value{};
  std::vector<Procedure> procedures{};  ///< Those in the pairs of the datum, from the left.
  std::string why{};                    ///< It is undecided.
};

}  // namespace mutilde::scheme
