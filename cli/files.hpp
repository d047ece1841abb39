// Reads input files, and writes others so that an old file is replaced only by a whole new one.
#pragma once

#include <string>

namespace mutilde::cli {

/// "-" is standard input. Throws InputError, or LimitReached if the file is too large.
std::string read_file(const std::string& path);

void write_file(const std::string& path, const std::string& bytes);

/// In lower case, with its dot.
std::string suffix_of(const std::string& path);
/// Throws InputError unless the suffix is that of DOT, SVG or PNG.
void require_picture_name(const std::string& path);
void write_picture(const std::string& path, const std::string& dot);

}  // namespace mutilde::cli
