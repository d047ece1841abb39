// Reads the statements of scripts and of the REPL. Nothing here runs them.
#pragma once

#include <variant>

#include "commands/commands.hpp"

namespace mutilde::cli {

/// Several, if they are mutually recursive.
struct Definition {
  std::vector<std::pair<Token, Input>> names;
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
  std::vector<Warning> warnings{};
};

enum class Manner : std::uint8_t {
  Script,
  /// The last `;` is optional, a term on its own is normalised, an equation is asserted, options
  /// may be written as on the command line, and a name may be defined again.
  Interactive,
};

Statement parse_statement(Tokens& tokens, const std::shared_ptr<const Source>& source,
                          const Workspace& workspace, Manner manner);
std::vector<std::string> statement_words();
/// The options that an assertion takes.
std::vector<std::string> assertion_options();

}  // namespace mutilde::cli
