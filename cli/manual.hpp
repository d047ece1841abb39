// The overview, the man page and shell completion, made from the tables of commands and options.
#pragma once

#include <string>

namespace mutilde::cli {

std::string overview();
std::string man_page();
std::string bash_completion();

}  // namespace mutilde::cli
