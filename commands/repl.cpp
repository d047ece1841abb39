#include "commands/repl.hpp"

#include "commands/scheme_in_scripts.hpp"
#include "commands/script.hpp"
#include "commands/term_files.hpp"

namespace mutilde::commands {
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
  return texts_of(directives(), [](const auto& row) { return row[0]; });
}

}  // namespace

void Repl::say(const std::string& text) const {
  Output(workspace_, workspace_.settings).write(text, Json::object({{"text", text}}));
}

std::string Repl::prompt() const {
  const Options& settings = workspace_.settings;
  if (!choices_.empty()) return "redex> ";
  return (settings.has("model") ? settings.text("model") : settings.model().name) + "> ";
}

bool Repl::is_unfinished(const std::string& text) const {
  if (text.starts_with("calculus "))
    return std::ranges::count(text, '{') > std::ranges::count(text, '}');
  return workspace_.settings.reads_scheme() && is_unfinished_scheme(text);
}

std::vector<std::string> Repl::words() const {
  std::vector<std::string> all = statement_words();
  for (const auto& more : {directive_names(), model_names(), workspace_.definitions.names()})
    all.insert(all.end(), more.begin(), more.end());

  for (const OptionInfo& option : all_options()) all.emplace_back(option.name);
  for (const Name name : workspace_.program.defined) all.push_back(name.text());
  for (const Calculus* calculus : workspace_.all_calculi()) all.push_back(calculus->name);
  return all;
}

// `help`, `quit` and `exit` need no colon, unless they have been defined.
std::string Repl::with_colon(const std::string& line) const {
  const std::string word = line.substr(0, line.find_first_of(" ;("));
  const std::string rest = line.substr(word.size());
  if (workspace_.definitions.contains(Name(word))) return line;
  if ((word == "quit" || word == "exit") && (rest.empty() || rest == ";" || rest == "()"))
    return ":quit";
  return word == "help" && rest.find('=') == std::string::npos ? ":help " + rest : line;
}

bool Repl::answer(const std::string& typed) {
  const std::string line = with_colon(typed);
  if (const std::optional<std::uint64_t> number = read_number(line); number && !choices_.empty()) {
    if (*number < 1 || *number > choices_.size())
      throw InputError(format("choose a redex from 1 to {}", choices_.size()));
    offer_steps(Term(choices_[static_cast<std::size_t>(*number - 1)].term));
    return true;
  }
  choices_.clear();
  if (!line.starts_with(':')) {
    const Exit exit = ScriptRunner(workspace_)
                          .run(std::make_shared<const Source>("<repl>", line), Manner::Interactive);
    undecided = undecided || exit == Exit::Undecided;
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

void Repl::obey(const std::string& name, const std::string& argument) {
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

void Repl::help(const std::string& topic) const {
  std::vector<std::vector<std::string>> rows;
  if (!topic.empty()) {
    const Command& command = all_commands()[choose("command", topic, command_names())];
    for (const std::string& name :
         split(command.own_options.empty() ? "fuel" : command.own_options, ' '))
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

void Repl::list_names() const {
  std::vector<std::string> names;
  for (const auto& [name, origin] : workspace_.origins) names.push_back(name.text());
  for (const Name name : workspace_.program.defined) names.push_back(name.text());
  std::ranges::sort(names);
  say(names.empty() ? "nothing is defined beyond the prelude" : joined(names, " "));
}

void Repl::adjust(const std::string& name, const std::string& value) {
  Options settings = workspace_.settings;
  if (name == "calculus" && !value.empty() && value != "default")
    find_calculus(value, workspace_.calculi);
  if (value == "default")
    settings.erase(name);
  else if (!value.empty())
    settings.add(name, value);
  const std::string model = settings.model().name;  // It throws if the settings do not agree.
  workspace_.settings = settings;
  say(name + " " + settings.text(name, name == "model" ? model : "default"));
}

// A file that fails changes nothing.
void Repl::load(const std::string& path) {
  Workspace trial = workspace_;
  trial.forget_file(path);
  ScriptRunner(trial).run_file(path);
  workspace_ = std::move(trial);
}

void Repl::start_stepping(const std::string& text) {
  const Budget budget(workspace_.limits(workspace_.settings));
  const auto source = std::make_shared<const Source>("<repl>", text);
  const Request request{
      workspace_, workspace_.settings, {operand_in(source, workspace_, workspace_.settings)}};
  stepping_input_ = request.terms[0];
  auto [calculus, term] = request.in_calculus();
  stepping_in_ = std::move(calculus);
  stepping_from_ = term;
  offer_steps(term);
}

void Repl::offer_steps(const Term& term) {
  const Budget budget(workspace_.limits(workspace_.settings));
  View plain(workspace_, workspace_.settings);
  plain.take_input(stepping_input_);
  choices_ = reducts(term, stepping_in_);
  say(to_text(Offered{stepping_in_, stepping_from_, term, choices_}, plain));
}

}  // namespace mutilde::commands
