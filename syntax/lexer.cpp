#include "syntax/lexer.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "base/text.hpp"
#include "syntax/hints.hpp"
#include "syntax/latex_input.hpp"

namespace mutilde {
namespace {

struct Spelling {
  std::u32string_view text;
  Symbol symbol;
};

// A spelling stands before any other that begins it.
constexpr auto kSpellings = std::to_array<Spelling>({
    {U"(", Symbol::Open},          {U")", Symbol::Close},
    {U"\\", Symbol::Lambda},       {U".", Symbol::Dot},
    {U";", Symbol::Semicolon},     {U"λ", Symbol::Lambda},
    {U"μ\u0303", Symbol::MuTilde}, {U"μ~", Symbol::MuTilde},
    {U"~μ", Symbol::MuTilde},      {U"μ", Symbol::Mu},
    {U"->>", Symbol::Reduces},     {U"↠", Symbol::Reduces},
    {U"->", Symbol::Arrow},        {U"→", Symbol::Arrow},
    {U"<=", Symbol::Below},        {U"⊑", Symbol::Below},
    {U"≤", Symbol::Below},         {U"<", Symbol::OpenAngle},
    {U">", Symbol::CloseAngle},    {U"[", Symbol::OpenSquare},
    {U"]", Symbol::CloseSquare},   {U"{", Symbol::OpenBrace},
    {U"}", Symbol::CloseBrace},    {U"||", Symbol::Bar},
    {U"|", Symbol::Bar},           {U"‖", Symbol::Bar},
    {U"∥", Symbol::Bar},           {U"::", Symbol::Push},
    {U"·", Symbol::Push},          {U"∷", Symbol::Push},
    {U":", Symbol::Colon},         {U",", Symbol::Comma},
    {U"==", Symbol::Same},         {U"=>", Symbol::Rewrites},
    {U"⇒", Symbol::Rewrites},      {U"=", Symbol::Equals},
    {U"!=", Symbol::Differs},      {U"≠", Symbol::Differs},
    {U"/", Symbol::Slash},         {U"^", Symbol::Shift},
    {U"↑", Symbol::Shift},         {U"⇑", Symbol::Lift},
    {U"∘", Symbol::Compose},
});

std::optional<Symbol> keyword(std::string_view word, Dialect dialect) {
  if (word == "let") return Symbol::Let;
  if (word == "in") return Symbol::In;
  if (dialect == Dialect::Lam) return std::nullopt;
  if (word == "mu") return Symbol::Mu;
  if (word == "mutilde") return Symbol::MuTilde;
  if (word == "catch") return Symbol::Catch;
  if (word == "throw") return Symbol::Throw;
  if (word == "with" && dialect == Dialect::Script) return Symbol::With;
  return std::nullopt;
}

bool is_digit(char32_t character) { return character >= '0' && character <= '9'; }
bool starts_name(char32_t character) {
  return (is_letter(character) && character != U'λ' && character != U'μ') || character == '_';
}

class Scanner {
 public:
  Scanner(const Source& source, Dialect dialect, Names names)
      : letters(names == Names::Letters),
        source_(source),
        text_(source.text()),
        dialect_(dialect) {}

  Token scan() {
    Token token{
        Symbol::End, skip_blanks(), letters, look() == '`', static_cast<std::uint32_t>(at_), 0, 0,
        {}};
    if (foreign_end_) {
      token.symbol = Symbol::Foreign;
      at_ = *std::exchange(foreign_end_, std::nullopt);
    } else if (at_ < text_.size()) {
      token.symbol = read(token.name);
    }
    token.end = static_cast<std::uint32_t>(at_);
    return token;
  }

  bool letters;
  std::vector<std::uint32_t> dashed_words;
  std::function<std::optional<std::size_t>(std::size_t)> foreign;

 private:
  [[nodiscard]] char32_t look(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? plain_form(text_[at_ + ahead]) : 0;
  }

  bool take(std::u32string_view spelling) {
    for (std::size_t i = 0; i < spelling.size(); ++i) {
      if (look(i) != spelling[i]) return false;
    }
    at_ += spelling.size();
    return true;
  }

  // Returns whether a line ended.
  [[gnu::always_inline]] bool skip_blanks() {
    bool new_line = false;
    for (;; spend(1)) {
      const char32_t character = look();
      if (character == ' ' || character == '\n' || is_invisible(character)) {
        new_line = new_line || character == '\n';
        ++at_;
        continue;
      }
      if (foreign && at_ < text_.size() && (foreign_end_ = foreign(at_))) return new_line;
      if (character == '#' || (character == '-' && look(1) == '-')) {
        if (character == '-' && is_letter(look(2)))
          dashed_words.push_back(static_cast<std::uint32_t>(at_));
        at_ = std::min(text_.find('\n', at_), text_.size());
      } else if (character == '{' && look(1) == '-') {
        new_line = skip_block_comment() || new_line;
      } else {
        return new_line;
      }
    }
  }

  bool skip_block_comment() {
    const std::size_t start = at_;
    std::size_t depth = 0;
    do {
      spend(1);
      if (at_ >= text_.size()) source_.fail(start, "this comment is never closed with -}");
      if (take(U"{-"))
        ++depth;
      else if (take(U"-}"))
        --depth;
      else
        ++at_;
    } while (depth > 0);
    return text_.substr(start, at_ - start).find('\n') != std::u32string_view::npos;
  }

  std::string read_word() {
    std::string word;
    bool is_ascii = true;
    for (;; ++at_, spend(1)) {
      const char32_t character = look();
      if (character == U'″' || character == U'‴')
        word.append(character == U'″' ? 2 : 3, '\'');
      else if (continues_name(character) && !(letters && (character == U'λ' || character == U'μ')))
        append_utf8(word, character);
      else
        break;
      is_ascii = is_ascii && character < 0x80;
    }
    std::size_t gap = 0;
    while (is_invisible(look(gap))) ++gap;
    if (gap > 0 && continues_name(look(gap))) {
      source_.fail(at_, format("the invisible character U+{:04X} may join these names or part "
                               "them; delete it, or type a space",
                               std::uint32_t{look()}));
    }
    if (is_ascii) return word;
    std::u32string whole = characters(word);
    compose_accents(whole);  // A plain form may take an accent that the typographic one could not.
    return utf8(whole);
  }

  // Within double quotes, two of them stand for one.
  Name read_quoted() {
    const std::size_t start = at_;
    const char32_t quote = look();
    std::string text;
    for (++at_; look() != quote || (quote == '"' && look(1) == quote); ++at_, spend(1)) {
      if (look() < ' ') source_.fail(start, "this quotation is never closed");
      append_utf8(text, text_[at_]);
      if (look() == quote) ++at_;
    }
    ++at_;
    if (quote == '`' && text.empty()) source_.fail(start, "a name cannot be empty");
    return Name(text);
  }

  Symbol read(Name& name) {
    const char32_t character = look();
    if (character == '"' || character == '`') {
      name = read_quoted();
      return character == '"' ? Symbol::String : Symbol::Name;
    }
    if (character == '?' && starts_name(look(1))) {
      ++at_;
      name = Name(read_word());
      return Symbol::Meta;
    }
    if (starts_name(character) || is_digit(character)) {
      const std::string word = read_word();
      name = Name(word);
      const std::optional<Symbol> reserved = keyword(word, dialect_);
      if (reserved == Symbol::Mu && take(U"~")) return Symbol::MuTilde;
      if (reserved) return *reserved;
      return is_digit(character) && dialect_ != Dialect::Lam ? Symbol::Number : Symbol::Name;
    }
    if (character == '~' && !continues_name(look(3)) && take(U"~mu")) return Symbol::MuTilde;
    for (const Spelling& spelling : kSpellings) {
      if (spelling.text[0] == character && take(spelling.text)) return spelling.symbol;
    }
    ++at_;
    return Symbol::Other;
  }

  const Source& source_;
  std::u32string_view text_;
  Dialect dialect_;
  std::size_t at_ = 0;
  std::optional<std::size_t> foreign_end_;
};

// What the statement that ends the list says of `letters`, if it is `set letters …`.
std::optional<bool> letters_setting(const MeteredVector<Token>& tokens) {
  const auto is_word = [&](std::size_t back, std::string_view word) {
    return back <= tokens.size() && tokens[tokens.size() - back].name.text() == word;
  };
  const std::size_t length = is_word(1, "on") || is_word(1, "off") ? 3 : 2;
  if (!is_word(length, "set") || !is_word(length - 1, "letters")) return std::nullopt;
  const Symbol before =
      length < tokens.size() ? tokens[tokens.size() - length - 1].symbol : Symbol::Semicolon;
  if (before != Symbol::Semicolon && before != Symbol::CloseBrace) return std::nullopt;
  return !is_word(1, "off");
}

std::string describe_character(char32_t character) {
  std::string text;
  if (character > ' ' && character != 0x7F) append_utf8(text, character);
  if (character == U'–' || character == U'—')
    return format("the dash '{}'; a comment starts with two hyphens", text);

  if (character > ' ' && character < 0x7F) return format("'{}'", text);
  return format("the character U+{:04X}{}", std::uint32_t{character},
                text.empty() ? "" : " '" + text + "'");
}

}  // namespace

Tokens::Tokens(const Source& text, Dialect language, Names names, const ForeignSyntax& foreign)
    : source(text), dialect(language) {
  Scanner scanner(source, dialect, names);
  if (foreign) scanner.foreign = [&](std::size_t offset) { return foreign(tokens_, offset); };
  for (Token token = scanner.scan(); token.symbol != Symbol::End; token = scanner.scan()) {
    spend(4);
    if (token.symbol == Symbol::Semicolon && dialect == Dialect::Script)
      scanner.letters = letters_setting(tokens_).value_or(scanner.letters);
    tokens_.push_back(token);
  }
  dashed_words = std::move(scanner.dashed_words);
  read_latex(source, dialect, tokens_);
  std::vector<std::size_t> open;
  for (limit = 0; limit < tokens_.size(); ++limit) {
    if (tokens_[limit].symbol == Symbol::Open) open.push_back(limit);
    if (tokens_[limit].symbol == Symbol::Close && !open.empty()) {
      tokens_[open.back()].partner = static_cast<std::uint32_t>(limit);
      open.pop_back();
    }
  }
  const std::uint32_t last = tokens_.empty() ? 0 : tokens_.back().end;
  end_ = {Symbol::End, true, false, false, last, last, 0, {}};
}

const Token& Tokens::expect(Symbol symbol, std::string_view wanted) {
  if (!at(symbol)) fail_expecting(wanted);
  return next();
}

void Tokens::fail_expecting(std::string_view wanted) const {
  const Token& token = peek();
  std::string found =
      format("'{}'", source.slice(token.begin, std::min(token.end, token.begin + 40)));
  if (token.symbol == Symbol::End) found = "the end of the input";
  if (token.symbol == Symbol::Other) found = describe_character(source.text()[token.begin]);
  const std::string hint = hint_at(*this);
  source.fail(token.begin, format("expected {}, but found {}{}{}", wanted, found,
                                  hint.empty() ? "" : "; ", hint));
}

bool is_plain_name(std::string_view text) {
  const std::u32string word = characters(text);
  return !word.empty() && starts_name(word[0]) && !keyword(text, Dialect::Script) &&
         std::all_of(word.begin(), word.end(),
                     [](char32_t c) { return continues_name(c) && plain_form(c) == c; });
}

std::string as_written(Name name) {
  return is_plain_name(name.text()) ? name.text() : '`' + name.text() + '`';
}

std::vector<Name> letters_of(Name word) {
  std::vector<Name> letters;
  std::string letter;
  for (const char32_t character : characters(word.text())) {
    const bool subscript = letter.size() > 1 && letter.ends_with('_');
    if (!letter.empty() && is_letter(character) && !subscript)
      letters.emplace_back(std::exchange(letter, {}));
    append_utf8(letter, character);
  }
  letters.emplace_back(letter);
  return letters;
}

}  // namespace mutilde
