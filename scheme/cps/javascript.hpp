// Writes a Scheme program as JavaScript that needs nothing else, by way of CPS.
#pragma once

#include "scheme/cps/translate.hpp"

namespace mutilde::scheme {

/// `prologue` may define properties of `globalThis` for the program's free names, with the names of
/// the runtime that are listed.
std::string emit_javascript(const Program& program, CpsStyle style,
                            const std::string& prologue = {},
                            const std::vector<std::string>& prologue_needs = {});

}  // namespace mutilde::scheme
