// Reads input files, and writes others so that an old file is replaced only by a whole new one.
#pragma once

#include <string>

namespace mutilde::cli {

/// "-" is standard input. Throws InputError, or LimitReached if the file is too large.
std::string read_file(const std::string& path);

void write_file(const std::string& path, const std::string& bytes);

/// Throws InputError.
std::string run_graphviz(const std::string& dot, const std::string& kind);

/// A line of the standard input; nothing at its end.
std::string read_some_input();

}  // namespace mutilde::cli
