#include "commands/invocation.hpp"

#include "commands/commented_options.hpp"
#include "commands/script.hpp"
#include "commands/term_files.hpp"

namespace mutilde::commands {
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
std::vector<std::vector<Input>> gather_terms(const Invocation& invocation,
                                             const Workspace& workspace) {
  const Command& command = *invocation.command;
  const std::vector<std::string>& files = invocation.options.all("file");
  const std::size_t given = files.size() + invocation.operands.size();
  if (given > command.most_terms() ||
      (given < command.most_terms() && command.operands != Operands::OptionalTerm)) {
    throw InputError(format("{} takes {}, but was given {}{}; for example: mutilde {}",
                            command.name, counted(command.most_terms(), "term"), given,
                            given > command.most_terms() ? " (put each term in quotes)" : "",
                            command.example));
  }
  std::vector<std::vector<Input>> lists;
  lists.reserve(given);
  const bool in_scheme = workspace.settings.reads_scheme();
  for (const std::string& path : files) {
    const auto source = open_source(*workspace.host, path, in_scheme);
    const bool lam = invocation.options.flag("lam");
    lists.push_back(in_scheme && !lam && !is_foreign(*source)
                        ? std::vector{workspace.scheme_input(source)}
                        : terms_in(source, workspace, lam));
    if (lists.back().empty() || !lists.back()[0].program) continue;
    lists.back()[0].is_file = true;
    warn(*workspace.host, lists.back()[0].parsed->warnings);
  }
  for (const std::string& text : invocation.operands) {
    const auto source = std::make_shared<const Source>(
        given == 2 ? format("<term {}>", lists.size() + 1) : "<term>", text,
        in_scheme ? Source::Spelling::AsWritten : Source::Spelling::Tidied);
    lists.push_back({operand_in(source, workspace, workspace.settings)});
    lists.back()[0].operand = shell_word(text) + reading_options(invocation.options);
  }
  if (invocation.terms_come_first) std::ranges::reverse(lists);
  if (files.size() == 2 && lists[0].size() != lists[1].size()) {
    throw InputError(format("{} has {} and {} has {}, so they cannot be paired", files[0],
                            counted(lists[0].size(), "term"), files[1], lists[1].size()));
  }
  return lists;
}

Exit run_on_terms(const Invocation& invocation, Workspace& workspace, Request request) {
  const std::vector<std::vector<Input>> lists = gather_terms(invocation, request.workspace);
  std::size_t count = 1;
  for (const std::vector<Input>& list : lists) count = std::max(count, list.size());
  if (count > 1 && request.options.has("output"))
    throw InputError(format("{@output} takes one result, but the file has several terms"));
  Exit exit = Exit::Done;
  for (std::size_t turn = 0; turn < count && !workspace.host->interrupted(); ++turn) {
    request.terms.clear();
    for (const std::vector<Input>& list : lists)
      request.terms.push_back(list[std::min(turn, list.size() - 1)]);
    Output out(workspace, request.options);
    try {
      exit = worst(exit, perform(invocation.command, request, out));
    } catch (const LimitReached&) {
      exit = worst(exit, out.report_failure());
    }
    workspace.restart_clock();
  }
  return workspace.host->interrupted() ? worst(exit, Exit::Undecided) : exit;
}

}  // namespace

Exit invoke(const Invocation& invocation, Workspace& workspace) {
  const Command& command = *invocation.command;
  const Budget reading(workspace.reading_limits());
  for (const std::string& path : invocation.options.all("load")) ScriptRunner(workspace).load(path);
  Request request{workspace, invocation.options};
  const bool has_scheme = !workspace.scheme_texts.empty() ||
                          std::ranges::any_of(invocation.options.all("file"), is_scheme_file);
  if (has_scheme && (command.most_terms() > 0 || command.run == nullptr)) {
    request.options.add("scheme");
    workspace.settings.add("scheme");
  }
  if (command.most_terms() > 0 && !invocation.options.flag("merge"))
    return run_on_terms(invocation, workspace, std::move(request));

  request.words = invocation.operands;
  const std::size_t wanted = command.operands == Operands::None ? 0 : 1;
  const bool optional = command.operands == Operands::OptionalLaw && request.words.empty();
  if (request.words.size() != wanted && !optional && command.most_terms() == 0) {
    throw InputError(format("{} takes {}; for example: mutilde {}", command.name,
                            wanted == 0 ? "no operand" : command.operand_names(), command.example));
  }
  if (const std::string suffix = command.name == "run" ? suffix_of(request.words[0]) : "";
      (suffix == ".lam" || suffix.starts_with(".blc")) &&
      is_foreign(*open_source(*workspace.host, request.words[0])))
    throw InputError(
        format("{0} has terms and no statements; try: mutilde normalize -f {0}", request.words[0]));
  if (command.name == "repl") static_cast<void>(request.options.model());
  if (command.name == "run" && is_scheme_file(request.words[0])) {
    request.options.add("scheme");
    static_cast<void>(request.options.model());
    request.options.exclude("scheme", "rank responses");
  }
  if (command.run == nullptr)
    return command.name == "run" ? ScriptRunner(workspace).run_file(request.words[0]) : Exit::Done;
  if (command.operands == Operands::OptionalLaw && !optional) {
    if (request.options.has("calculus"))
      throw InputError(format("law takes an equation or {@calculus}, not both"));
    const Source source("<law>", request.words[0]);
    Tokens tokens(source, Dialect::Term, invocation.options.names());
    request.law = parse_law(tokens, workspace.definitions);
    warn(*workspace.host, request.law->warnings);
    warn(*workspace.host, commented_options_in(tokens, 0, SIZE_MAX));
    tokens.expect(Symbol::End, "the end of the law");
  }
  Output out(workspace, request.options);
  return perform(&command, request, out);
}

}  // namespace mutilde::commands
