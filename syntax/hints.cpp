#include "syntax/hints.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace mutilde {
namespace {

constexpr const char* kFunction = R"(a function is written \x. x or λx. x)";
constexpr const char* kDefinition = "a definition is written `id = \\x. x;`, in a script";

class Hints {
 public:
  explicit Hints(const Tokens& tokens) : tokens_(tokens), here_(tokens.peek()) {}

  [[nodiscard]] std::string find() const {
    for (const auto rule : {&Hints::for_binder, &Hints::for_definition, &Hints::for_sign}) {
      if (std::string hint = (this->*rule)(); !hint.empty()) return hint;
    }
    return "";
  }

 private:
  [[nodiscard]] const Token& back(std::size_t count) const {
    return tokens_[count <= tokens_.position ? tokens_.position - count : SIZE_MAX];
  }
  [[nodiscard]] bool touches_back() const {
    return tokens_.position > 0 && back(1).end == here_.begin;
  }
  [[nodiscard]] char32_t character(const Token& token) const {
    return token.symbol == Symbol::End ? 0 : tokens_.source.text()[token.begin];
  }
  // How many names stand right before the cursor.
  [[nodiscard]] std::size_t names_before() const {
    std::size_t count = 0;
    while (count < 16 && back(count + 1).symbol == Symbol::Name) ++count;
    return count;
  }

  [[nodiscard]] std::string for_binder() const {
    const Symbol symbol = here_.symbol;
    if (back(1).symbol == Symbol::Lambda && (symbol == Symbol::Lambda || symbol == Symbol::Number ||
                                             symbol == Symbol::Dot || symbol == Symbol::Open))
      return "de Bruijn indices are written in braces, and count from 1: {λ λ 2 1}";
    const std::size_t names = names_before();
    if (back(names + 1).symbol == Symbol::Lambda && names > 0)
      return symbol == Symbol::Colon ? "terms are untyped, so a bound name has no type" : "";
    for (std::size_t count = 1; count <= names && symbol == Symbol::Dot; ++count) {
      if (back(count).name.text().find("λ") != std::string::npos && !back(count).quoted)
        return format(
            "a λ right after a name is part of it; put a space before it, or use {@letters}");
    }
    const bool arrow =
        symbol == Symbol::Arrow || symbol == Symbol::Rewrites || character(here_) == U'↦';
    const bool dot =
        symbol == Symbol::Dot || (symbol == Symbol::Colon && !tokens_.at(Symbol::Equals, 1));
    if ((arrow && (names > 0 || back(1).symbol == Symbol::Close)) || (dot && names > 1))
      return kFunction;
    const bool other_lambda =
        std::u32string_view(U"^/%&Λ").find(character(here_)) != std::u32string_view::npos;
    return other_lambda && tokens_.at(Symbol::Name, 1) &&
                   (tokens_.at(Symbol::Dot, 2) || tokens_.at(Symbol::Dot, 3))
               ? kFunction
               : "";
  }

  [[nodiscard]] std::string for_definition() const {
    const std::size_t names = names_before();
    const bool in_let = back(names + 1).symbol == Symbol::Let;
    if ((in_let && back(names).name.text() == "rec") || back(names).name.text() == "letrec")
      return R"(a let is not recursive; write `rec f = …;` in a script, or use Y or Z)";
    if (in_let && here_.symbol == Symbol::Name)
      return R"(a function is bound as in `let f = \x. M in N`)";
    if (names > 0 && here_.symbol == Symbol::Equals)
      return names == 1 ? format("an equation is written `assert M == N;`, and {}", kDefinition)
                        : kDefinition;
    const bool other_sign =
        (here_.symbol == Symbol::Colon && tokens_.at(Symbol::Equals, 1)) ||
        std::u32string_view(U"≡≜≔").find(character(here_)) != std::u32string_view::npos;
    return names > 0 && other_sign ? kDefinition : "";
  }

  [[nodiscard]] std::string for_sign() const {
    static const std::map<char32_t, const char*> operators{
        {'+', "plus 2 3"},   {'-', "minus 3 2"}, {'*', "times 2 3"},
        {U'×', "times 2 3"}, {'^', "power 2 3"}, {'&', "and p q"},
        {U'∧', "and p q"},   {U'∨', "or p q"},   {U'∘', "B f g"}};
    const char32_t sign = character(here_);
    const bool in_name = touches_back() && back(1).symbol == Symbol::Name;
    const bool name_goes_on = tokens_.at(Symbol::Name, 1) && tokens_.peek(1).begin == here_.end;
    const bool hyphen =
        (sign == '-' || sign == '/') && here_.end == here_.begin + 1 && name_goes_on;
    if (in_name && (sign == '?' || sign == '!' || hyphen)) {
      return format("a name with this sign goes in backquotes, as in `{}`",
                    tokens_.source.slice(back(1).begin, hyphen ? tokens_.peek(1).end : here_.end));
    }
    if (const auto found = operators.find(sign);
        found != operators.end() && here_.end == here_.begin + 1 && tokens_.position > 0)
      return format("there are no infix operators, so write `{}`", found->second);
    if (sign == '\'') return "a term needs no quotes here";
    return sign == '?' ? "a character may have been lost when the text was saved" : "";
  }

  const Tokens& tokens_;
  const Token& here_;
};

}  // namespace

std::string hint_at(const Tokens& tokens) { return Hints(tokens).find(); }

}  // namespace mutilde
