#include "scheme/syntax/core_text.hpp"

#include <algorithm>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "scheme/definition/primitives.hpp"
#include "scheme/syntax/layout.hpp"
#include "scheme/syntax/reader.hpp"

namespace mutilde::scheme {
namespace {

constexpr std::uint32_t kLargePart = 400;

Term headed(const char* head, std::initializer_list<Term> items) {
  return cons(symbol(head), list(std::span(items.begin(), items.size())));
}

Term enter_binder(const Term& binder, Terms& scope) {
  const std::string& name = binder->name.text();
  return scope.emplace_back(
      symbol(format("{}.{}", name.empty() || name[0] == '?' ? "_" : name, scope.size())));
}

bool is_quotable(const Term& value) {
  if (stack_low()) return deeper([&] { return is_quotable(value); });
  spend(1);
  if (value->is(Kind::Constant)) return !is_constant(value, Type::Unspecified);
  return (value->is(Kind::Vector) && is_quotable(value->first)) ||
         (value->is(Kind::Cons) && !value->has(HasFree) && is_quotable(value->car()) &&
          is_quotable(value->cdr()));
}

Term only_datum(const std::string& text) {
  const std::vector<Syntax> data = read_data(Source("<term>", text, Source::Spelling::AsWritten));
  if (data.size() != 1) throw InputError("a term of its proof is not one datum");
  return data[0].stripped();
}

}  // namespace

std::string CoreWriter::write(const Term& term) {
  Terms scope;
  return write_datum(datum(term, scope));
}

Term CoreWriter::datum(const Term& term, Terms& scope) {
  if (stack_low()) return deeper([&] { return datum(term, scope); });
  if (term->size < kLargePart || term->loose != 0 || !is_value(*term)) return unshared(term, scope);
  if (!numbers_.contains(term)) {
    Terms empty;
    parts.push_back(write_datum(unshared(term, empty)));
    numbers_[term] = parts.size() - 1;
  }
  return headed("%part", {integer(static_cast<std::int64_t>(numbers_[term]))});
}

Term CoreWriter::procedure_in(const Term& term, Terms& scope) {
  const auto convention = static_cast<Convention>(term->number);
  Terms names;
  const Term* body = &term->first;
  for (; (*body)->is(Kind::Lambda); body = &(*body)->body())
    names.push_back(enter_binder(*body, scope));
  const Term formals = convention == Convention::Rest
                           ? list(std::span(names).first(names.size() - 1), names.back())
                           : list(names);
  Term whole = headed(convention == Convention::Packed ? "%packed" : "lambda",
                      {formals, datum(*body, scope)});
  scope.resize(scope.size() - names.size());
  return whole;
}

Term CoreWriter::group_in(const Term& binders, bool has_body, Terms& scope) {
  Terms names;
  const Term* inside = &binders;
  for (; (*inside)->is(Kind::Lambda); inside = &(*inside)->body())
    names.push_back(enter_binder(*inside, scope));
  Terms bindings = items_of(has_body ? (*inside)->second : *inside);
  for (std::size_t at = 0; at < names.size(); ++at)
    bindings[at] = list(Terms{names[at], datum(bindings[at], scope)});
  Term whole = has_body ? headed("letrec", {list(bindings), datum((*inside)->first, scope)})
                        : headed("letrec", {list(bindings)});
  scope.resize(scope.size() - names.size());
  return whole;
}

Term CoreWriter::unshared(const Term& term, Terms& scope) {
  const auto of = [&](const Term& part) { return datum(part, scope); };
  if (term->is_index()) return scope[scope.size() - 1 - term->number];
  if (term->is(Kind::Free) || term->is(Kind::FreeCo)) return symbol("?" + term->name.text());
  if (is_constant(term, Type::Unspecified)) return headed("%unspecified", {});
  if (is_quotable(term))
    return is_among(type_of(*term), types(Type::Symbol, Type::Null, Type::Pair, Type::Vector))
               ? headed("quote", {term})
               : term;
  if (term->is(Kind::Primitive)) {
    const Primitive& row = primitive_of(term);
    return symbol(primitive(row.name) == term ? row.name : format("{}/{}", row.name, row.least));
  }
  if (term->is(Kind::Cons)) return headed("%pair", {of(term->car()), of(term->cdr())});
  if (term->is(Kind::Sealed)) return headed("%several", {of(term->first)});
  if (term->is(Kind::Vector)) return headed("%vector", {of(term->first)});
  if (term->is(Kind::Procedure)) return procedure_in(term, scope);
  if (term->is(Kind::Letrec)) return group_in(term->first, true, scope);
  if (term->is(Kind::Fix))
    return headed("%fix", {integer(term->number), group_in(term->first, false, scope)});
  if (term->is(Kind::If))
    return headed("if", {of(term->test()), of(term->consequent()), of(term->alternative())});
  if (term->is(Kind::Command)) return headed("%to", {of(term->context()), of(term->term())});
  if (term->is(Kind::Call)) {
    Terms items{of(term->function())};
    for (const Term& operand : items_of(term->operands())) items.push_back(of(operand));
    return list(items);
  }
  if (!term->is(Kind::Let) && !term->is(Kind::Mu)) unexpected(term->kind);
  const Term value = term->is(Kind::Let) ? of(term->value()) : Term();
  const Term name = enter_binder(term, scope);
  const Term body = of(term->body());
  scope.pop_back();
  return value ? headed("let", {list(Terms{list(Terms{name, value})}), body})
               : headed("%mu", {name, body});
}

class CoreReader::Scope {
 public:
  explicit Scope(const Terms& parts) : parts_(parts) {}

  Term term(const Term& datum) {
    if (stack_low()) return deeper([&] { return term(datum); });
    if (is_constant(datum, Type::Symbol)) return name(datum, Kind::Variable);
    if (!datum->is(Kind::Cons)) return datum;
    const Terms items = list_in(datum);
    const auto is = [&](const char* head, std::size_t count) {
      return items.size() == count + 1 && items[0] == symbol(head);
    };
    if (is("quote", 1)) return items[1];
    if (is("%unspecified", 0)) return unspecified();
    if (is("%part", 1)) return parts_[index(items[1], parts_.size())];
    if (is("%pair", 2)) return cons(value(items[1]), value(items[2]));
    if (is("%several", 1)) return several_values(value(items[1]));
    if (is("%vector", 1)) return make(Kind::Vector, list(list_in(value(items[1]))));
    if (is("if", 3)) return conditional(term(items[1]), term(items[2]), term(items[3]));
    if (is("lambda", 2) || is("%packed", 2)) return procedure_of(items, is("%packed", 2));
    if (is("letrec", 2)) return make(Kind::Letrec, group(items[1], items[2]));
    if (is("%fix", 2)) {
      const Term bindings = list_in(items[2], 2)[1];
      return make(Kind::Fix, group(bindings, {}), {}, {},
                  index(items[1], list_in(bindings).size()));
    }
    if (is("%mu", 2)) return within({items[1]}, Kind::Mu, [&] { return command(items[2]); });
    if (is("let", 2)) {
      const Terms binding = list_in(list_in(items[1], 1)[0], 2);
      const Term inner = within({binding[0]}, Kind::Lambda, [&] { return term(items[2]); });
      return let(inner->name, term(binding[1]), inner->body());
    }
    Terms operands;
    for (const Term& item : std::span(items).subspan(1)) operands.push_back(term(item));
    return call(term(items[0]), operands);
  }

  Term command(const Term& datum) {
    const Terms items = list_in(datum, 3);
    if (items[0] != symbol("%to")) refuse(datum);
    return named(name(items[1], Kind::Covariable), term(items[2]));
  }

 private:
  [[noreturn]] static void refuse(const Term& datum) {
    throw InputError(format("{} is out of place in a term", write_datum(datum, {}, 60)));
  }
  static Terms list_in(const Term& datum, std::optional<std::size_t> count = std::nullopt) {
    Terms items = items_of(datum);
    if (tail_of(datum) != null() || items.size() != count.value_or(items.size())) refuse(datum);
    return items;
  }
  static std::uint32_t index(const Term& datum, std::size_t beyond) {
    if (!datum->is(Kind::Constant) || datum->name || datum->number >= beyond) refuse(datum);
    return datum->number;
  }

  Term value(const Term& datum) {
    Term read = term(datum);
    if (!is_value(*read)) refuse(datum);
    return read;
  }

  // A bound name says where its binder is.
  Term name(const Term& datum, Kind kind) {
    if (!is_constant(datum, Type::Symbol)) refuse(datum);
    const std::string& text = datum->name.text();
    if (text.starts_with('?'))
      return make(kind == Kind::Variable ? Kind::Free : Kind::FreeCo, {}, {}, Name(text.substr(1)));
    const auto number_after = [&](char mark) {
      return static_cast<std::size_t>(std::strtoull(&text[text.rfind(mark) + 1], nullptr, 10));
    };
    if (const std::size_t depth = number_after('.');
        depth < bound_.size() && bound_[depth] == std::pair(datum, kind))
      return bound(kind, static_cast<std::uint32_t>(bound_.size() - 1 - depth));
    Term row = primitive(text);
    if (!row) row = primitive(text.substr(0, text.rfind('/')), number_after('/'));
    if (!row || kind != Kind::Variable || primitive_of(row).is(Action::Assign)) refuse(datum);
    return row;
  }

  Term within(const Terms& names, Kind binder, const std::function<Term()>& inside) {
    for (const Term& own : names) {
      if (!is_constant(own, Type::Symbol)) refuse(own);
      bound_.emplace_back(own, binder == Kind::Mu ? Kind::Covariable : Kind::Variable);
    }
    Term whole = inside();
    for (std::size_t left = names.size(); left > 0; --left, bound_.pop_back()) {
      const std::string& text = bound_.back().first->name.text();
      whole = make(binder, whole, {}, Name(text.substr(0, text.rfind('.'))));
    }
    return whole;
  }

  Term procedure_of(const Terms& items, bool is_packed) {
    Terms names = is_packed ? list_in(items[1], 1) : items_of(items[1]);
    auto convention = is_packed ? Convention::Packed : Convention::Fixed;
    if (tail_of(items[1]) != null()) {
      names.push_back(tail_of(items[1]));
      convention = Convention::Rest;
    }
    return make(Kind::Procedure, within(names, Kind::Lambda, [&] { return term(items[2]); }), {},
                {}, static_cast<std::uint32_t>(convention));
  }

  Term group(const Term& datum, const Term& body) {
    const Terms bindings = list_in(datum);
    if (bindings.empty()) refuse(datum);
    Terms names;
    for (const Term& binding : bindings) names.push_back(list_in(binding, 2)[0]);
    return within(names, Kind::Lambda, [&] {
      Term chain;
      for (auto binding = bindings.rbegin(); binding != bindings.rend(); ++binding) {
        chain = make(Kind::Argument, term((*binding)->cdr()->car()), chain);
        if (!chain->first->is(Kind::Procedure)) refuse(*binding);
      }
      return body ? make(Kind::Argument, term(body), chain) : chain;
    });
  }

  const Terms& parts_;
  std::vector<std::pair<Term, Kind>> bound_;
};

CoreReader::CoreReader(const std::vector<std::string>& parts) {
  for (const std::string& part : parts) parts_.push_back(term(part));
}

Term CoreReader::term(const std::string& text) const {
  return Scope(parts_).term(only_datum(text));
}

Term CoreReader::command(const std::string& text) const {
  return Scope(parts_).command(only_datum(text));
}

}  // namespace mutilde::scheme
