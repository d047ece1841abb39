// One use of a command, and the function that computes the results of each.
#pragma once

#include "calculi/patterns.hpp"
#include "commands/results.hpp"

namespace mutilde::commands {

struct Request {
  const Workspace& workspace;
  Options options;
  std::vector<Input> terms{};
  std::optional<Law> law{};
  std::vector<std::string> words{};  ///< A sort, or the names of files.
  Symbol relation = Symbol::Same;    ///< For an assertion: Same, Differs, Below or Reduces.

  /// The calculus that is named, with the rules that are chosen.
  [[nodiscard]] Calculus named_calculus() const;
  /// The calculus for the term, and the term as that calculus has it.
  [[nodiscard]] std::pair<Calculus, Term> in_calculus(std::size_t operand = 0) const;
  [[nodiscard]] Host& host() const { return *workspace.host; }
  [[nodiscard]] unsigned jobs() const {
    return options.has("jobs") ? static_cast<unsigned>(options.number("jobs", 1)) : host().cores();
  }
};

/// Takes each result. What that refers to lasts only for the call.
using Sink = std::function<void(const Result&)>;

using Run = void(const Request& request, const Sink& sink);

void run_denote(const Request& request, const Sink& sink);
void run_domain(const Request& request, const Sink& sink);
void run_tree(const Request& request, const Sink& sink);
void run_equal(const Request& request, const Sink& sink);
void run_below(const Request& request, const Sink& sink);
void run_law(const Request& request, const Sink& sink);
void run_assertion(const Request& request, const Sink& sink);
void run_verify(const Request& request, const Sink& sink);
void run_cps(const Request& request, const Sink& sink);
void run_normalize(const Request& request, const Sink& sink);
void run_check(const Request& request, const Sink& sink);
void run_reduce(const Request& request, const Sink& sink);
void run_machine(const Request& request, const Sink& sink);
void run_translate(const Request& request, const Sink& sink);
void run_type(const Request& request, const Sink& sink);
void run_principal_type(const Request& request, const Sink& sink);
void run_rules(const Request& request, const Sink& sink);

// In a model with data.
void run_program_denote(const Request& request, const Sink& sink);
void run_program(const Request& request, const Sink& sink);
void run_program_tree(const Request& request, const Sink& sink);
void run_program_cps(const Request& request, const Sink& sink);
Judged relate_programs(const Request& request, Compared::Question question, bool below);

}  // namespace mutilde::commands
