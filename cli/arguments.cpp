#include "cli/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "base/text.hpp"
#include "cli/manual.hpp"

namespace mutilde::cli {

using namespace commands;

namespace {

// Options may stand before the command, so the values that they take are passed over.
std::size_t position_of_command(const std::vector<std::string>& words) {
  std::size_t at = 0;
  for (; at < words.size() && words[at].starts_with('-'); ++at) {
    const auto takes_value = [&](const OptionInfo& option) {
      return !option.value.empty() &&
             words[at].substr(std::min<std::size_t>(2, words[at].size())) == option.name;
    };
    if (words[at] == "-f" || std::ranges::any_of(all_options(), takes_value)) ++at;
  }
  return at;
}

std::optional<std::string> reply_without_command(const std::vector<std::string>& words) {
  const auto asked = [&](const char* word) { return std::ranges::count(words, word) > 0; };
  if (asked("--version") || asked("-V")) return "mutilde " MUTILDE_VERSION "\n";
  if (asked("--man-page")) return man_page();
  if (asked("--bash-completion")) return bash_completion();
  if (asked("--help") || asked("-h")) return overview();
  return std::nullopt;
}

// Only the command that was named is described to CLI11, which keeps the start short.
void read_options(const Command& command, std::vector<std::string> words, Arguments& arguments) {
  CLI::App app(std::string(command.summary), format("mutilde {}", command.name));
  app.footer(format("Example:\n  mutilde {}", command.example));
  app.allow_extras();
  app.get_formatter()->column_width(28);
  const std::vector<std::string>& names = command.options;
  std::vector<CLI::Option*> parsed;
  for (const std::string& name : names) {
    const OptionInfo& option = find_option(name);
    const std::string flag = name == "file" ? "-f,--file" : "--" + name;
    parsed.push_back(option.value.empty()
                         ? app.add_flag(flag)->disable_flag_override()
                         : app.add_option(flag)->type_name(std::string(option.value)));
    parsed.back()->description(std::string(option.help))->take_all();
  }
  const std::vector<std::string> written = words;
  std::ranges::reverse(words);
  try {
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    arguments.reply = app.help();
    const std::size_t usage = arguments.reply.find("[OPTIONS]");
    arguments.reply.insert(
        usage, command.operands == Operands::None ? "" : format("{} ", command.operand_names()));
    return;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  bool options_ended = false;
  for (const std::string& word : app.remaining()) {
    if (word == "--" && !std::exchange(options_ended, true)) continue;
    if (!options_ended && word.size() > 1 && word[0] == '-' &&
        word.find('\n') == std::string::npos) {
      const std::string name = word.substr(0, word.find('='));
      std::vector<std::string> flags = split("--" + joined(names, " --"), ' ');
      throw InputError(
          format("{} has no option '{}'{}", command.name, name, suggestion(name, flags)));
    }
    arguments.operands.push_back(word);
  }
  for (std::size_t at = 0; at < names.size(); ++at) {
    for (const std::string& value : parsed[at]->results())
      arguments.options.add(names[at], find_option(names[at]).value.empty() ? "" : value);
  }
  const auto file = std::ranges::find_if(written, [](const std::string& word) {
    return word.starts_with("-f") || word.starts_with("--file");
  });
  arguments.terms_come_first = !arguments.operands.empty() && file != written.end() &&
                               std::ranges::find(written, arguments.operands[0]) < file;
  arguments.command = &command;
}

}  // namespace

Arguments parse_arguments(std::vector<std::string> words) {
  if (!words.empty() && words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const std::size_t at = position_of_command(words);
  if (at >= words.size()) {
    if (std::optional<std::string> reply = reply_without_command(words))
      return {{}, std::move(*reply)};
    throw InputError("a command is needed\n\n" + overview());
  }
  const Command& command = all_commands()[choose("command", words[at], command_names())];
  words.erase(words.begin() + static_cast<std::ptrdiff_t>(at));
  Arguments arguments;
  read_options(command, std::move(words), arguments);
  return arguments;
}

}  // namespace mutilde::cli
