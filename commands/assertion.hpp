// `assert`
#pragma once

#include "commands/commands.hpp"

namespace mutilde::cli {

/// The relation is Same, Differs, Below or Reduces. An assertion that is not decided does not hold.
Exit run_assertion(Symbol relation, const Request& request, Reporter& out);

}  // namespace mutilde::cli
