// `--` starts a comment, but on the command line it starts an option, and users type it for either.
#pragma once

#include "commands/options.hpp"
#include "syntax/parser.hpp"

namespace mutilde::commands {

using Assignments = std::vector<std::pair<std::string, std::string>>;

/// The comment at this offset, read as options and their values. There are none unless its first
/// word is the name of one, or nearly; then InputError is thrown if the rest does not fit.
Assignments read_commented_options(const Source& source, std::size_t offset);

/// A warning for each comment between the offsets that has nothing but valid options.
std::vector<Warning> commented_options_in(const Tokens& tokens, std::size_t begin, std::size_t end);

}  // namespace mutilde::commands
