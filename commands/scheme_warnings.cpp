#include "commands/scheme_warnings.hpp"

#include "base/text.hpp"
#include "commands/term_files.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::commands {
namespace {

// The first place where the name stands as a word, in the latest source that has it.
std::optional<Place> place_of(Name name, const scheme::Program& program) {
  const std::u32string word = characters(name.text());
  for (auto entry = program.sources.rbegin(); entry != program.sources.rend(); ++entry) {
    const std::u32string_view text = entry->first->text();
    const auto is_gap = [&](std::size_t at) {
      return at >= text.size() ||
             std::u32string_view(U" \t\r\n()[],").find(text[at]) != std::u32string_view::npos;
    };
    for (std::size_t at = text.find(word); at != std::u32string_view::npos;
         at = text.find(word, at + 1)) {
      if (is_gap(at - 1) && is_gap(at + word.size())) return entry->first->place(at);
    }
  }
  return std::nullopt;
}

std::string hint_for(const std::string& name, const scheme::Program& known) {
  static const std::map<std::string, const char*> dialect{
      {"nil", "'()"}, {"null", "'()"}, {"empty", "'()"}, {"true", "#t"}, {"false", "#f"}};
  if (dialect.contains(name)) return format("; standard Scheme writes {}", dialect.at(name));
  if (looks_like_a_file(name)) return format("; to read a file, write -f {}", shell_word(name));
  std::vector<std::string> names;
  for (const scheme::Form& form : known.forms) {
    if (form.name) names.push_back(form.name.text());
  }
  if (std::string own = suggestion(name, names); !own.empty() || name.size() < 4) return own;
  names.clear();
  for (const scheme::Primitive& row : scheme::primitives()) {
    if (!row.is_hidden()) names.push_back(row.name);
  }
  return suggestion(name, names);
}

}  // namespace

std::vector<Warning> rebindings_in(const scheme::Program& program, std::size_t first) {
  std::unordered_map<Name, std::uint32_t> later;
  for (const scheme::Form& form : std::span(program.forms).subspan(first)) {
    if (form.name && form.place != 0) later.emplace(form.name, form.place);
  }
  std::vector<Warning> warnings;
  for (std::size_t at = later.empty() ? 0 : first; at-- > 0;) {
    const scheme::Form& form = program.forms[at];
    const auto again = later.extract(form.name);
    const std::optional<Place> before = again ? program.place(form.place) : std::nullopt;
    const std::optional<Place> now = before ? program.place(again.mapped()) : std::nullopt;
    if (now && now->file != before->file && now->file != "<repl>")
      warnings.push_back({format("this replaces the definition of '{}' at {}:{}:{}",
                                 form.name.text(), before->file, before->line, before->column),
                          *now});
  }
  std::ranges::reverse(warnings);
  return warnings;
}

std::vector<Warning> undefined_names_in(const scheme::Program& program,
                                        const scheme::Program& known,
                                        std::string_view consequence) {
  constexpr std::size_t kMost = 8;
  std::vector<Warning> warnings;
  std::unordered_set<Name> passed = program.defined;
  for (const scheme::Form& form : program.forms) {
    for (const Name name : free_names({form.term}).variables) {
      if (warnings.size() == kMost || !passed.insert(name).second) continue;
      const std::size_t length = characters(name.text()).size();
      const std::string hint = length > 1 ? hint_for(name.text(), known) : "";
      const std::optional<Place> place =
          form.name || length > 2 || !hint.empty() ? place_of(name, program) : std::nullopt;
      if (place)
        warnings.push_back(
            {format("'{}' is not defined{}{}", name.text(), consequence, hint), *place});
    }
  }
  return warnings;
}

}  // namespace mutilde::commands
