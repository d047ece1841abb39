// The program.
#include "cli/arguments.hpp"
#include "cli/line_editor.hpp"
#include "cli/terminal.hpp"
#include "commands/repl.hpp"

namespace mutilde::cli {
namespace {

using commands::Exit;

std::optional<std::string> read_statement(LineEditor& editor, const commands::Repl& repl) {
  std::optional<std::string> text = editor.read(repl.prompt());
  while (text && repl.is_unfinished(*text)) {
    const std::optional<std::string> more = editor.read("...> ");
    if (!more || interrupted()) break;
    *text += "\n" + *more;
  }
  return text;
}

// An error or Ctrl-C ends one statement. On piped input, Ctrl-C ends them all.
Exit converse(commands::Workspace& workspace) {
  commands::Repl repl(workspace);
  LineEditor editor([&] { return repl.words(); });
  if (editor.interactive()) write_output("mutilde " MUTILDE_VERSION ". Type :help for help.\n");
  const bool limited = !editor.interactive() &&
                       (workspace.settings.has("timeout") || workspace.settings.has("memory"));
  for (bool more = true; more;) {
    try {
      std::optional<Budget> reading(std::in_place,
                                    Limits{kEndlessFuel, workspace.reading_limits().memory});
      const std::optional<std::string> line = read_statement(editor, repl);
      workspace.restart_clock();
      reading.emplace(workspace.reading_limits());
      more = line && repl.answer(split(*line, '\0')[0]);
    } catch (const std::exception&) {
      if (commands::Output(workspace, workspace.settings).report_failure() == Exit::Undecided)
        repl.undecided = true;
    }
    if (interrupted() && !editor.interactive()) return Exit::Undecided;
  }
  return limited && repl.undecided ? Exit::Undecided : Exit::Done;
}

Exit run(const std::vector<std::string>& words) {
  const Budget whole(Limits::none());
  Terminal host;
  try {
    const Arguments arguments = parse_arguments(words);
    if (arguments.command == nullptr) {
      write_output(arguments.reply);
      return Exit::Done;
    }
    commands::Workspace workspace(host, arguments.options);
    const Exit exit = invoke(arguments, workspace);
    return arguments.command->name == "repl" ? converse(workspace) : exit;
  } catch (const std::exception&) {
    commands::Options options;
    if (std::ranges::count(words, "--json") > 0) options.add("json");
    return commands::Output(commands::Workspace(host, options), options).report_failure();
  }
}

}  // namespace
}  // namespace mutilde::cli

int main(int count, char** words) {
  mutilde::cli::take_over_signals();
  return static_cast<int>(mutilde::cli::run({words + 1, words + count}));
}
