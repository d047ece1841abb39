// A command with its operands as text, as a command line has them.
#pragma once

#include "commands/commands.hpp"

namespace mutilde::commands {

struct Invocation {
  const Command* command = nullptr;
  Options options{};
  std::vector<std::string> operands{};
  bool terms_come_first = false;  ///< An operand was written before the first file.
};

/// Loads the files, gathers the operands, and runs the command on each. For `repl`, the front goes
/// on.
Exit invoke(const Invocation& invocation, Workspace& workspace);

}  // namespace mutilde::commands
