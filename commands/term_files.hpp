// Files that hold terms and no statements: `.lam`, `.blc`, `.blc8`, or one term in the usual
// syntax.
#pragma once

#include "commands/workspace.hpp"

namespace mutilde::commands {

/// Reads a file, and says so if its encoding had to be guessed. Packed bits are written out.
std::shared_ptr<const Source> open_source(Host& host, const std::string& path,
                                          bool as_scheme = false);

inline constexpr std::array<std::string_view, 5> kSchemeSuffixes{".scm", ".ss", ".sld", ".sls",
                                                                 ".rkt"};
bool is_scheme_file(const std::string& path);
/// Whether a word that was given as a term was more likely meant as the name of a file.
bool looks_like_a_file(const std::string& word);
/// A text that was typed as one operand, in the syntax that the options say.
Input operand_in(const std::shared_ptr<const Source>& source, const Workspace& workspace,
                 const Options& options);

/// Whether its name and its start show it to be the file of another tool.
bool is_foreign(const Source& source);

/// Reports the warnings. With `lam`, it is a `.lam` file whatever its name.
std::vector<Input> terms_in(const std::shared_ptr<const Source>& source, const Workspace& workspace,
                            bool lam = false);

/// Defines the stem of the file's name as its one term.
void define_stem(const std::shared_ptr<const Source>& source, Workspace& workspace);

/// The path of a file that another names.
std::string beside(Host& host, const std::string& file, const std::string& relative);
scheme::Files files_of(Host& host);

}  // namespace mutilde::commands
