#include "scheme/syntax/writer.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "scheme/syntax/expander.hpp"
#include "scheme/syntax/local_names.hpp"

namespace mutilde::scheme {
namespace {

constexpr std::string_view kPrefix = "std:";
constexpr Types kSealed = types(Type::Values, Type::Promise, Type::Record);

Term name_symbol(Name name) { return symbol(name.text()); }
bool is_unspecified(const Term& term) { return is_constant(term, Type::Unspecified); }

Term delayed_in(const Term& call) {
  if (!is_call_to(call, Action::Construct) || row_called(call)->object != Type::Promise) return {};
  const Terms operands = items_of(call->operands());
  const bool is_thunk =
      operands[1]->is(Kind::Procedure) && abstraction_of(operands[1]).parameters.empty();
  return is_thunk && is_constant(operands[0], Type::False) ? abstraction_of(operands[1]).body
                                                           : Term();
}

class Writer {
 public:
  /// The standard names among `defined` have other meanings, and so are reached through a prefix.
  explicit Writer(const std::unordered_set<Name>& defined,
                  std::unordered_set<std::uint32_t> generated = {})
      : defined_(defined), generated_(std::move(generated)) {}

  Term write(const Form& form) {
    const Term term = in_surface_forms(form.term);
    names_.emplace(
        term,
        [&](const Term& part) { return part->is(Kind::Free) ? part->name : standard_name(part); },
        generated_);
    return form.name ? definition(name_symbol(form.name), term) : expression(term);
  }

  Term record_definition(const Term& record) {
    return form("define-record-type", items_of(record));
  }

  std::set<std::string_view> libraries{"base"};
  std::set<std::string_view> prefixed;
  Types sealed = 0;  ///< The types that need a definition.

  /// A record type, with a procedure for each hidden row about that type.
  Term record_type(Type type) {
    Terms constructor;
    Term test;
    std::vector<Terms> fields;
    for (const Primitive& row : primitives()) {
      if (row.tested == types(type)) test = name_symbol(sealed_name(row));
      if (row.object != type) continue;
      if (row.is(Action::Construct)) constructor.push_back(name_symbol(sealed_name(row)));
      while (row.is(Action::Construct) && fields.size() < row.least)
        fields.push_back({constructor.emplace_back(symbol(fields.empty() ? "first" : "second"))});
      if (!row.is(Action::Construct)) fields[row.field].push_back(name_symbol(sealed_name(row)));
    }
    Terms parts{symbol("<" + constructor[0]->name.text() + ">"), list(constructor), test};
    for (const Terms& field : fields) parts.push_back(list(field));
    return form("define-record-type", parts);
  }

 private:
  Name standard_name(std::string_view word, std::string_view library = "base") {
    if (library.empty()) return Name(word);
    libraries.insert(library);
    if (!defined_.contains(Name(word))) return Name(word);
    prefixed.insert(library);
    return Name(format("{}{}", kPrefix, word));
  }

  // `set!` and the boxes are known by those names; the others are defined by `record_type`.
  Name sealed_name(const Primitive& row) {
    if (row.is(Action::Assign) || row.object == Type::Box)
      return standard_name(std::string_view(row.name).substr(1));
    Name name(row.name);
    while (defined_.contains(name)) name = Name("%" + name.text());
    return name;
  }

  Name standard_name(const Term& primitive) {
    const Primitive& row = primitive_of(primitive);
    if (!row.is_hidden() || row.is(Action::Defined)) return standard_name(row.name, row.library);
    if (is_among(row.object, kSealed) || (row.tested & kSealed) != 0)
      sealed |= row.is(Action::Test) ? row.tested : types(row.object);
    return sealed_name(row);
  }

  Term form(std::string_view keyword, Terms parts, const Terms& more = {}) {
    parts.insert(parts.end(), more.begin(), more.end());
    return cons(name_symbol(standard_name(keyword)), list(parts));
  }

  Term local(const Term& variable) { return name_symbol(names_->of(variable)); }

  Term formals(const Abstraction& parts) {
    Terms names;
    for (const Term& parameter : parts.parameters) names.push_back(local(parameter));
    return parts.convention == Convention::Rest
               ? list(std::span(names).first(names.size() - 1), names.back())
               : list(names);
  }

  Term definition(const Term& name, const Term& value) {
    if (!value->is(Kind::Procedure)) return form("define", {name, expression(value)});
    const Abstraction parts = abstraction_of(value);
    return form("define", {cons(name, formals(parts))}, body(parts.body));
  }

  Terms statements(const Term& term, Terms done = {}) {
    const Term* rest = &term;
    for (; is_sequence(*rest); rest = &(*rest)->body())
      done.push_back(expression((*rest)->value()));
    done.push_back(expression(*rest));
    return done;
  }

  Terms body(Term term) {
    Terms parts;
    while (term->is(Kind::Letrec)) {
      const Recursion group = recursion_of(term);
      if (is_loop(group) ||
          (!parts.empty() && std::ranges::any_of(group.names, [&](const Term& name) {
            return names_->shadows(name);
          })))
        break;
      for (std::size_t at = 0; at < group.names.size(); ++at)
        parts.push_back(definition(local(group.names[at]), group.procedures[at]));
      term = group.body;
    }
    return statements(term, std::move(parts));
  }

  static bool is_loop(const Recursion& group) {
    if (group.names.size() != 1 || !group.body->is(Kind::Call) ||
        group.body->function() != group.names[0])
      return false;
    const Abstraction parts = abstraction_of(group.procedures[0]);
    const Terms operands = items_of(group.body->operands());
    bool mentioned = false;
    for (const Term& operand : operands) {
      if (operand->size > 200) return false;
      for_each_node(operand, [&](const Term& part) {
        return !(mentioned = mentioned || part == group.names[0]);
      });
    }
    return !mentioned && parts.convention == Convention::Fixed && parts.takes(operands.size());
  }

  Term recursion(const Recursion& group) {
    Terms bindings;
    if (!is_loop(group)) {
      for (std::size_t at = 0; at < group.names.size(); ++at)
        bindings.push_back(list(Terms{local(group.names[at]), expression(group.procedures[at])}));
      return form("letrec", {list(bindings)}, body(group.body));
    }
    const Abstraction parts = abstraction_of(group.procedures[0]);
    for (const Term& start : items_of(group.body->operands()))
      bindings.push_back(list(Terms{local(parts.parameters[bindings.size()]), expression(start)}));
    return form("let", {local(group.names[0]), list(bindings)}, body(parts.body));
  }

  // The two operands, if the term is an `or` or an `and`.
  std::optional<std::pair<Term, Term>> junction(const Term& term, bool is_or) {
    if (is_or && term->is(Kind::Let) && !is_sequence(term) && term->body()->is(Kind::If)) {
      const Term& choice = term->body();
      const Term value = local_of(term);
      if (choice->test() == value && choice->consequent() == value && names_->uses(value) == 2)
        return {{term->value(), choice->alternative()}};
    }
    if (!term->is(Kind::If)) return std::nullopt;
    if (!is_or)
      return is_constant(term->alternative(), Type::False)
                 ? std::optional(std::pair(term->test(), term->consequent()))
                 : std::nullopt;
    const bool repeats = is_boolean_test(term->test())
                             ? is_constant(term->consequent(), Type::True)
                             : term->test()->is_variable() && term->test() == term->consequent();
    return repeats ? std::optional(std::pair(term->test(), term->alternative())) : std::nullopt;
  }

  bool is_junction(const Term& term) { return junction(term, true) || junction(term, false); }

  Term junctions(Term term) {
    const bool is_or = junction(term, true).has_value();
    Terms operands;
    while (const auto parts = junction(term, is_or)) {
      operands.push_back(expression(parts->first));
      term = parts->second;
    }
    return form(is_or ? "or" : "and", operands, {expression(term)});
  }

  Term choice(Term term) {
    const Term test = expression(term->test());
    if (is_unspecified(term->alternative()))
      return form("when", {test}, statements(term->consequent()));
    if (is_unspecified(term->consequent()))
      return form("unless", {test}, statements(term->alternative()));
    const auto goes_on = [&](const Term& rest) { return rest->is(Kind::If) && !is_junction(rest); };
    if (!goes_on(term->alternative()))
      return form("if", {test, expression(term->consequent()), expression(term->alternative())});
    Terms clauses{cons(test, list(statements(term->consequent())))};
    for (term = term->alternative(); goes_on(term); term = term->alternative())
      clauses.push_back(cons(expression(term->test()), list(statements(term->consequent()))));
    if (!is_unspecified(term)) clauses.push_back(form("else", statements(term)));
    return form("cond", clauses);
  }

  Term bindings(Term term) {
    Terms pairs;
    for (; term->is(Kind::Let) && !is_sequence(term) && !is_junction(term); term = term->body())
      pairs.push_back(list(Terms{local(local_of(term)), expression(term->value())}));
    return form(pairs.size() == 1 ? "let" : "let*", {list(pairs)}, body(term));
  }

  // Its operands are the names of a thunk and of a handler.
  Term catching(const Terms& operands) {
    const Term raised = symbol("%raised");
    const Term clause = form("else", {list(Terms{expression(operands[1]), raised})});
    return form("guard", {list(Terms{raised, clause}), list(Terms{expression(operands[0])})});
  }

  Term literal(const Term& term) {
    const Type type = type_of(*term);
    if (type == Type::Unspecified) return form("if", {boolean(false), boolean(false)});
    if (type == Type::Symbol && !is_plain_symbol(term->name.text()))
      return form("string->symbol", {constant(Type::String, term->name.text())});
    return type == Type::Symbol || type == Type::Null || type == Type::Pair ? form("quote", {term})
                                                                            : term;
  }

  Term expression(const Term& term) {
    if (stack_low()) return deeper([&] { return expression(term); });
    if (is_junction(term)) return junctions(term);
    switch (term->kind) {
      case Kind::Constant:
      case Kind::Cons:
      case Kind::Vector: return literal(term);
      case Kind::Local: return local(term);
      case Kind::Free: return name_symbol(term->name);
      case Kind::Primitive: return name_symbol(standard_name(term));
      case Kind::Procedure: {
        const Abstraction parts = abstraction_of(term);
        return form("lambda", {formals(parts)}, body(parts.body));
      }
      case Kind::Call: {
        if (const Term delayed = delayed_in(term))
          return list(Terms{name_symbol(standard_name("delay", "lazy")), expression(delayed)});
        if (term->function() == primitive("%catch")) return catching(items_of(term->operands()));
        Terms parts{expression(term->function())};
        for (const Term& operand : items_of(term->operands())) parts.push_back(expression(operand));
        return list(parts);
      }
      case Kind::If: return choice(term);
      case Kind::Let: return is_sequence(term) ? form("begin", statements(term)) : bindings(term);
      case Kind::Letrec: return recursion(recursion_of(term));
      case Kind::Variable:
      case Kind::Mu:
      case Kind::Fix:
      case Kind::Sealed:
      case MUTILDE_OUTSIDE_SCHEME: break;
    }
    unexpected(term->kind);
  }

  const std::unordered_set<Name>& defined_;
  std::unordered_set<std::uint32_t> generated_;
  std::optional<LocalNames> names_;
};

// R7RS forbids defining a name that is imported.
Term import_form(const Writer& writer, const Program& program) {
  Terms sets{symbol("import")};
  const auto library = [](std::string_view name) {
    return list(Terms{symbol("scheme"), symbol(name)});
  };
  std::set<Name> standard;
  for (const Name name : program.defined) {
    if (name && !name.text().starts_with('%') && primitive(name.text())) standard.insert(name);
  }
  for (const std::string_view name : writer.libraries) {
    Terms without{symbol("except"), library(name)};
    for (const Name hidden : standard) {
      if (primitive_of(primitive(hidden.text())).library == name)
        without.push_back(name_symbol(hidden));
    }
    sets.push_back(without.size() > 2 ? list(without) : library(name));
  }
  for (const std::string_view name : writer.prefixed)
    sets.push_back(list(Terms{symbol("prefix"), library(name), symbol(kPrefix)}));
  return list(sets);
}

}  // namespace

std::string write_term(const Term& term, const Page& page, const Nicknames& names,
                       const Path* marked) {
  Term shown = term;
  if (marked != nullptr) {
    Path path = *marked;
    if (subterm(term, path)->is(Kind::Command)) path.pop_back();  // It is written with its μ.
    shown = replace_at(term, path, call(free_variable(mark_symbol()->name), {subterm(term, path)}));
  }
  shown = replace(shown, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    const auto named = part->loose == 0 ? names.find(part) : names.end();
    return named == names.end() ? Term() : free_variable(named->second);
  });
  std::unordered_set<Name> defined;
  for (const auto& entry : names) defined.insert(entry.second);
  return lay_out(Writer(defined).write({{}, Binders().open(shown)}), page);
}

std::string write_program(const Program& program, Imports imports, std::size_t width) {
  Writer writer(program.defined, program.generated);
  std::unordered_set<Term> records;
  std::string text;
  bool was_long = false;
  for (const Form& form : program.forms) {
    const bool is_record = form.record && program.is_in_cps;
    if (is_record && !records.insert(form.record).second) continue;
    const std::string lines =
        lay_out(is_record ? writer.record_definition(form.record) : writer.write(form), {width});
    const bool is_long = lines.find('\n') != std::string::npos;
    if (!text.empty()) text += width == 0 ? " " : "\n";
    text += (!text.empty() && (was_long || is_long) ? "\n" : "") + lines;
    was_long = is_long;
  }
  for (const Type type : {Type::Record, Type::Promise, Type::Values}) {
    if (is_among(type, writer.sealed))
      text = lay_out(writer.record_type(type), {width}) + (width == 0 ? " " : "\n\n") + text;
  }
  if (imports == Imports::IfNeeded && writer.prefixed.empty()) return text;
  return lay_out(import_form(writer, program), {width}) + (width == 0 ? " " : "\n\n") + text;
}

}  // namespace mutilde::scheme
