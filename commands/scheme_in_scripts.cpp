#include "commands/scheme_in_scripts.hpp"

#include <algorithm>

#include "commands/term_files.hpp"
#include "scheme/syntax/reader.hpp"

namespace mutilde::commands {
namespace {

constexpr std::size_t kNowhere = std::u32string_view::npos;

class Finder {
 public:
  Finder(const Source& source, bool on, Manner manner)
      : source_(source), text_(source.text()), manner_(manner), on_(on) {}

  std::optional<std::size_t> operator()(std::span<const Token> tokens, std::size_t offset) {
    const std::u32string_view rest = text_.substr(offset);
    const std::string word =
        source_.slice(offset, std::min(text_.find_first_of(U" \t\n;,", offset), text_.size()));
    follow(tokens, word);
    const std::span<const Token> statement = tokens.subspan(start_);
    if (!on_ && !asks_for_scheme(statement.empty() ? offset : statement[0].begin))
      return std::nullopt;
    if (statement.empty() && rest.starts_with(';') && (offset == 0 || text_[offset - 1] == '\n'))
      return end_of_line(offset);
    const bool is_comment = word.starts_with("--") || word.starts_with("{-") ||
                            (word.starts_with('#') && !is_sharp_datum(word, statement.empty()));
    if (rest.starts_with(';') || is_comment || word == "with") return std::nullopt;
    if (!statement.empty())
      return takes_operand(statement) ? std::optional(end_of_operand(offset, word)) : std::nullopt;
    if (!word.starts_with('(') &&
        (manner_ == Manner::Script || std::ranges::count(statement_words(), word) > 0))
      return std::nullopt;
    // After a space, a semicolon starts a comment as it does in Scheme.
    const std::size_t end = end_of_operand(offset, word);
    const std::size_t next = text_.find_first_not_of(U" \t", end);
    return next != kNowhere && next > end && text_[next] == ';' ? end_of_line(next) : end;
  }

 private:
  // Notes where the statement starts, and what the last one did.
  void follow(std::span<const Token> tokens, const std::string& word) {
    const std::span<const Token> statement = tokens.subspan(start_);
    if (statement.empty()) return;
    const Symbol last = statement.back().symbol;
    const bool goes_on =
        word == "with" || word == "==" || word == "!=" || word == "<=" || word == "->>";
    if (last != Symbol::Semicolon &&
        !(last == Symbol::CloseBrace && statement[0].name.text() == "calculus") &&
        (statement.size() > 1 || last != Symbol::Foreign || goes_on))
      return;
    start_ = tokens.size();
    if (statement.size() < 3) return;
    const std::string& second = statement[1].name.text();
    if (statement[0].name.text() == "import" && is_scheme_file(second)) on_ = true;
    if (statement[0].name.text() == "set" && second == "scheme")
      on_ = statement[2].name.text() != "off";
  }

  bool asks_for_scheme(std::size_t begin) {
    if (std::exchange(looked_at_, begin) == begin) return asks_;
    if (begin >= next_mention_ || next_mention_ == 0) next_mention_ = text_.find(U"scheme", begin);
    asks_ = false;
    if (next_mention_ == kNowhere || text_[begin] == '#' || text_.substr(begin, 2) == U"--")
      return false;
    const std::string statement =
        source_.slice(begin, std::min(text_.find(';', begin), text_.size()));
    const std::size_t with = statement.rfind("with ");
    for (const std::string& option : with == std::string::npos
                                         ? std::vector<std::string>()
                                         : split(statement.substr(with + 5), ','))
      asks_ = asks_ || option == "scheme" || option == "scheme on" || option == "calculus scheme";
    return asks_ = asks_ || (manner_ == Manner::Interactive &&
                             statement.find(" --scheme") != std::string::npos);
  }

  [[nodiscard]] bool is_sharp_datum(const std::string& word, bool starts_statement) const {
    return word.size() > 1 && word[1] != '#' &&
           (!starts_statement || manner_ == Manner::Interactive);
  }

  static bool takes_operand(std::span<const Token> statement) {
    const Command* command = find_command(statement[0].name.text());
    if (statement.size() == 1)
      return statement[0].name.text() == "assert" ||
             (command != nullptr && command->most_terms() > 0);
    const Symbol last = statement.back().symbol;
    const bool separates = last == Symbol::Comma || last == Symbol::Same ||
                           last == Symbol::Differs || last == Symbol::Below ||
                           last == Symbol::Reduces;
    return separates && statement.size() <= 3 &&
           statement[statement.size() - 2].symbol == Symbol::Foreign;
  }

  // A comma ends a word here, though not in Scheme.
  [[nodiscard]] std::size_t end_of_operand(std::size_t offset, const std::string& word) const {
    const bool is_word = !word.empty() && word.find_first_of("([\"|\\") == std::string::npos;
    return is_word ? offset + characters(word).size() : scheme::end_of_datum(source_, offset);
  }
  [[nodiscard]] std::size_t end_of_line(std::size_t offset) const {
    return std::min(text_.find('\n', offset), text_.size());
  }

  const Source& source_;
  std::u32string_view text_;
  Manner manner_;
  bool on_;
  std::size_t start_ = 0;
  std::size_t looked_at_ = kNowhere;
  std::size_t next_mention_ = 0;
  bool asks_ = false;
};

}  // namespace

ForeignSyntax scheme_in(const Source& source, bool on, Manner manner) {
  const bool may_have = on || source.text().find(U"scheme") != kNowhere ||
                        std::ranges::any_of(kSchemeSuffixes, [&](std::string_view suffix) {
                          return source.text().find(characters(suffix)) != kNowhere;
                        });
  return may_have ? ForeignSyntax(Finder(source, on, manner)) : nullptr;
}

bool is_unfinished_scheme(const std::string& text) {
  const std::size_t open = text.find('(');
  try {
    if (open != std::string::npos) scheme::end_of_datum(Source("", text.substr(open)), 0);
  } catch (const InputError& error) {
    return std::string_view(error.what()).find("never closed") != std::string_view::npos;
  }
  return false;
}

bool has_statements(const Source& source) {
  const std::vector<std::string> words = statement_words();
  const std::u32string_view text = source.text();
  for (std::size_t line = 0; line < text.size();
       line = std::min(text.find('\n', line), text.size()) + 1) {
    const std::size_t end = std::min(text.find_first_of(U" \t\n=(;", line), text.size());
    const std::size_t next = text.find_first_not_of(U" \t", end);
    if (end > line && next != kNowhere &&
        (text[next] == '=' ||
         (next > end && std::ranges::count(words, source.slice(line, end)) > 0)))
      return true;
  }
  return false;
}

}  // namespace mutilde::commands
