#include "scheme/syntax/signature.hpp"

#include <algorithm>

#include "base/budget.hpp"
#include "base/text.hpp"
#include "syntax/lexer.hpp"

namespace mutilde::scheme {
namespace {

using Shape = Signature::Form;

struct Keyword {
  const char* word;
  std::size_t parts;
  Types types;
};
// In the order of the forms.
constexpr auto kKeywords = std::to_array<Keyword>({{"any", 0, kAllTypes},
                                                   {"int", 0, types(Type::Integer)},
                                                   {"nat", 0, types(Type::Integer)},
                                                   {"number", 0, kNumbers},
                                                   {"bool", 0, kBooleans},
                                                   {"symbol", 0, types(Type::Symbol)},
                                                   {"char", 0, types(Type::Character)},
                                                   {"string", 0, types(Type::String)},
                                                   {"null", 0, types(Type::Null)},
                                                   {"list", 1, types(Type::Null, Type::Pair)},
                                                   {"vector", 1, types(Type::Vector)},
                                                   {"pair", 2, types(Type::Pair)},
                                                   {"rec", 1, 0}});

// Whether the name stands for all of a value, and not only for a part of one.
bool is_unguarded(const Signature& body, const std::string& name) {
  if (body.is(Shape::Self)) return body.name == name;
  return (body.is(Shape::Union) || (body.is(Shape::Rec) && body.name != name)) &&
         std::ranges::any_of(body.parts,
                             [&](const Signature& part) { return is_unguarded(part, name); });
}

// Whether some value fits that has no part that one of the names stands for.
bool can_end(const Signature& body, std::vector<std::string> names) {
  if (body.is(Shape::Self)) return std::ranges::count(names, body.name) == 0;
  if (body.is(Shape::Rec)) names.push_back(body.name);
  const auto ends = [&](const Signature& part) { return can_end(part, names); };
  if (body.is(Shape::Union)) return std::ranges::any_of(body.parts, ends);
  return (!body.is(Shape::Pair) && !body.is(Shape::Rec)) || std::ranges::all_of(body.parts, ends);
}

// The body of a `rec`, with the whole for its name.
Signature with_whole(Signature part, const Signature& whole) {
  spend(1);
  if (part.is(Shape::Self) && part.name == whole.name) return whole;
  if (part.is(Shape::Rec) && part.name == whole.name) return part;
  for (Signature& inner : part.parts) inner = with_whole(std::move(inner), whole);
  return part;
}

class SignatureReader {
 public:
  explicit SignatureReader(const Source& source) : tokens(source, mutilde::Dialect::Term) {}

  Signature whole(std::size_t depth) {
    Signature arrow{Shape::Arrow, choices(depth)};
    if (!is_at_arrow()) return arrow.parts[0];
    arrow.is_pure = tokens.accept(Symbol::Rewrites);
    if (!arrow.is_pure) tokens.accept(Symbol::Arrow);
    arrow.parts.push_back(whole(depth + 1));
    return arrow;
  }

  Tokens tokens;

 private:
  bool is_at_arrow() { return tokens.at(Symbol::Arrow) || tokens.at(Symbol::Rewrites); }

  Signature single(const std::vector<Signature>& found) {
    if (found.size() != 1) tokens.fail_expecting("parentheses around this procedure");
    return found[0];
  }

  // Each of these two gives one signature, or the parameters between parentheses.
  std::vector<Signature> choices(std::size_t depth) {
    std::vector<Signature> found = operands(depth);
    if (!tokens.at(Symbol::Bar)) return found;
    while (tokens.accept(Symbol::Bar)) found.push_back(single(operands(depth)));
    return {{Shape::Union, found}};
  }

  std::vector<Signature> operands(std::size_t depth) {
    const std::size_t start = tokens.peek().begin;
    if (depth > 100) tokens.source.fail(start, "this signature is nested more than 100 deep");
    if (!tokens.accept(Symbol::Open)) return {named(start, depth)};
    std::vector<Signature> found;
    for (bool more = !tokens.at(Symbol::Close); more; more = tokens.accept(Symbol::Comma))
      found.push_back(whole(depth + 1));
    tokens.expect(Symbol::Close, "',' or ')'");
    if (found.size() != 1 && !is_at_arrow()) tokens.fail_expecting("'->' after the parameters");
    return found;
  }

  Signature named(std::size_t start, std::size_t depth) {
    const std::string word =
        tokens.expect(Symbol::Name, "a signature, such as int or list bool").name.text();
    if (std::ranges::count(bound_, word) > 0) return {.form = Shape::Self, .name = word};
    const auto keyword = std::ranges::find(kKeywords, word, &Keyword::word);
    if (keyword == kKeywords.end())
      tokens.source.fail(start,
                         unknown_choice("signature", word, texts_of(kKeywords, &Keyword::word)));
    Signature own{static_cast<Shape>(keyword - kKeywords.begin())};
    if (own.is(Shape::Rec)) return recursive(start, depth);
    while (own.parts.size() < keyword->parts) own.parts.push_back(single(operands(depth + 1)));
    return own;
  }

  Signature recursive(std::size_t start, std::size_t depth) {
    const std::string name = tokens.expect(Symbol::Name, "a name after rec").name.text();
    if (std::ranges::count(kKeywords, name, &Keyword::word) > 0)
      tokens.source.fail(start, format("rec needs a name of its own, such as X, and not {}", name));
    bound_.push_back(name);
    Signature own{.form = Shape::Rec, .parts = {single(choices(depth + 1))}, .name = name};
    bound_.pop_back();
    if (is_unguarded(own.parts[0], name))
      tokens.source.fail(start, format("{} may stand only inside a pair, list or vector", name));
    if (!can_end(own, {}))
      tokens.source.fail(start, format("no finite value fits; give {} a case such as null", name));
    return own;
  }

  std::vector<std::string> bound_;
};

}  // namespace

const Signature& Signature::any() {
  static const Signature anything;
  return anything;
}

bool Signature::has(Form other) const {
  return is(other) ||
         std::ranges::any_of(parts, [&](const Signature& part) { return part.has(other); });
}

std::vector<Signature> Signature::alternatives() const {
  if (is(Form::List)) return {{Form::Null}, {Form::Pair, {parts[0], *this}}};
  if (is(Form::Rec)) return with_whole(parts[0], *this).alternatives();
  if (!is(Form::Union)) return {*this};
  std::vector<Signature> all;
  for (const Signature& part : parts) std::ranges::move(part.alternatives(), back_inserter(all));
  return all;
}

Types Signature::types() const {
  if (is_arrow()) return scheme::types(Type::Procedure);
  if (form < Form::Rec) return kKeywords[static_cast<std::size_t>(form)].types;
  Types all = 0;
  for (const Signature& part : parts) all |= part.types();
  return all;
}

Types Signature::types_within(Types unseen) const {
  if (is(Form::Any) || is_arrow()) return unseen;
  Types all = form < Form::Rec ? types() : 0;
  for (const Signature& part : parts) all |= part.types_within(unseen);
  return all;
}

Signature Signature::restricted(Type type) const {
  std::vector<Signature> fitting;
  for (Signature& choice : alternatives()) {
    if (is_among(type, choice.types()) && std::ranges::count(fitting, choice) == 0)
      fitting.push_back(std::move(choice));
  }
  if (fitting.size() == 1) return fitting[0];
  if (fitting.empty() || std::ranges::count(fitting, any()) > 0 || type == Type::Procedure)
    return any();
  if (type == Type::Integer) return {Form::Int};
  Signature merged{fitting[0].form, std::vector(fitting[0].parts.size(), Signature{Form::Union})};
  for (const Signature& choice : fitting) {
    for (std::size_t at = 0; at < choice.parts.size(); ++at)
      merged.parts[at].parts.push_back(choice.parts[at]);
  }
  return merged;
}

std::string Signature::text() const {
  const auto operand = [](const Signature& part) {
    return part.parts.empty() ? part.text() : "(" + part.text() + ")";
  };
  if (is(Form::Self)) return name;
  if (is(Form::Union)) return joined(texts_of(parts, operand), " | ");
  if (is_arrow())
    return format(
        "({}) {} {}",
        joined(texts_of(std::span(parts).first(parts.size() - 1), &Signature::text), ", "),
        is_pure ? "=>" : "->", parts.back().text());
  std::string whole = kKeywords[static_cast<std::size_t>(form)].word;
  if (is(Form::Rec)) whole += " " + name;
  for (const Signature& part : parts) whole += " " + operand(part);
  return whole;
}

Signature read_signature(const Source& source) {
  SignatureReader reader(source);
  Signature signature = reader.whole(0);
  reader.tokens.expect(Symbol::End, "the end of the signature");
  return signature;
}

}  // namespace mutilde::scheme
