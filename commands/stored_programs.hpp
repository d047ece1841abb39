// Stored verdicts on programs with data: their claims and evidence, read and checked.
#pragma once

#include "commands/stored.hpp"

namespace mutilde::commands {

/// Returns what was checked. Throws kernel::Rejection, InputError or LimitReached.
const char* check_programs(const Stored& json, std::uint64_t format, bool below, bool holds,
                           Solver* solver);

}  // namespace mutilde::commands
