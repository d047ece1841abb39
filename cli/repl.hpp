// The interactive loop.
#pragma once

#include "cli/reporter.hpp"

namespace mutilde::cli {

/// An error or Ctrl-C ends one statement, and leaves the workspace as it was.
Exit run_repl(Workspace& workspace);

}  // namespace mutilde::cli
