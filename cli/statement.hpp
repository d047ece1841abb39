// Reads the statements of scripts and of the REPL. Nothing here runs them.
#pragma once

#include <variant>

#include "cli/commands.hpp"

namespace mutilde::cli {

struct Definition {
  Token name;
  Input term;
};
struct Import {
  std::string path;
};
struct Setting {
  std::string name;
  std::string value;
};
struct Declaration {
  Calculus calculus;
};
/// A command, with its operands and the options that were written.
struct Use {
  const Command* command;
  Options options{};
  std::vector<Input> terms{};
  std::optional<Law> law{};
  std::vector<std::string> words{};
};
struct Assertion {
  Symbol relation;  ///< Same, Differs, Below or Reduces.
  std::vector<Input> terms;
  Options options;
};

struct Statement {
  std::size_t begin;
  std::size_t end;
  std::variant<Definition, Import, Setting, Declaration, Use, Assertion> content;
};

enum class Manner : std::uint8_t {
  Script,
  Interactive,  ///< The last `;` is optional, and a term on its own is normalised.
};

Statement parse_statement(Tokens& tokens, const std::shared_ptr<const Source>& source,
                          const Workspace& workspace, Manner manner);
std::vector<std::string> statement_words();
/// The options that an assertion takes.
std::vector<std::string> assertion_options();

}  // namespace mutilde::cli
