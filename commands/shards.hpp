// The JSON result of `check`. A shard's result is stored and read again by `--merge`, so this is a
// file format: later versions must keep reading it.
#pragma once

#include "checks/report.hpp"
#include "commands/render/json.hpp"

namespace mutilde::cli {

struct CheckResult {
  std::string calculus;
  Model model;
  std::string property;
  Rank rank{};
  Report report{};
  /// For a sweep: an object that tells it from any other, and which part of it this is.
  std::string sweep{};
  std::uint64_t shard = 1;
  std::uint64_t shards = 1;
};

Json to_json(const CheckResult& result);

/// Throws InputError if shards are missing, repeated or from different sweeps.
CheckResult merge_shards(const std::vector<std::string>& paths);

}  // namespace mutilde::cli
