// Bodies and the top level: all the names that they define are known before any term is made.
#include <algorithm>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "scheme/syntax/expander.hpp"
#include "scheme/syntax/link.hpp"

namespace mutilde::scheme {

// A macro may define several things at the one place of its use.
Syntax Expander::hidden_name(const char* stem, const Syntax& at) {
  const std::size_t earlier = hidden_[place(at)]++;
  return {symbol(format("%{}-{}{}", stem, place(at), earlier == 0 ? "" : format("-{}", earlier))),
          at.offset};
}

Term Expander::declare(const Syntax& name, Body& into) {
  if (into.block != nullptr) return into.block->bind(name);
  if (!name.is_symbol()) fail(name, "expected a name");
  Name word = without_aliases(name.datum->name);
  if (const std::size_t number = module_of(name.datum->name); number != 0) {
    Module& module = program_.modules[number];
    word =
        (module.defined[word] = {free_variable(Name(format("{}::{}", module.stem, word.text())))})
            .variable->name;
  }
  places_.emplace(word, place(name));
  if (scope_ == Scope::User) upcoming_.emplace(word, into.items.size());
  if (global_macro(word)) keywords_[word].emplace_back(into.items.size(), nullptr);
  return free_variable(word);
}

void Expander::gather(const Syntax& form, Body& into) {
  if (stack_low()) return deeper([&] { gather(form, into); });
  std::vector<Item>& items = into.items;
  const std::size_t first = items.size();
  if (into.block == nullptr) position_ = first;
  const std::string_view head = head_of(form);
  if (const std::optional<Syntax> result = expanded(form)) {
    ++nesting_;
    gather(*result, into);
    --nesting_;
  } else if (head == "define-syntax") {
    define_syntax(form, into.block);
  } else if (head == "begin") {
    for (const Syntax& part : proper(form.cdr(), "(begin FORM ...)")) gather(part, into);
  } else if (head == "define-values") {
    gather_values(proper(form, "(define-values (NAME ...) VALUES)", 3, 3), into);
  } else if (head == "define-record-type") {
    gather_record(
        proper(form, "(define-record-type NAME (MAKE FIELD ...) TEST (FIELD GET [SET]) ...)", 4),
        into);
  } else if (head == "struct" || head == "define-struct" || head == "define-structure") {
    gather_structure(form, into);
  } else if (head == "sllgen:make-define-datatypes") {
    gather_grammar(form, into);
  } else if (head == "define") {
    gather_definition(form, into);
  } else if (!gather_declaration(form, head, into)) {
    items.push_back({{}, [this, form] { return expression(form); }});
    if (into.block == nullptr && shows_values_)
      items.back().printer = primitive(program_.modules[module_].dialect.printer);
  }
  for (std::size_t at = items.size(); at-- > first && items[at].nesting < nesting_;)
    items[at].nesting = nesting_;
}

// (define ((f a) b) …) is a procedure of a that gives one of b.
void Expander::gather_definition(const Syntax& form, Body& into) {
  const char* shape = "(define NAME VALUE) or (define (NAME PARAMETER ...) BODY ...)";
  const bool has_parameters = form.cdr().is_pair() && form.cdr().car().is_pair();
  const std::vector<Syntax> parts = proper(form, shape, 3, has_parameters ? SIZE_MAX : 3);
  std::function<Term()> value = [this, parts, has_parameters] {
    return has_parameters ? body(Parts(parts).subspan(2)) : expression(parts[2]);
  };
  Syntax name = parts[1];
  for (std::size_t depth = 0; name.is_pair(); name = name.car()) {
    if (++depth > 100) fail(name, "expected a name");
    value = [this, formals = name.cdr(), inner = std::move(value)] {
      return abstraction(formals, [&](const Terms&) { return inner(); });
    };
  }
  const Term target = declare(name, into);
  if (!has_parameters && into.block == nullptr && head_of(parts[2]) == "quote")
    quotations_.insert_or_assign(target->name, parts[2]);
  into.items.push_back({target, std::move(value)});
}

// The values go into a list, from which each name takes its own.
void Expander::gather_values(Parts parts, Body& into) {
  std::vector<Syntax> names = parts[1].items();
  if (const Term& rest = tail_of(parts[1].datum); !is_constant(rest, Type::Null))
    names.push_back({rest, parts[1].offset});
  const Term all = declare(hidden_name("values", parts[1]), into);
  into.items.push_back({all, [this, formals = parts[1], values = parts[2]] {
                          const Term listing = abstraction(formals, [](const Terms& locals) {
                            return call(primitive("list"), locals);
                          });
                          return call_primitive("call-with-values",
                                                {procedure({{}, expression(values)}), listing},
                                                place(values));
                        }});
  for (std::int64_t index = 0; const Syntax& name : names)
    into.items.push_back({declare(name, into), [all, at = index++] {
                            return call_primitive("list-ref", {all, integer(at)});
                          }});
}

// What a macro has put off until now is still inside its expansion.
Term Expander::expansion_of(const Item& item) {
  const std::size_t outer = std::exchange(nesting_, item.nesting);
  Term term = item.term();
  nesting_ = outer;
  return term;
}

Term Expander::body(Parts forms) {
  Block block(*this);
  Body all{&block};
  for (const Syntax& form : forms) gather(form, all);
  if (all.items.empty() || all.items.back().target)
    fail(forms.back(), "a body must end in an expression");
  std::vector<Binding> bindings;
  for (const Item& item : all.items) bindings.push_back({item.target, expansion_of(item)});
  Term rest = bindings.back().value;
  for (bindings.pop_back(); !bindings.empty() && !bindings.back().local; bindings.pop_back())
    rest = sequence(bindings.back().value, rest);
  return bind_recursively(bindings, rest);
}

Term Expander::value_of(const Syntax& definition) {
  Body one{nullptr};
  gather(definition, one);
  return expansion_of(one.items[0]);
}

void Expander::add_forms(const std::vector<Syntax>& data) {
  Body all{nullptr};
  const std::size_t modules = program_.modules.size();
  for (const Syntax& form : data) gather(form, all);
  for (const Syntax& form : std::exchange(main_forms_, {})) gather(form, all);
  // A text that has nothing but libraries is loaded for what they export.
  if (std::ranges::all_of(data,
                          [&](const Syntax& form) { return head_of(form).ends_with("library"); })) {
    for (std::size_t module = modules; module < program_.modules.size(); ++module)
      program_.modules[0].imported.merge(Meanings(*program_.modules[module].exported));
  }
  const std::size_t first = program_.forms.size();
  for (position_ = 0; position_ < all.items.size(); ++position_) {
    const Item& item = all.items[position_];
    program_.forms.push_back({item.target ? item.target->name : Name(), expansion_of(item),
                              item.target ? places_[item.target->name] : 0, item.printer,
                              item.record});
  }
  // Until it is defined, a standard name has its standard meaning.
  position_ = 0;
  for (const Name name : needed_early(std::span(program_.forms).subspan(first))) {
    const std::string_view meant = standard({symbol(name.text())});
    const Shorthand* shorthand = shorthand_for(meant);
    if (shorthand != nullptr ? !shorthand->macro : bool{primitive(meant)})
      program_.forms.insert(program_.forms.begin() + static_cast<std::ptrdiff_t>(first),
                            {name, variable({symbol(name.text())})});
  }
  for (const auto& [name, history] : keywords_) program_.macros[name] = history.back().second;
  for (const auto& global : upcoming_) program_.defined.insert(global.first);
}

}  // namespace mutilde::scheme
