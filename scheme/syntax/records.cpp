// Records. One has its type, which is a new vector, and a vector of its fields. The type holds its
// name, and #t after that if the fields may be shown.
#include <algorithm>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "scheme/syntax/expander.hpp"

namespace mutilde::scheme {
namespace {

// A name that is made of another, and is in the same scope.
Syntax derived_name(const Syntax& name, const char* pattern, const Syntax& field = {null()}) {
  const std::string& whole = name.datum->name.text();
  const std::string& stem = without_aliases(name.datum->name).text();
  return {symbol(whole.substr(0, whole.size() - stem.size()) +
                 format(pattern, stem, without_aliases(field.datum->name).text())),
          name.offset};
}

Syntax listed(const std::vector<Syntax>& items) {
  Term all = null();
  for (auto item = items.rbegin(); item != items.rend(); ++item)
    all = make(Kind::Cons, item->datum, std::move(all), {}, item->offset);
  return {all, items[0].offset};
}

bool has_word(std::span<const Syntax> parts, const char* word) {
  return std::ranges::count(parts, symbol(word), &Syntax::stripped) > 0;
}

// A word of a production is a field, unless it is a keyword or says that others are repeated.
std::size_t fields_in(const Syntax& items) {
  if (stack_low()) return deeper([&] { return fields_in(items); });
  std::size_t count = 0;
  for (const Syntax& item : items.items())
    count += item.is_pair() ? fields_in(item.cdr()) : std::size_t{item.is_symbol()};
  return count;
}

}  // namespace

void Expander::gather_record(Parts parts, Body& into, bool is_transparent) {
  if (!parts[1].is_symbol()) fail(parts[1], "expected a name");
  const std::size_t first = into.items.size();
  const Term type = declare(hidden_name("type", parts[1]), into);
  into.items.push_back({type, [=, name = parts[1].stripped()] {
                          return is_transparent ? call_primitive("vector", {name, boolean(true)})
                                                : call_primitive("vector", {name});
                        }});
  // Returns the name as the program has it.
  const auto define = [&](const Syntax& name, const Term& value) {
    const Term target = declare(name, into);
    into.items.push_back({target, [=] { return value; }});
    return symbol(target->name.text());
  };
  Terms fields;
  Terms clauses;
  for (const Syntax& form : parts.subspan(4)) {
    const std::vector<Syntax> names = proper(form, "a field, (NAME GET [SET])", 2, 3);
    if (!names[0].is_symbol() || std::ranges::count(fields, names[0].datum) > 0)
      fail(names[0], "expected a name that no other field has");
    const auto accessing = [&](const char* operation, Terms more) {
      const Term record = temporary("record");
      Terms operands{call_primitive("%fields", {record, type}), integer(std::ssize(fields))};
      operands.insert(operands.end(), more.begin(), more.end());
      more.insert(more.begin(), record);
      return procedure({more, call(primitive(operation), operands)});
    };
    Terms clause{names[0].stripped(), define(names[1], accessing("vector-ref", {}))};
    if (names.size() == 3)
      clause.push_back(define(names[2], accessing("vector-set!", {temporary("value")})));
    clauses.push_back(list(clause));
    fields.push_back(names[0].datum);
  }
  const std::vector<Syntax> maker = proper(parts[2], "a constructor, (NAME FIELD ...)", 1);
  Terms parameters;
  Terms contents(fields.size(), unspecified());
  for (const Syntax& name : Parts(maker).subspan(1)) {
    const auto at =
        static_cast<std::size_t>(std::ranges::find(fields, name.datum) - fields.begin());
    if (at == fields.size() || contents[at]->is_variable())
      fail(name, "expected the name of a field, once");
    parameters.push_back(contents[at] =
                             program_.binders.fresh_variable(without_aliases(name.datum->name)));
  }
  const Term constructor =
      define(maker[0],
             procedure({parameters,
                        call_primitive("%record", {type, call(primitive("vector"), contents)})}));
  const Term value = temporary("value");
  const Term test =
      define(parts[3], procedure({{value}, call_primitive("%is-record?", {value, type})}));
  if (head_of(listed({parts[0]})) != "define-record-type") return;
  const std::string& name = parts[1].stripped()->name.text();
  const Term whole = list(Terms{symbol(name.starts_with('<') ? name : "<" + name + ">"),
                                cons(constructor, parts[2].cdr().stripped()), test},
                          list(clauses));
  for (Item& item : std::span(into.items).subspan(first)) item.record = whole;
}

// Racket's `struct` and `define-struct`, and MIT Scheme's `define-structure`.
void Expander::gather_structure(const Syntax& form, Body& into) {
  const std::string_view keyword = head_of(form);
  const bool is_mits = keyword == "define-structure";
  const char* shape =
      is_mits ? "(define-structure NAME FIELD ...), without options"
              : "a structure, NAME (FIELD ...), with no option but #:transparent and #:mutable";
  const std::vector<Syntax> parts = proper(form, shape, is_mits ? 2 : 3);
  const Parts options = Parts(parts).subspan(is_mits ? parts.size() : 3);
  const bool is_transparent =
      has_word(options, "#:transparent") || program_.modules[module_].dialect.is_for_teaching;
  const bool is_mutable = has_word(options, "#:mutable");
  if (!parts[1].is_symbol() ||
      std::ssize(options) != int{is_mutable} + int{has_word(options, "#:transparent")})
    fail(form, format("expected {}", shape));
  std::vector<Syntax> maker{derived_name(parts[1], keyword == "struct" ? "{0}" : "make-{0}")};
  std::vector<Syntax> whole{parts[0], parts[1], {}, derived_name(parts[1], "{0}?")};
  for (const Syntax& clause : proper(is_mits ? form.cdr().cdr() : parts[2], shape)) {
    const Syntax field = maker.emplace_back(clause.is_pair() ? clause.car() : clause);
    if (clause.is_pair() && clause.cdr().stripped() != list(Terms{symbol("#:mutable")}))
      fail(clause, format("expected {}", shape));
    std::vector<Syntax> names{field, derived_name(parts[1], "{0}-{1}", field)};
    if (is_mits || is_mutable || clause.is_pair())
      names.push_back(derived_name(parts[1], "set-{0}-{1}!", field));
    whole.push_back(listed(names));
  }
  whole[2] = listed(maker);
  gather_record(whole, into, is_transparent);
}

// EOPL's SLLGEN has a `define-datatype` for each nonterminal. Here, its fields take any value.
void Expander::gather_grammar(const Syntax& form, Body& into) {
  Syntax grammar = proper(form, "(sllgen:make-define-datatypes LEXICON GRAMMAR)", 3, 3)[2];
  if (const auto known = quotations_.find(grammar.is_symbol() ? variable(grammar)->name : Name());
      known != quotations_.end())
    grammar = known->second;
  if (head_of(grammar) != "quote") fail(grammar, "expected a quoted grammar, or the name of one");
  const auto ours = [&](const std::string& word) {
    return in_module({symbol(word), form.offset}, kLibraryScope);
  };
  const auto theirs = [&](const Syntax& word) {
    return in_module({word.stripped(), word.offset}, module_);
  };
  std::vector<std::vector<Syntax>> datatypes;
  for (const Syntax& production : proper(grammar, "a grammar", 2, 2)[1].items()) {
    const std::vector<Syntax> parts = proper(production, "(NONTERMINAL (ITEM ...) VARIANT)", 3, 3);
    const Syntax type = theirs(parts[0]);
    auto datatype =
        std::ranges::find(datatypes, type.datum, [](const auto& own) { return own[1].datum; });
    if (datatype == datatypes.end())
      datatype =
          datatypes.insert(datatype, {ours("define-datatype"), type, derived_name(type, "{0}?")});
    std::vector<Syntax> variant{theirs(parts[2])};
    while (variant.size() <= fields_in(parts[1]))
      variant.push_back(listed({ours(format("field{}", variant.size())), ours("always?")}));
    datatype->push_back(listed(variant));
  }
  for (const std::vector<Syntax>& datatype : datatypes) gather(listed(datatype), into);
}

}  // namespace mutilde::scheme
