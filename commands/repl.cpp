#include "commands/repl.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "calculi/reduction.hpp"
#include "cli/line_editor.hpp"
#include "cli/terminal.hpp"
#include "commands/script.hpp"

namespace mutilde::cli {
namespace {

const std::vector<std::vector<std::string>>& directives() {
  static const std::vector<std::vector<std::string>> rows{
      {":help", "[COMMAND]", "this page, or the options of a command"},
      {":load", "FILE", "run a script, or run it again"},
      {":model", "[NAME]", "show or set the model"},
      {":rank", "[N]", "show or set the rank"},
      {":calculus", "[NAME]", "show or set the calculus; `default` unsets any of the three"},
      {":step", "TERM", "reduce it by hand: then type the number of a redex, or nothing to stop"},
      {":names", "", "list what has been defined"},
      {":forget", "NAME", "drop a definition"},
      {":quit", "", "leave, as does Ctrl-D"},
  };
  return rows;
}

std::vector<std::string> directive_names() {
  std::vector<std::string> names;
  for (const auto& row : directives()) names.push_back(row[0]);
  return names;
}

class Repl {
 public:
  explicit Repl(Workspace& workspace)
      : workspace_(workspace), editor_([this] { return words(); }) {}

  Exit run() {
    if (editor_.interactive()) write_output("mutilde " MUTILDE_VERSION ". Type :help for help.\n");
    const bool limited = !editor_.interactive() &&
                         (workspace_.settings.has("timeout") || workspace_.settings.has("memory"));
    for (bool more = true; more;) {
      try {
        const std::optional<std::string> line = read_statement();
        workspace_.restart_clock();
        const Budget reading(workspace_.reading_limits());
        more = line && answer(split(*line, '\0')[0]);
      } catch (const std::exception&) {
        undecided_ = reporter().report_failure() == Exit::Undecided || undecided_;
      }
      if (interrupted() && !editor_.interactive()) return Exit::Undecided;
    }
    return limited && undecided_ ? Exit::Undecided : Exit::Done;
  }

 private:
  [[nodiscard]] Reporter reporter() const { return {workspace_.settings, workspace_.definitions}; }

  void say(const std::string& text) const {
    reporter().result([&] { return Json::object({{"text", text}}); }, [&] { return text; });
  }

  [[nodiscard]] std::vector<std::string> words() const {
    std::vector<std::string> all = statement_words();
    for (const auto& more : {directive_names(), model_names(), workspace_.definitions.names()})
      all.insert(all.end(), more.begin(), more.end());

    for (const OptionInfo& option : all_options()) all.emplace_back(option.name);
    for (const Calculus* calculus : workspace_.all_calculi()) all.push_back(calculus->name);
    return all;
  }

  // The declaration of a calculus may run over several lines.
  std::optional<std::string> read_statement() {
    const Budget untimed({kEndlessFuel, workspace_.reading_limits().memory});
    std::optional<std::string> text = editor_.read(
        choices_.empty() ? workspace_.settings.text("model", "cbn") + "> " : "redex> ");
    while (text && text->starts_with("calculus ") &&
           std::ranges::count(*text, '{') > std::ranges::count(*text, '}')) {
      const std::optional<std::string> more = editor_.read("...> ");
      if (!more || interrupted()) break;
      *text += "\n" + *more;
    }
    return text;
  }

  // `help`, `quit` and `exit` need no colon, unless they have been defined.
  [[nodiscard]] std::string with_colon(const std::string& line) const {
    const std::string word = line.substr(0, line.find_first_of(" ;("));
    const std::string rest = line.substr(word.size());
    if (workspace_.definitions.contains(Name(word))) return line;
    if ((word == "quit" || word == "exit") && (rest.empty() || rest == ";" || rest == "()"))
      return ":quit";
    return word == "help" && rest.find('=') == std::string::npos ? ":help " + rest : line;
  }

  bool answer(const std::string& typed) {
    const std::string line = with_colon(typed);
    if (const std::optional<std::uint64_t> number = read_number(line);
        number && !choices_.empty()) {
      if (*number < 1 || *number > choices_.size())
        throw InputError(format("choose a redex from 1 to {}", choices_.size()));
      offer_steps(Term(choices_[*number - 1].term));
      return true;
    }
    choices_.clear();
    if (!line.starts_with(':')) {
      const Exit exit =
          Interpreter(workspace_)
              .run(std::make_shared<const Source>("<repl>", line), Manner::Interactive);
      undecided_ = undecided_ || exit == Exit::Undecided;
      return true;
    }
    const std::size_t space = std::min(line.find(' '), line.size());
    std::string argument = split(line.substr(space), '\0')[0];
    if (argument.ends_with(';')) argument.pop_back();
    std::string name = line.substr(0, space);
    const std::vector<std::string> names = directive_names();
    const auto begins = [&](const std::string& whole) {
      return name.size() > 1 && whole.starts_with(name);
    };
    if (std::ranges::count_if(names, begins) == 1) name = *std::ranges::find_if(names, begins);
    choose("directive", name, names);
    if (name != ":quit") obey(name.substr(1), argument);
    return name != ":quit";
  }

  void obey(const std::string& name, const std::string& argument) {
    if (name == "help") return help(argument);
    if (name == "names") return list_names();
    if (name == "model" || name == "rank" || name == "calculus") return adjust(name, argument);
    if (argument.empty()) throw InputError(format(":{} needs an argument; see :help", name));
    if (name == "load")
      return load(argument.size() > 1 && argument.starts_with('"') && argument.ends_with('"')
                      ? argument.substr(1, argument.size() - 2)
                      : argument);
    if (name == "step") return start_stepping(argument);
    if (workspace_.origins.erase(Name(argument)) == 0)
      throw InputError(format("'{}' has no definition to forget", argument));
    workspace_.definitions.forget(Name(argument));
  }

  void help(const std::string& topic) const {
    std::vector<std::vector<std::string>> rows;
    if (!topic.empty()) {
      const Command& command = all_commands()[choose("command", topic, command_names())];
      for (const std::string& name : split(command.own_options, ' '))
        rows.push_back(
            {format("{} {}", name, find_option(name).value), std::string(find_option(name).help)});
      return say(format("{}\n{} {} with OPTION, ...\n{}", command.summary, command.name,
                        command.operand_names(), aligned(rows)));
    }
    for (const Command& command : all_commands()) {
      if (command.run != nullptr)
        rows.push_back({std::string(command.name), std::string(command.summary)});
    }
    say("Type a term to normalise it, or a statement:\n  twice = \\f x. f (f x)\n  equal twice, 2 "
        "with model cbv\n  Omega <= twice\n`it` is the last term that was a result.\nCommands:\n" +
        aligned(rows) + "Directives:\n" + aligned(directives()));
  }

  void list_names() const {
    std::vector<std::string> names;
    for (const auto& [name, origin] : workspace_.origins) names.push_back(name.text());
    std::ranges::sort(names);
    say(names.empty() ? "nothing is defined beyond the prelude" : joined(names, " "));
  }

  void adjust(const std::string& name, const std::string& value) {
    Options& settings = workspace_.settings;
    if (name == "calculus" && !value.empty() && value != "default")
      find_calculus(value, workspace_.calculi);
    if (value == "default")
      settings.erase(name);
    else if (!value.empty())
      settings.add(name, value);
    say(name + " " + settings.text(name, name == "model" ? "cbn" : "default"));
  }

  // A file that fails changes nothing.
  void load(const std::string& path) {
    Workspace trial = workspace_;
    trial.forget_file(path);
    Interpreter(trial).run_file(path);
    workspace_ = std::move(trial);
  }

  void start_stepping(const std::string& text) {
    const Budget budget(workspace_.settings.limits(workspace_.clock));
    const auto source = std::make_shared<const Source>("<repl>", text);
    const auto parsed = std::make_shared<const Parsed>(
        parse_whole(*source, workspace_.definitions, workspace_.settings.names()));
    Reporter::warn(parsed->warnings);
    const Request request{workspace_, workspace_.settings, {{source, parsed}}};
    auto [calculus, term] = request.in_calculus();
    stepping_in_ = std::move(calculus);
    stepping_from_ = term;
    offer_steps(term);
  }

  void offer_steps(const Term& term) {
    const Budget budget(workspace_.settings.limits(workspace_.clock));
    Reporter out = reporter();
    out.use_names_in(stepping_from_);
    choices_ = reducts(term, stepping_in_);
    std::vector<std::vector<std::string>> rows;
    for (const Reduct& choice : choices_)
      rows.push_back(
          {std::to_string(rows.size() + 1), choice.rule->name, out.show(term, &choice.path)});
    say(rows.empty() ? out.show(term) + "\n-- normal in " + stepping_in_.name
                     : out.show(term) + "\n" + aligned(rows));
  }

  Workspace& workspace_;
  LineEditor editor_;
  Calculus stepping_in_{};
  Term stepping_from_;
  std::vector<Reduct> choices_;
  bool undecided_ = false;
};

}  // namespace

Exit run_repl(Workspace& workspace) {
  const Budget between_statements(Limits::none());
  return Repl(workspace).run();
}

}  // namespace mutilde::cli
