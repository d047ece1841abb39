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

// For names that courses use, and that the library lacks.
const char* dialect_with(const std::string& name) {
  if (name.starts_with("sllgen:") || name.starts_with("eopl:")) return "EOPL's";
  for (const auto& [owner, names] :
       {std::pair{"MIT Scheme's",
                  "user-initial-environment system-global-environment the-environment "
                  "generate-uninterned-symbol string-search-all string-pad-left char->digit "
                  "digit->char list-search-positive del-assq bit-and within-continuation "
                  "2d-put! 2d-get parallel-execute make-serializer"},
        {"SICP's", "amb get put get-coercion put-coercion"},
        {"of SICP's picture language", "paint einstein make-vect segments->painter"},
        {"Racket's",
         "gensym curry shuffle string-contains? string-replace "
         "regexp-match "
         "trace time set-add hash-for-each hash-map stream-cons pretty-print "
         "bitwise-and bitwise-ior bitwise-xor arithmetic-shift test-suite run-tests"}}) {
    if (std::ranges::count(split(names, ' '), name) > 0) return owner;
  }
  return nullptr;
}

std::string hint_for(const std::string& name, const scheme::Program& known) {
  if (const char* owner = dialect_with(name))
    return format("; it is {}, and mutilde lacks it", owner);
  if (scheme::primitive("%racket-" + name) || scheme::shorthand_for("%racket-" + name) != nullptr)
    return "; it is Racket's, and is there after #lang racket";
  if (looks_like_a_file(name)) return format("; to read a file, write -f {}", shell_word(name));
  std::vector<std::string> names;
  for (const scheme::Form& form : known.forms) {
    if (form.name) names.push_back(form.name.text());
  }
  if (std::string own = suggestion(name, names); !own.empty() || name.size() < 4) return own;
  names = scheme::shorthand_names();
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
      const std::size_t stem = name.text().rfind("::");
      const Name word(name.text().substr(stem == std::string::npos ? 0 : stem + 2));
      const std::string hint = length > 1 ? hint_for(word.text(), known) : "";
      const std::optional<Place> place =
          form.name || length > 2 || !hint.empty() ? place_of(word, program) : std::nullopt;
      if (place)
        warnings.push_back(
            {format("'{}' is not defined{}{}", word.text(), consequence, hint), *place});
    }
  }
  return warnings;
}

}  // namespace mutilde::commands
