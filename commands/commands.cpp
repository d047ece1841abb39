#include "commands/commands.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "commands/idle_options.hpp"

namespace mutilde::commands {

const std::vector<Command>& all_commands() {
  using enum Operands;
  static const std::vector<Command> commands{
      {"denote", Term, "What does a term denote?", R"(denote '\x y. y x' --rank 2)",
       "model rank responses via truncated at set set-co value summary types has explain "
       "approximants constants jobs hasse output latex",
       run_denote, run_program_denote},
      {"equal", TwoTerms, "Are two terms equal, and if not, what tells them apart?",
       "equal 'S K K' I", "model signature aliasing no-jumps given explain emit context latex",
       run_equal, run_equal},
      {"below", TwoTerms, "Is one term below another in the model?", "below 'x Omega' 'x y'",
       "model signature aliasing no-jumps given explain emit context latex", run_below, run_below},
      {"verify", File, "Does the evidence of a stored verdict hold?",
       "verify examples/verdicts.json", "", run_verify, run_verify},
      {"tree", Term, "The tree of heads of a term: by name, its Boehm tree", "tree Y",
       "model depth signature graph output latex", run_tree, run_program_tree},
      {"cps", Term, "Translate into continuation-passing style",
       "cps callcc --model cbv --style one-pass", "model style emit decode verify against latex",
       run_cps, run_program_cps},
      {"check", OptionalTerm, "Does each step of reduction keep the meaning?",
       "check --calculus lambda-mu --size 8",
       "calculus model property nodes truncated rank responses eta rules size random seed jobs "
       "shard merge emit graph output",
       run_check, run_check},
      {"law", OptionalLaw, "Does an equation hold for all its instances?",
       R"(law '(\x. ?M[x]) ?N = ?M[?N]' --model cbv)",
       "model calculus eta rules explain emit context latex", run_law},
      {"reduce", Term, "Reduce by single named steps", "reduce 'K I Omega' --trace",
       "calculus model strategy eta rules steps trace redexes graph nodes output develop de-bruijn "
       "measure "
       "latex",
       run_reduce, run_reduce},
      {"normalize", Term, "The normal form, by the fast evaluator",
       "normalize 'times 6 7' --decode numeral", "model via decode summary latex", run_normalize,
       run_program},
      {"machine", Term, "Run an abstract machine", "machine 'K I Omega' --kind krivine --trace",
       "kind model steps trace latex", run_machine},
      {"translate", Term, "Translate into another calculus", "translate callcc --to lambda-bar-mu",
       "to by de-bruijn blc output latex", run_translate},
      {"type", Term, "The principal type, simple or with intersections", "type callcc",
       "calculus derivation intersection model depth latex", run_type},
      {"domain", Sort, "The size and shape of a lattice", "domain K --rank 2 --list",
       "model rank responses list embedding hasse output", run_domain},
      {"rules", None, "The rules of a calculus, or the list of calculi", "rules --calculus lmmt-t",
       "calculus eta rules", run_rules, run_rules},
      {"run", File, "Run a script, or a Scheme program", "run examples/tour.mu",
       "model rank responses calculus jobs scheme", nullptr},
      {"repl", None, "Work interactively", "repl --model cbv",
       "model rank responses calculus jobs scheme", nullptr},
  };
  return commands;
}

std::vector<std::string> command_names() { return texts_of(all_commands(), &Command::name); }

const Command* find_command(std::string_view name) {
  const auto found = std::ranges::find(all_commands(), name, &Command::name);
  return found == all_commands().end() ? nullptr : &*found;
}

std::vector<std::string> Command::option_names() const {
  std::vector<std::string> names = split(
      format("{}{} {}", own_options, most_terms() > 0 ? " file lam scheme" : "", kCommonOptions),
      ' ');
  std::erase(names, "");
  return names;
}

std::string_view Command::operand_names() const {
  constexpr std::array<std::string_view, 7> kNames{"",          "TERM",    "[TERM]", "TERM TERM",
                                                   "['L = R']", "K|C|W|R", "FILE"};
  return kNames[static_cast<std::size_t>(operands)];
}

std::size_t Command::most_terms() const {
  if (operands == Operands::TwoTerms) return 2;
  return operands == Operands::Term || operands == Operands::OptionalTerm ? 1 : 0;
}

Exit perform(const Command* command, const Request& request, Output& out) {
  const Model& model = request.options.model();
  Run* run = run_assertion;
  if (command != nullptr) run = model.has_data() ? command->run_with_data : command->run;
  if (run == nullptr)
    throw InputError(
        format("{} does not work in {}, the model of Scheme", command->name, model.name));
  refuse_idle_options(command != nullptr ? command->name : "assert", request);
  if (request.options.has("output") && run != run_translate)
    picture_format(request.options.text("output"));
  if (!request.terms.empty()) out.view.take_input(request.terms[0]);
  const Budget budget(request.workspace.limits(request.options));
  const std::unique_ptr<Host, void (*)(Host*)> busy(&request.host(),
                                                    [](Host* host) { host->set_busy(false); });
  busy->set_busy(true);
  Exit exit = Exit::Done;
  run(request, [&](const Result& result) { exit = worst(exit, out.write(result)); });
  return exit;
}

}  // namespace mutilde::commands
