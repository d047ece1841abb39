// Reads the command line.
#pragma once

#include "commands/invocation.hpp"

namespace mutilde::cli {

struct Arguments : commands::Invocation {
  std::string reply{};  ///< If there is no command, all that was asked for.
};

/// Throws InputError.
Arguments parse_arguments(std::vector<std::string> words);

}  // namespace mutilde::cli
