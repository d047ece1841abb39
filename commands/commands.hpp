// The commands, described once for the command line, scripts and the REPL.
#pragma once

#include "calculi/patterns.hpp"
#include "commands/render/view.hpp"

namespace mutilde::cli {

/// One use of a command.
struct Request {
  const Workspace& workspace;
  Options options;
  std::vector<Input> terms{};
  std::optional<Law> law{};
  std::vector<std::string> words{};  ///< A sort, or the names of files.

  /// The calculus that is named, with the rules that are chosen.
  [[nodiscard]] Calculus named_calculus() const;
  /// The calculus for the term, and the term as that calculus has it.
  [[nodiscard]] std::pair<Calculus, Term> in_calculus() const;
};

enum class Operands : std::uint8_t {
  None,
  Term,
  OptionalTerm,
  TwoTerms,
  OptionalLaw,
  Sort,
  Script
};

struct Command {
  std::string_view name;
  Operands operands;
  std::string_view summary;
  std::string_view example;
  std::string_view own_options;
  Exit (*run)(const Request&, Reporter&);  ///< Null for `run` and `repl`, which are not statements.

  [[nodiscard]] std::vector<std::string> options() const;
  [[nodiscard]] std::string_view operand_names() const;
  [[nodiscard]] std::size_t most_terms() const;
};

const std::vector<Command>& all_commands();
std::vector<std::string> command_names();
const Command* find_command(std::string_view name);

/// Runs a command within the limits of its options.
Exit perform(const Command& command, const Request& request, Reporter& out);

Exit run_denote(const Request& request, Reporter& out);
Exit run_domain(const Request& request, Reporter& out);
Exit run_equal(const Request& request, Reporter& out);
Exit run_below(const Request& request, Reporter& out);
Exit run_law(const Request& request, Reporter& out);
Exit run_tree(const Request& request, Reporter& out);
Exit run_cps(const Request& request, Reporter& out);
Exit run_normalize(const Request& request, Reporter& out);
Exit run_check(const Request& request, Reporter& out);
Exit run_reduce(const Request& request, Reporter& out);
Exit run_machine(const Request& request, Reporter& out);
Exit run_translate(const Request& request, Reporter& out);
Exit run_type(const Request& request, Reporter& out);
Exit run_rules(const Request& request, Reporter& out);

}  // namespace mutilde::cli
