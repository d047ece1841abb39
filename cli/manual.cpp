#include "cli/manual.hpp"

#include "base/text.hpp"
#include "commands/commands.hpp"

namespace mutilde::cli {

using namespace commands;

namespace {

constexpr const char* kPurpose =
    "the meaning of untyped programs with control, in finite continuation models";
constexpr const char* kExitCodes =
    "0: done, or yes. 1: no. 2: bad input. 3: undecided, or a limit was reached.";

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '\\')
      escaped += "\\e";
    else if (character == '-')
      escaped += "\\-";
    else if (character == '\'')
      escaped += "\\(aq";
    else
      escaped += character;
  }
  return escaped;
}

std::string flags_of(const Command& command) { return "--" + joined(command.options, " --"); }

}  // namespace

std::string overview() {
  std::vector<std::vector<std::string>> rows;
  for (const Command& command : all_commands())
    rows.push_back(
        {format("{} {}", command.name, command.operand_names()), std::string(command.summary)});
  return format(
      "mutilde: {}\n\nUsage: mutilde COMMAND [OPTIONS]\n\n{}\n"
      "Terms:  \\x y. M   M N   let x = M in N   mu a. [b] M   <M | N :: mu~ x. c>   3   callcc\n"
      "Scheme: add --scheme, as in mutilde normalize '(+ 1 2)' --scheme\n"
      "Files:  -f FILE in place of a term; --load FILE for its definitions; run FILE\n"
      "Try:    mutilde equal 'S K K' I\n"
      "More:   mutilde COMMAND --help, mutilde --version, man mutilde\nExit:   {}\n",
      kPurpose, aligned(rows), kExitCodes);
}

std::string man_page() {
  std::string page = format(
      ".TH MUTILDE 1 \"\" \"mutilde {}\"\n.SH NAME\nmutilde \\- {}\n.SH SYNOPSIS\n.B mutilde\n.I "
      "command\n.RI [ options ]\n",
      MUTILDE_VERSION, kPurpose);
  page += ".SH TERMS\n" +
          roff(
              "\\x y. M is an abstraction, and let x = M in N a binding. mu a. c captures the "
              "continuation, and [a] M or <M | e> is a "
              "command. A context e is a covariable, M :: e or mu~ x. c. A number is a Church "
              "numeral. The prelude defines I, K, S, "
              "Omega, Y, Z, callcc, booleans, arithmetic, pairs and lists.") +
          "\n.SH COMMANDS\n";
  for (const Command& command : all_commands()) {
    page += format(
        ".TP\n\\fB{}\\fR {}\n{}\n.br\nOptions: {}\n.br\nExample: mutilde {}\n", command.name,
        roff(command.operand_names()), roff(command.summary),
        roff(command.own_options.empty() ? "the common ones"
                                         : "--" + joined(split(command.own_options, ' '), " --")),
        roff(command.example));
  }
  page += ".SH OPTIONS\nEvery command takes " +
          roff("--" + joined(split(kCommonOptions, ' '), " --")) + ".\n";
  for (const OptionInfo& option : all_options())
    page += format(".TP\n\\fB\\-\\-{}\\fR {}\n{}\n", roff(option.name), roff(option.value),
                   roff(option.help));
  return page + format(
                    ".SH EXIT STATUS\n{}\n.SH ENVIRONMENT\n.TP\n.B NO_COLOR\nIf set, there is no "
                    "colour.\n.SH FILES\n.TP\n.I ~/.mutilde_history\nThe history of the REPL.\n",
                    kExitCodes);
}

std::string bash_completion() {
  std::string script = "_mutilde() {\n  local words\n  case ${COMP_WORDS[1]} in\n";
  for (const Command& command : all_commands())
    script += format("    {}) words='{} --help' ;;\n", command.name, flags_of(command));
  script += format(
      "  esac\n  [[ $2 == -* ]] || words=\n  case $3 in\n    --calculus | --to) words='{}' ;;\n",
      joined(texts_of(built_in_calculi(), &Calculus::name), " "));
  for (const OptionInfo& option : all_options()) {
    if (option.value.find('|') != std::string_view::npos)
      script +=
          format("    --{}) words='{}' ;;\n", option.name, joined(split(option.value, '|'), " "));
  }
  return script + format(
                      "  esac\n  ((COMP_CWORD == 1)) && words='{} --help --version'\n  mapfile -t "
                      "COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}}\n"
                      "complete -o default -F _mutilde mutilde\n",
                      joined(command_names(), " "));
}

}  // namespace mutilde::cli
