// Joins the stored results of the parts of a sweep. Later versions must keep reading each format.
#pragma once

#include "commands/results.hpp"

namespace mutilde::commands {

inline constexpr std::uint64_t kShardFormat = 1;

/// Throws InputError if shards are missing, repeated or from different sweeps.
Checked merge_shards(Host& host, const std::vector<std::string>& paths);

}  // namespace mutilde::commands
