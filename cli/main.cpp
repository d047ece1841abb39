// The program: gathers the operands of a command, and runs it on each of them.
#include <algorithm>

#include "base/text.hpp"
#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/terminal.hpp"
#include "commands/commented_options.hpp"
#include "commands/repl.hpp"
#include "commands/script.hpp"
#include "commands/term_files.hpp"

namespace mutilde::cli {
namespace {

// Those that bear on how a term is read.
std::string reading_options(const Options& options) {
  std::string text;
  for (const std::string& path : options.all("load")) text += " --load " + shell_word(path);
  for (const std::string flag : {"letters", "no-prelude"})
    text += options.flag(flag) ? " --" + flag : "";
  return text;
}

// For each operand, in the order in which they were written, its terms.
std::vector<std::vector<Input>> gather_terms(const Arguments& arguments,
                                             const Workspace& workspace) {
  const Command& command = *arguments.command;
  const std::vector<std::string>& files = arguments.options.all("file");
  const std::size_t given = files.size() + arguments.operands.size();
  if (given > command.most_terms() ||
      (given < command.most_terms() && command.operands != Operands::OptionalTerm)) {
    throw InputError(format("{} takes {}, but was given {}{}; for example: mutilde {}",
                            command.name, counted(command.most_terms(), "term"), given,
                            given > command.most_terms() ? " (put each term in quotes)" : "",
                            command.example));
  }
  std::vector<std::vector<Input>> lists;
  lists.reserve(given);
  for (const std::string& path : files)
    lists.push_back(terms_in(open_source(path), workspace, arguments.options.flag("lam")));
  for (const std::string& text : arguments.operands) {
    const auto source = std::make_shared<const Source>(
        given == 2 ? format("<term {}>", lists.size() + 1) : "<term>", text);
    lists.push_back(terms_in(source, workspace));
    lists.back()[0].operand = shell_word(text) + reading_options(arguments.options);
  }
  if (arguments.terms_come_first) std::ranges::reverse(lists);
  if (files.size() == 2 && lists[0].size() != lists[1].size()) {
    throw InputError(format("{} has {} and {} has {}, so they cannot be paired", files[0],
                            counted(lists[0].size(), "term"), files[1], lists[1].size()));
  }
  return lists;
}

Exit run_on_terms(const Arguments& arguments, Workspace& workspace, Request request,
                  const Reporter& out) {
  const std::vector<std::vector<Input>> lists = gather_terms(arguments, request.workspace);
  std::size_t count = 1;
  for (const std::vector<Input>& list : lists) count = std::max(count, list.size());
  if (count > 1 && request.options.has("output"))
    throw InputError("--output takes one result, but the file has several terms");
  Exit exit = Exit::Done;
  for (std::size_t turn = 0; turn < count && !interrupted(); ++turn) {
    request.terms.clear();
    for (const std::vector<Input>& list : lists)
      request.terms.push_back(list[std::min(turn, list.size() - 1)]);
    Reporter own = out;
    try {
      exit = worst(exit, perform(*arguments.command, request, own));
    } catch (const LimitReached&) {
      exit = worst(exit, out.report_failure());
    }
    workspace.restart_clock();
  }
  return interrupted() ? worst(exit, Exit::Undecided) : exit;
}

Exit run_command(const Arguments& arguments) {
  const Command& command = *arguments.command;
  Workspace workspace(arguments.options);
  const Budget reading(workspace.reading_limits());
  for (const std::string& path : arguments.options.all("load")) Interpreter(workspace).load(path);
  Reporter out(arguments.options, workspace.definitions);
  Request request{workspace, arguments.options};
  if (command.most_terms() > 0 && !arguments.options.flag("merge"))
    return run_on_terms(arguments, workspace, std::move(request), out);

  request.words = arguments.operands;
  const std::size_t wanted = command.operands == Operands::None ? 0 : 1;
  const bool optional = command.operands == Operands::OptionalLaw && request.words.empty();
  if (request.words.size() != wanted && !optional && command.most_terms() == 0) {
    throw InputError(format("{} takes {}; for example: mutilde {}", command.name,
                            wanted == 0 ? "no operand" : command.operand_names(), command.example));
  }
  if (const std::string suffix =
          command.operands == Operands::Script ? suffix_of(request.words[0]) : "";
      (suffix == ".lam" || suffix.starts_with(".blc")) &&
      is_foreign(*open_source(request.words[0])))
    throw InputError(
        format("{0} has terms and no statements; try: mutilde normalize -f {0}", request.words[0]));
  if (command.run == nullptr)
    return command.operands == Operands::Script ? Interpreter(workspace).run_file(request.words[0])
                                                : run_repl(workspace);
  if (command.operands == Operands::OptionalLaw && !optional) {
    if (request.options.has("calculus"))
      throw InputError("law takes an equation or --calculus, not both");
    const Source source("<law>", request.words[0]);
    Tokens tokens(source, Dialect::Term, arguments.options.names());
    request.law = parse_law(tokens, workspace.definitions);
    Reporter::warn(request.law->warnings);
    Reporter::warn(commented_options_in(tokens, 0, SIZE_MAX));
    tokens.expect(Symbol::End, "the end of the law");
  }
  return perform(command, request, out);
}

Exit run(const std::vector<std::string>& words) {
  try {
    const Arguments arguments = parse_arguments(words);
    if (arguments.command != nullptr) return run_command(arguments);
    write_output(arguments.reply);
    return Exit::Done;
  } catch (const std::exception&) {
    Options options;
    if (std::ranges::count(words, "--json") > 0) options.add("json");
    const Definitions none;
    return Reporter(options, none).report_failure();
  }
}

}  // namespace
}  // namespace mutilde::cli

int main(int count, char** words) {
  mutilde::cli::take_over_signals();
  return static_cast<int>(mutilde::cli::run({words + 1, words + count}));
}
