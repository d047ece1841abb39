#include "scheme/syntax/signature.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "syntax/lexer.hpp"

namespace mutilde::scheme {
namespace {

using Shape = Signature::Form;

Signature whole(Tokens& tokens, std::size_t depth);

// One signature, or the parameters between parentheses.
std::vector<Signature> operands(Tokens& tokens, std::size_t depth) {
  const std::size_t start = tokens.peek().begin;
  if (depth > 100) tokens.source.fail(start, "this signature is nested more than 100 deep");
  std::vector<Signature> found;
  if (tokens.accept(Symbol::Open)) {
    for (bool more = !tokens.at(Symbol::Close); more; more = tokens.accept(Symbol::Comma))
      found.push_back(whole(tokens, depth + 1));
    tokens.expect(Symbol::Close, "',' or ')'");
    if (found.size() != 1 && !tokens.at(Symbol::Arrow))
      tokens.fail_expecting("'->' after the parameters");
    return found;
  }
  const std::vector<std::string> words{"any", "int", "nat", "bool", "symbol", "list", "pair"};
  const std::string word =
      tokens.expect(Symbol::Name, "a signature, such as int or list bool").name.text();
  const auto position = std::ranges::find(words, word);
  if (position == words.end()) tokens.source.fail(start, unknown_choice("signature", word, words));
  Signature& own = found.emplace_back(Signature{static_cast<Shape>(position - words.begin())});
  while (own.parts.size() <
         (own.form == Shape::List ? 1U : 0U) + (own.form == Shape::Pair ? 2U : 0U)) {
    const std::vector<Signature> part = operands(tokens, depth + 1);
    if (part.size() != 1) tokens.fail_expecting("parentheses around this procedure");
    own.parts.push_back(part[0]);
  }
  return found;
}

Signature whole(Tokens& tokens, std::size_t depth) {
  Signature arrow{Shape::Arrow, operands(tokens, depth)};
  if (!tokens.accept(Symbol::Arrow)) return arrow.parts[0];
  arrow.parts.push_back(whole(tokens, depth + 1));
  return arrow;
}

}  // namespace

const Signature& Signature::any() {
  static const Signature anything;
  return anything;
}

Signature read_signature(const Source& source) {
  Tokens tokens(source, Dialect::Term);
  Signature signature = whole(tokens, 0);
  tokens.expect(Symbol::End, "the end of the signature");
  return signature;
}

}  // namespace mutilde::scheme
