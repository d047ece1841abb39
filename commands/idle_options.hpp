// Refuses the options that a command has, but that would do nothing in this use of it.
#pragma once

#include "commands/request.hpp"

namespace mutilde::commands {

/// Throws InputError. An assertion is the command "assert". Settings are never refused.
void refuse_idle_options(std::string_view command, const Request& request);

}  // namespace mutilde::commands
