// The interactive loop.
#pragma once

#include "commands/render/view.hpp"

namespace mutilde::cli {

/// An error or Ctrl-C ends one statement, and leaves the workspace as it was. On piped input,
/// Ctrl-C ends it all; and with a limit on time or memory, it exits with 3 if anything was
/// undecided.
Exit run_repl(Workspace& workspace);

}  // namespace mutilde::cli
