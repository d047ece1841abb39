#include "commands/idle_options.hpp"

#include "base/text.hpp"

namespace mutilde::commands {
namespace {

struct Row {
  std::string_view commands;
  std::string_view options;
  bool are_idle;
  std::string why;
};

std::vector<Row> rows_for(const Request& request) {
  const Options& options = request.options;
  const bool has_data = options.model().has_data();
  const auto with = [&](const char* other, std::string_view commands, std::string_view idle) {
    return Row{commands, idle, options.flag(other), "does nothing with " + option_named(other)};
  };
  const auto without = [&](const char* other, std::string_view commands, std::string_view idle) {
    return Row{commands, idle, !options.flag(other), "needs " + option_named(other)};
  };
  const bool reduces = request.relation == Symbol::Reduces;
  return {
      {"equal below tree assert", "signature aliasing no-jumps", !has_data,
       format("is for programs with data; add {@scheme}")},
      {"denote check", "responses", has_data, "is for the pure models"},
      {"check", "rank", has_data, "is for the pure models"},
      {"equal below tree cps normalize", "latex", has_data, "does not typeset Scheme"},
      {"denote", "rank constants types via", has_data && options.has("has"),
       format("does nothing with {@has}")},
      {"normalize", "via", !has_data, format("is for Scheme; `denote {@via}` has the others")},
      {"denote normalize", "via", has_data && options.text("via") == "cps",
       "takes direct or equations for Scheme; `cps` translates it"},
      with("has", "denote", "types"),
      with("approximants", "denote", "summary"),
      with("emit", "cps", "latex"),
      with("decode", "normalize", "summary latex"),
      without("random", "check", "seed"),
      {"check", "nodes", request.terms.empty(), "needs a term"},
      with("merge", "check", "calculus model property truncated rank responses eta rules"),
      without("calculus", "law rules", "eta rules"),
      {"reduce", "nodes", !options.wants_picture(), format("needs {@graph}")},
      {"reduce", "strategy steps trace measure", options.wants_picture(),
       "does nothing in a picture"},
      with("redexes", "reduce", "strategy steps measure"),
      with("develop", "reduce", "strategy steps measure"),
      with("blc", "translate", "de-bruijn latex"),
      without("intersection", "type", "depth"),
      with("intersection", "type", "calculus"),
      with("embedding", "domain", "list"),
      {"assert", "eta rules strategy steps nodes", !reduces, "is for ->>"},
      {"assert", "signature aliasing no-jumps given", reduces, "is not for ->>"},
  };
}

}  // namespace

void refuse_idle_options(std::string_view command, const Request& request) {
  for (const Row& row : rows_for(request)) {
    if (!row.are_idle || std::ranges::count(split(row.commands, ' '), command) == 0) continue;
    for (const std::string& name : split(row.options, ' ')) {
      if (request.options.is_own(name)) throw InputError(option_named(name) + " " + row.why);
    }
  }
}

}  // namespace mutilde::commands
