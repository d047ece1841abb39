#include "commands/commented_options.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace mutilde::commands {
namespace {

// As a shell would cut it, but for backslashes.
std::vector<std::string> words_of(const std::string& line) {
  std::vector<std::string> words;
  char quote = 0;
  bool inside = false;
  for (const char character : line) {
    if (quote == 0 && (character == ';' || character == '#')) break;
    const bool blank = quote == 0 && (character == ' ' || character == '\t');
    if (!std::exchange(inside, !blank) && !blank) words.emplace_back();
    const bool opens =
        quote == 0 && (character == '"' || (character == '\'' && !blank && words.back().empty()));
    if (opens || (quote != 0 && character == quote))
      quote = opens ? character : '\0';
    else if (!blank)
      words.back() += character;
  }
  return words;
}

}  // namespace

Assignments read_commented_options(const Source& source, std::size_t offset) {
  const std::size_t end = std::min(source.text().find('\n', offset), source.text().size());
  const std::vector<std::string> words = words_of(source.slice(offset, end));
  const auto name_in = [](const std::string& word) { return word.substr(2, word.find('=') - 2); };
  const std::vector<std::string> known = texts_of(all_options(), &OptionInfo::name);
  const std::string first = name_in(words[0]);
  if (std::ranges::count(known, first) == 0 &&
      (first.size() < 4 || suggestion(first, known).empty()))
    return {};
  Assignments assignments;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (!word->starts_with("--"))
      throw InputError(
          format("expected an option, but found '{}'; a comment has a space after --", *word));
    const std::string name = name_in(*word);
    std::string value = word->substr(std::min(name.size() + 3, word->size()));
    if (!find_option(name).value.empty() && value.empty() && word + 1 != words.end())
      value = *++word;
    Options().add(name, value);
    assignments.emplace_back(name, value);
  }
  return assignments;
}

std::vector<Warning> commented_options_in(const Tokens& tokens, std::size_t begin,
                                          std::size_t end) {
  std::vector<Warning> warnings;
  for (auto offset = std::ranges::lower_bound(tokens.dashed_words, begin);
       offset != tokens.dashed_words.end() && *offset < end; ++offset) {
    std::vector<std::string> written;
    try {
      for (const auto& [name, value] : read_commented_options(tokens.source, *offset))
        written.push_back(value.empty() ? name : format("{} {}", name, value));
    } catch (const InputError&) {
      continue;
    }
    if (written.empty()) continue;
    warnings.push_back({tokens.dialect == Dialect::Script
                            ? format("this is a comment; as an option it is written `with {}`",
                                     joined(written, ", "))
                            : "this is a comment; an option goes on the command line, outside the "
                              "quotes of the term",
                        tokens.source.place(*offset)});
  }
  return warnings;
}

}  // namespace mutilde::commands
