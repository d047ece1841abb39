// Cuts a source into tokens. The ASCII and Unicode spellings of a symbol give the same token.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "base/blocks.hpp"
#include "base/source.hpp"
#include "syntax/name.hpp"

namespace mutilde {

enum class Dialect : std::uint8_t {
  Term,
  Script,  ///< `with` is a keyword.
  Lam,     ///< Only `let` and `in` are keywords, and digits are names.
};

/// How names are told apart. In a script, `set letters on;` and `off` change it for the rest.
enum class Names : std::uint8_t {
  Words,
  Letters,  ///< As in textbooks: `λxy.yx`.
};

enum class Symbol : std::uint8_t {
  Name,
  Number,
  Meta,
  String,
  Foreign,  ///< A stretch in another syntax.
  Lambda,
  Mu,
  MuTilde,
  Let,
  In,
  Catch,
  Throw,
  With,
  Dot,
  Arrow,
  Open,
  Close,
  OpenAngle,
  CloseAngle,
  OpenSquare,
  CloseSquare,
  OpenBrace,
  CloseBrace,
  Bar,
  Push,
  Comma,
  Colon,
  Semicolon,
  Equals,
  Same,
  Differs,
  Below,
  Reduces,
  Rewrites,
  Slash,
  Shift,
  Lift,
  Compose,
  Tilde,  ///< LaTeX's, until its μ comes.
  Other,
  End,
};

struct Token {
  Symbol symbol;
  bool starts_line;
  bool letters;  ///< It stands where each letter is a name. The parser takes a word apart.
  bool quoted;
  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t partner;  ///< For `(`, the number of the token that closes it, or 0.
  Name name;              ///< The text of a name, number, metavariable or string.
};

/// Is given the tokens so far and an offset with no blank. If a stretch in another syntax starts
/// there, it returns the offset of its end.
using ForeignSyntax =
    std::function<std::optional<std::size_t>(std::span<const Token>, std::size_t)>;

/// The tokens of a source, with a cursor.
class Tokens {
 public:
  Tokens(const Source& source, Dialect dialect, Names names = Names::Words,
         const ForeignSyntax& foreign = {});

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return position + ahead < limit ? tokens_[position + ahead] : end_;
  }
  [[nodiscard]] bool at(Symbol symbol, std::size_t ahead = 0) const {
    return peek(ahead).symbol == symbol;
  }
  [[nodiscard]] bool at_word(std::string_view word) const {
    return at(Symbol::Name) && peek().name.text() == word;
  }
  const Token& next() { return position < limit ? tokens_[position++] : end_; }
  bool accept(Symbol symbol) { return at(symbol) && next().symbol == symbol; }
  /// `wanted` completes "expected …".
  const Token& expect(Symbol symbol, std::string_view wanted);
  [[noreturn]] void fail_expecting(std::string_view wanted) const;
  [[nodiscard]] const Token& previous() const { return tokens_[position - 1]; }
  /// The token with this number, counted from the start.
  [[nodiscard]] const Token& operator[](std::size_t number) const {
    return number < limit ? tokens_[number] : end_;
  }

  const Source& source;
  const Dialect dialect;
  std::size_t position = 0;
  std::size_t limit = 0;  ///< The tokens from here on are hidden.
  /// Where the comments start that have a letter right after `--`, as an option would.
  std::vector<std::uint32_t> dashed_words;

 private:
  MeteredVector<Token> tokens_;
  Token end_{};
};

/// Whether the text reads as one name in every dialect but Lam. Other names need backquotes.
bool is_plain_name(std::string_view text);
/// The name as it must be typed.
std::string as_written(Name name);
/// Each letter of a word, with its digits and primes.
std::vector<Name> letters_of(Name word);

}  // namespace mutilde
