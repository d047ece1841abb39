#include "syntax/latex_input.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "base/text.hpp"
#include "syntax/printer.hpp"

namespace mutilde {
namespace {

bool among(std::string_view word, const std::string& list) {
  return (" " + list + " ").find(format(" {} ", word)) != std::string::npos;
}

class LatexReader {
 public:
  LatexReader(const Source& source, Dialect dialect, std::span<const Token> tokens)
      : source_(source), dotless_(dialect == Dialect::Lam), tokens_(tokens) {}

  /// Whether the token is a backslash that can only start a command or a space.
  [[nodiscard]] bool is_sign(std::size_t at) const {
    if (!is_backslash(at)) return false;
    const std::string_view command = command_at(at);
    if (command.size() < 2) return is_space(at);
    if (command == "Omega" || command == "Theta") return !binds(at) && !dotless_;
    if (command == "mu" || command == "langle") return !binds_one(at) && !dotless_;
    return is_space(at) || (command == "lambda" && !binds_one(at));
  }

  void read_all(MeteredVector<Token>& out) {
    for (std::size_t begin = 0, end = 0; begin < tokens_.size(); begin = end) {
      bool signs = false;
      bool variable = false;  // `\lambda x. lambda x` binds a variable of that name.
      for (; end < tokens_.size() && (end == begin || !ends_statement(end - 1)); ++end) {
        signs = signs || is_sign(end);
        variable = variable || (tokens_[end].name.text() == "lambda" &&
                                (end == 0 || command_at(end - 1).empty()));
      }
      for (at_ = begin; at_ < end;) read(out, signs && !variable);
    }
  }

 private:
  [[nodiscard]] bool is_backslash(std::size_t at) const {
    return tokens_[at].symbol == Symbol::Lambda && source_.text()[tokens_[at].begin] == '\\';
  }
  [[nodiscard]] bool touches_next(std::size_t at) const {
    return at + 1 < tokens_.size() && tokens_[at].end == tokens_[at + 1].begin;
  }
  [[nodiscard]] bool is_space(std::size_t at) const {
    return is_backslash(at) && touches_next(at) && tokens_[at + 1].end == tokens_[at].end + 1 &&
           std::u32string_view(U",;:!").find(source_.text()[tokens_[at].end]) !=
               std::u32string_view::npos;
  }
  // Whether the backslash is followed by names and a dot, or by just one name and a dot.
  [[nodiscard]] bool binds(std::size_t at) const {
    while (at + 2 < tokens_.size() && tokens_[at + 2].symbol == Symbol::Name) ++at;
    return binds_one(at);
  }
  [[nodiscard]] bool binds_one(std::size_t at) const {
    return at + 2 < tokens_.size() &&
           (tokens_[at + 2].symbol == Symbol::Dot || tokens_[at + 2].symbol == Symbol::Arrow);
  }
  [[nodiscard]] bool ends_statement(std::size_t at) const {
    return tokens_[at].symbol == Symbol::Semicolon && (at == 0 || !is_space(at - 1));
  }
  [[nodiscard]] std::string_view command_at(std::size_t at) const {
    const bool word = is_backslash(at) && touches_next(at) && !tokens_[at + 1].quoted &&
                      tokens_[at + 1].symbol != Symbol::String;
    return word ? std::string_view(tokens_[at + 1].name.text()) : "";
  }

  void put(MeteredVector<Token>& out, Token token) {
    token.starts_line = token.starts_line || std::exchange(new_line_, false);
    Token* last = out.empty() ? nullptr : &out.back();
    if (last != nullptr && last->symbol == Symbol::Tilde && token.symbol == Symbol::Mu) {
      last->symbol = Symbol::MuTilde;
      last->end = token.end;
    } else if (last != nullptr && std::exchange(subscript_, false)) {
      last->name = Name(last->name.text() + token.name.text());
      last->end = token.end;
    } else {
      out.push_back(token);
    }
  }

  void skip(std::size_t count) {
    new_line_ = new_line_ || tokens_[at_].starts_line;
    at_ += count;
  }

  // The braces of a group are dropped. Those of a calculus are followed by `rule`.
  bool read_brace(const MeteredVector<Token>& out) {
    if (tokens_[at_].symbol == Symbol::CloseBrace) return groups_ > 0 && groups_-- > 0;
    if (tokens_[at_].symbol != Symbol::OpenBrace || at_ + 1 == tokens_.size() ||
        tokens_[at_ + 1].name.text() == "rule")
      return false;
    subscript_ = !out.empty() && out.back().name.text().ends_with('_') && touches_next(at_ - 1);
    return ++groups_ > 0;
  }

  bool read_command(MeteredVector<Token>& out) {
    static const std::map<std::string, Symbol> symbols{
        {"lambda", Symbol::Lambda},    {"mu", Symbol::Mu},
        {"tilde", Symbol::Tilde},      {"widetilde", Symbol::Tilde},
        {"langle", Symbol::OpenAngle}, {"rangle", Symbol::CloseAngle},
        {"mid", Symbol::Bar},          {"parallel", Symbol::Bar},
        {"cdot", Symbol::Push},        {"bullet", Symbol::Push},
        {"ldotp", Symbol::Dot}};
    const std::string word(command_at(at_));
    const std::string command = word.substr(0, word.find_first_of("_'0123456789"));
    Token token = tokens_[at_];
    token.end = tokens_[at_ + 1].end;
    if (const auto found = symbols.find(word); found != symbols.end()) {
      token.symbol = found->second;
    } else if (const std::string letter = greek_letter(command); !letter.empty()) {
      token.symbol = Symbol::Name;
      token.name = Name(letter + word.substr(command.size()));
    } else if (among(word,
                     "left right big Big bigl bigr quad qquad mathit mathrm mathsf mathbf mathtt "
                     "text")) {
      skip(2);
      return true;
    } else {
      return false;
    }
    put(out, token);
    at_ += 2;
    return true;
  }

  void read(MeteredVector<Token>& out, bool latex) {
    spend(4);
    if (is_space(at_)) return skip(2);
    if (latex) {
      const char32_t character = source_.text()[tokens_[at_].begin];
      const bool blank = is_backslash(at_) && !touches_next(at_);
      const bool tie =
          tokens_[at_].symbol == Symbol::Other && (character == '~' || character == '$');
      if (blank || tie || read_brace(out)) return skip(1);
      if (!command_at(at_).empty() && read_command(out)) return;
      // The brackets of displayed mathematics, and the double bar.
      if (is_backslash(at_) && touches_next(at_)) {
        const char32_t next = source_.text()[tokens_[at_].end];
        if (next == '[' || next == ']' || next == '(' || next == ')') return skip(2);
        if (next == '|') return skip(1);
      }
    }
    put(out, tokens_[at_++]);
  }

  const Source& source_;
  bool dotless_;  ///< Whether `\mu x` is a λ as it stands.
  std::span<const Token> tokens_;
  std::size_t at_ = 0;
  std::size_t groups_ = 0;
  bool new_line_ = false;
  bool subscript_ = false;
};

}  // namespace

void read_latex(const Source& source, Dialect dialect, MeteredVector<Token>& tokens) {
  LatexReader reader(source, dialect, tokens);
  std::size_t first = 0;
  while (first < tokens.size() &&
         (tokens[first].symbol != Symbol::Lambda || !reader.is_sign(first)))
    ++first;
  if (first == tokens.size()) return;
  MeteredVector<Token> rewritten;
  reader.read_all(rewritten);
  tokens = std::move(rewritten);
}

}  // namespace mutilde
