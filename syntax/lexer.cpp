#include "syntax/lexer.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "base/text.hpp"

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
  Scanner(const Source& source, Dialect dialect)
      : source_(source), text_(source.text()), dialect_(dialect) {}

  Token scan() {
    Token token{Symbol::End, skip_blanks(), static_cast<std::uint32_t>(at_), 0, 0, {}};
    if (at_ < text_.size()) token.symbol = read(token.name);
    token.end = static_cast<std::uint32_t>(at_);
    return token;
  }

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
  bool skip_blanks() {
    bool new_line = false;
    for (;;) {
      const char32_t character = look();
      if (character == ' ' || character == '\n' || is_invisible(character)) {
        new_line = new_line || character == '\n';
        ++at_;
      } else if (character == '#' || (character == '-' && look(1) == '-')) {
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
    for (;; ++at_) {
      const char32_t character = look();
      if (character == U'″')
        word += "''";
      else if (character == U'‴')
        word += "'''";
      else if (continues_name(character))
        append_utf8(word, character);
      else
        break;
    }
    std::size_t gap = 0;
    while (is_invisible(look(gap))) ++gap;
    if (gap > 0 && continues_name(look(gap))) {
      source_.fail(at_, format("the invisible character U+{:04X} may join these names or part "
                               "them; delete it, or type a space",
                               std::uint32_t{look()}));
    }
    return word;
  }

  Name read_quoted() {
    const std::size_t start = at_;
    const char32_t quote = look();
    for (++at_; look() != quote; ++at_) {
      if (look() < ' ') source_.fail(start, "this quotation is never closed");
    }
    ++at_;
    if (quote == '`' && at_ == start + 2) source_.fail(start, "a name cannot be empty");
    return Name(source_.slice(start + 1, at_ - 1));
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
};

std::string describe_character(char32_t character) {
  std::string text;
  if (character > ' ' && character != 0x7F) append_utf8(text, character);
  if (character == U'–' || character == U'—')
    return format("the dash '{}'; a comment starts with two hyphens", text);
  if (character == '?') return "'?'; a character may have been lost when the text was saved";
  if (character > ' ' && character < 0x7F) return format("'{}'", text);
  return format("the character U+{:04X}{}", std::uint32_t{character},
                text.empty() ? "" : " '" + text + "'");
}

}  // namespace

Tokens::Tokens(const Source& text, Dialect language) : source(text), dialect(language) {
  Scanner scanner(source, dialect);
  std::vector<std::size_t> open;
  for (Token token = scanner.scan(); token.symbol != Symbol::End; token = scanner.scan()) {
    spend(4);
    if (token.symbol == Symbol::Open) open.push_back(tokens_.size());
    if (token.symbol == Symbol::Close && !open.empty()) {
      tokens_[open.back()].partner = static_cast<std::uint32_t>(tokens_.size());
      open.pop_back();
    }
    tokens_.push_back(token);
  }
  limit = tokens_.size();
  const std::uint32_t last = tokens_.empty() ? 0 : tokens_.back().end;
  end_ = {Symbol::End, true, last, last, 0, {}};
}

const Token& Tokens::next() {
  const Token& token = peek();
  if (position < limit) ++position;
  return token;
}

bool Tokens::accept(Symbol symbol) {
  if (!at(symbol)) return false;
  next();
  return true;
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
  source.fail(token.begin, format("expected {}, but found {}", wanted, found));
}

bool is_plain_name(std::string_view text) {
  const std::u32string word = characters(text);
  return !word.empty() && starts_name(word[0]) && !keyword(text, Dialect::Script) &&
         std::all_of(word.begin(), word.end(),
                     [](char32_t c) { return continues_name(c) && plain_form(c) == c; });
}

}  // namespace mutilde
