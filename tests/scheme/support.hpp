// What the tests of programs with data share.
#pragma once

#include "scheme/machine/run.hpp"
#include "scheme/syntax/writer.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/test.hpp"

namespace mutilde::scheme {

inline Term linked(const std::string& text) { return link(read_program(text)); }

/// What it prints, and then its value or how it stops.
inline std::string shown(const scheme::Outcome& outcome) {
  return outcome.output +
         (outcome.value
              ? write_datum(outcome.value)
              : std::array{"", "wrong", "free", "host"}[static_cast<std::size_t>(outcome.ending)]);
}
inline std::string ran(const std::string& text) { return shown(runtime::run(read_program(text))); }

}  // namespace mutilde::scheme
