// Reads the command line.
#pragma once

#include "commands/commands.hpp"

namespace mutilde::cli {

struct Arguments {
  const Command* command = nullptr;  ///< Null if `reply` is all that was asked for.
  Options options{};
  std::vector<std::string> operands{};
  bool terms_come_first = false;  ///< An operand was written before the first -f.
  std::string reply{};
};

/// Throws InputError.
Arguments parse_arguments(std::vector<std::string> words);

}  // namespace mutilde::cli
