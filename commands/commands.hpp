// The commands, described once for the command line, scripts and the REPL.
#pragma once

#include "commands/output.hpp"
#include "commands/request.hpp"

namespace mutilde::commands {

enum class Operands : std::uint8_t { None, Term, OptionalTerm, TwoTerms, OptionalLaw, Sort, File };

struct Command {
  std::string_view name;
  Operands operands;
  std::string_view summary;
  std::string_view example;
  std::string_view own_options;
  Run* run;                      ///< Null for `run` and `repl`, which are not statements.
  Run* run_with_data = nullptr;  ///< In such a model, if it works there.
  std::vector<std::string> options = option_names();

  [[nodiscard]] std::vector<std::string> option_names() const;
  [[nodiscard]] std::string_view operand_names() const;
  [[nodiscard]] std::size_t most_terms() const;
};

const std::vector<Command>& all_commands();
std::vector<std::string> command_names();
const Command* find_command(std::string_view name);

/// Computes the results within the limits of the options, and writes them. With no command, it is
/// an assertion.
Exit perform(const Command* command, const Request& request, Output& out);

}  // namespace mutilde::commands
