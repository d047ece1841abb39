// Reads the statements of scripts and of the REPL. Nothing here runs them.
#pragma once

#include <variant>

#include "commands/commands.hpp"

namespace mutilde::commands {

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
/// Definitions in Scheme, or an expression that is run for its effect.
struct SchemeText {};

/// A command with its operands, or with none an assertion, and the options that were written.
struct Use {
  const Command* command;
  Request request;
  bool is_bare = false;  ///< Just a term, typed into the REPL.
};

struct Statement {
  std::size_t begin;
  std::size_t end;
  std::variant<Definition, Import, Setting, Declaration, SchemeText, Use> content;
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
const std::vector<std::string>& assertion_options();

}  // namespace mutilde::commands
