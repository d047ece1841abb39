// The derived expressions of R7RS, section 4.2.
#include <algorithm>
#include <deque>

#include "base/text.hpp"
#include "scheme/definition/library.hpp"
#include "scheme/syntax/expander.hpp"
#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

constexpr const char* kBindings = "a list of bindings";
constexpr const char* kBinding = "a binding, (NAME VALUE)";

Term under_lets(const std::vector<Binding>& bindings, Term body) {
  for (auto binding = bindings.rbegin(); binding != bindings.rend(); ++binding)
    body = let_local(binding->local, binding->value, std::move(body));
  return body;
}

// Applies the steps to the term, the last first.
Term wrapped(Term term, const std::vector<std::function<Term(Term)>>& steps) {
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) term = (*step)(std::move(term));
  return term;
}

bool may_return_twice(const Term& term) {
  bool calls = false;
  for_each_node(term, [&](const Term& part) {
    calls = calls || (part->is(Kind::Call) &&
                      (row_called(part) == nullptr || traits_of(*row_called(part)).calls));
    return !calls && !part->is(Kind::Procedure);
  });
  return calls;
}

bool is_datum(const Term& term) {
  return term->is(Kind::Constant) || term->is(Kind::Cons) || term->is(Kind::Vector);
}

Term paired(const Term& car, const Term& cdr) {
  if (is_datum(car) && is_datum(cdr)) return cons(car, cdr);
  const Term listing = primitive("list");
  if (is_constant(cdr, Type::Null)) return call(listing, {car});
  if (!cdr->is(Kind::Call) || cdr->function() != listing) return call_primitive("cons", {car, cdr});
  return with_child(cdr, 1, make(Kind::Argument, car, cdr->operands()));
}

}  // namespace

bool is_boolean_test(const Term& term) {
  const Primitive* row = row_called(term);
  return row != nullptr && ((row->name.ends_with('?') && !row->library.empty()) ||
                            is_comparison(row->op) || row->is(Action::Test));
}

Term Expander::let(Parts parts) {
  const bool is_named = parts[1].is_symbol();
  if (is_named && parts.size() < 4)
    fail(parts[0], "expected (let NAME ((NAME VALUE) ...) BODY ...)");
  const std::vector<Syntax> specifications = proper(parts[is_named ? 2 : 1], kBindings);
  Terms values;
  for (const Syntax& binding : specifications)
    values.push_back(expression(proper(binding, kBinding, 2, 2)[1]));
  Block outer(*this);
  const Term loop = is_named ? outer.bind(parts[1]) : Term();
  Block inner(*this);
  Terms locals;
  std::vector<Binding> bindings;
  for (const Syntax& binding : specifications)
    bindings.push_back({locals.emplace_back(inner.bind(binding.car())), values[bindings.size()]});
  const Term inside = body(parts.subspan(is_named ? 3 : 2));
  if (!is_named) return under_lets(bindings, inside);
  return scheme::letrec(
      {{loop}, {procedure({locals, inside})}, call(loop, values, place(parts[1]))});
}

// Whichever of the blocks ends first takes the names of those after it along.
Term Expander::let_star(Parts parts) {
  std::deque<Block> blocks;
  std::vector<Binding> bindings;
  for (const Syntax& binding : proper(parts[1], kBindings)) {
    Term value = expression(proper(binding, kBinding, 2, 2)[1]);
    bindings.push_back({blocks.emplace_back(*this).bind(binding.car()), std::move(value)});
  }
  return under_lets(bindings, body(parts.subspan(2)));
}

Term Expander::let_values(Parts parts) {
  const bool in_turn = standard(parts[0]) == "let*-values";
  const std::vector<Syntax> bindings = proper(parts[1], kBindings);
  Terms producers;
  for (const Syntax& binding : bindings) {
    const Syntax values = proper(binding, "a binding, ((NAME ...) VALUES)", 2, 2)[1];
    producers.push_back(in_turn ? Term() : expression(values));
  }
  const std::function<Term(std::size_t)> from = [&](std::size_t at) -> Term {
    if (stack_low()) return deeper([&] { return from(at); });
    if (at == bindings.size()) return body(parts.subspan(2));
    const Term producer =
        procedure({{}, in_turn ? expression(bindings[at].cdr().car()) : producers[at]});
    return call_primitive(
        "call-with-values",
        {producer, abstraction(bindings[at].car(), [&](const Terms&) { return from(at + 1); })},
        place(bindings[at]));
  };
  return from(0);
}

Term Expander::letrec(Parts parts) {
  const bool in_turn = standard(parts[0]) == "letrec*";
  Block block(*this);
  const std::vector<Syntax> specifications = proper(parts[1], kBindings);
  std::vector<Binding> bindings;
  for (const Syntax& binding : specifications)
    bindings.push_back({block.bind(proper(binding, kBinding, 2, 2)[0]), {}});
  for (std::size_t at = 0; at < bindings.size(); ++at)
    bindings[at].value = expression(specifications[at].cdr().car());
  Term inside = body(parts.subspan(2));
  if (in_turn || !std::ranges::any_of(bindings, may_return_twice, &Binding::value))
    return bind_recursively(bindings, inside);
  // All the values are found before any is assigned, and again at each return.
  std::unordered_set<Term> assigned = assigned_in(inside);
  for (const Binding& binding : bindings) assigned.merge(assigned_in(binding.value));
  std::vector<Binding> places;
  std::vector<Binding> values;
  Recursion procedures;
  for (const auto& [local, value] : bindings) {
    if (value->is(Kind::Procedure) && !assigned.contains(local)) {
      procedures.names.push_back(local);
      procedures.procedures.push_back(value);
      continue;
    }
    places.push_back({local, unspecified()});
    values.push_back({temporary("t"), value});
    inside = sequence(call_primitive("%set!", {local, values.back().local}), inside);
  }
  procedures.body = under_lets(values, inside);
  return under_lets(places, scheme::letrec(procedures));
}

Term Expander::do_loop(Parts parts) {
  std::vector<std::vector<Syntax>> variables;
  Terms starts;
  for (const Syntax& binding : proper(parts[1], kBindings))
    starts.push_back(
        expression(variables.emplace_back(proper(binding, "(NAME START [STEP])", 2, 3))[1]));
  Block block(*this);
  Terms locals;
  for (const auto& variable : variables) locals.push_back(block.bind(variable[0]));
  Terms steps;
  for (const auto& variable : variables)
    steps.push_back(expression(variable[variable.size() == 3 ? 2 : 0]));
  const std::vector<Syntax> ending = proper(parts[2], "(TEST RESULT ...)", 1);
  const Term test = expression(ending[0]);
  const Term result = expressions(Parts(ending).subspan(1));
  const Term loop = temporary("loop");
  Term again = call(loop, steps);
  if (parts.size() > 3) again = sequence(expressions(parts.subspan(3)), again);
  return scheme::letrec(
      {{loop}, {procedure({locals, conditional(test, result, again)})}, call(loop, starts)});
}

Term Expander::either(Term first, Term second) {
  if (is_boolean_test(first))
    return conditional(std::move(first), boolean(true), std::move(second));
  if (first->is_variable()) return conditional(first, first, std::move(second));
  const Term value = temporary("t");
  return let_local(value, std::move(first), conditional(value, value, std::move(second)));
}

// What follows the test of a clause: expressions, or => and a procedure for the value.
Term Expander::consequence(Parts clause, const Term& value) {
  if (clause.size() < 2) fail(clause[0], "an expression must follow this");
  if (standard(clause[1]) != "=>") return expressions(clause.subspan(1));
  if (clause.size() != 3 || !value) fail(clause[1], "expected (TEST => PROCEDURE)");
  const Term receiver = expression(clause[2]);
  const Abstraction parts =
      receiver->is(Kind::Procedure) ? abstraction_of(receiver) : Abstraction();
  return parts.parameters.size() == 1 && parts.convention == Convention::Fixed
             ? let_local(parts.parameters[0], value, parts.body)
             : call(receiver, {value}, place(clause[2]));
}

Term Expander::cond(Parts parts) {
  std::vector<std::function<Term(Term)>> clauses;
  for (const Syntax& form : parts.subspan(1)) {
    const std::vector<Syntax> clause = proper(form, "a clause, (TEST EXPRESSION ...)", 1);
    if (standard(clause[0]) == "else") {
      if (&form != &parts.back()) fail(form, "else must be the last clause");
      return wrapped(consequence(clause, {}), clauses);
    }
    const Term test = expression(clause[0]);
    const Term value = clause.size() > 1 && standard(clause[1]) == "=>" ? temporary("t") : Term();
    const Term result = clause.size() > 1 ? consequence(clause, value) : Term();
    clauses.emplace_back([=, this](Term rest) {
      if (!result) return either(test, std::move(rest));
      return value ? let_local(value, test, conditional(value, result, std::move(rest)))
                   : conditional(test, result, std::move(rest));
    });
  }
  return wrapped(unspecified(), clauses);
}

Term Expander::case_form(Parts parts) {
  const Term value = expression(parts[1]);
  const auto has_receiver = [&](const Syntax& clause) {  // That may assign to the variable.
    return clause.is_pair() && clause.cdr().is_pair() && standard(clause.cdr().car()) == "=>";
  };
  const Term key = value->is_variable() && !std::ranges::any_of(parts.subspan(2), has_receiver)
                       ? value
                       : temporary("key");
  std::vector<std::function<Term(Term)>> steps;
  if (key != value)
    steps.emplace_back([=](Term rest) { return let_local(key, value, std::move(rest)); });
  for (const Syntax& form : parts.subspan(2)) {
    const std::vector<Syntax> clause = proper(form, "a clause, ((DATUM ...) EXPRESSION ...)", 1);
    const Term result = consequence(clause, key);
    if (standard(clause[0]) == "else") {
      if (&form != &parts.back()) fail(form, "else must be the last clause");
      return wrapped(result, steps);
    }
    const std::vector<Syntax> data = proper(clause[0], "a list of data");
    Term test;
    for (auto datum = data.rbegin(); datum != data.rend(); ++datum) {
      const Term matches = call_primitive("eqv?", {key, datum->stripped()});
      test = test ? either(matches, test) : matches;
    }
    if (test)
      steps.emplace_back([=](Term rest) { return conditional(test, result, std::move(rest)); });
  }
  return wrapped(unspecified(), steps);
}

Term Expander::and_form(Parts parts) {
  std::vector<std::function<Term(Term)>> steps;
  for (std::size_t at = 1; at + 1 < parts.size(); ++at)
    steps.emplace_back([test = expression(parts[at])](Term rest) {
      return conditional(test, std::move(rest), boolean(false));
    });
  return wrapped(parts.size() == 1 ? boolean(true) : expression(parts.back()), steps);
}

Term Expander::or_form(Parts parts) {
  std::vector<std::function<Term(Term)>> steps;
  for (std::size_t at = 1; at + 1 < parts.size(); ++at)
    steps.emplace_back(
        [this, test = expression(parts[at])](Term rest) { return either(test, std::move(rest)); });
  return wrapped(parts.size() == 1 ? boolean(false) : expression(parts.back()), steps);
}

Term Expander::when(Parts parts) {
  const Term test = expression(parts[1]);
  const Term action = expressions(parts.subspan(2));
  return standard(parts[0]) == "when" ? conditional(test, action, unspecified())
                                      : conditional(test, unspecified(), action);
}

Term Expander::template_of(const Syntax& form, std::size_t depth) {
  if (stack_low()) return deeper([&] { return template_of(form, depth); });
  if (form.datum->is(Kind::Vector)) {
    const Term items = template_of({form.datum->first, form.offset}, depth);
    return is_datum(items) ? make(Kind::Vector, items)
                           : call_primitive("list->vector", {items}, place(form));
  }
  if (!form.is_pair()) return form.stripped();
  const auto sign_of = [&](const Syntax& part) {
    return part.is_pair() && part.cdr().is_pair() && is_constant(part.cdr().cdr().datum, Type::Null)
               ? head_of(part)
               : std::string_view();
  };
  const std::string_view sign = sign_of(form);
  const bool leaves = sign == "unquote" || sign == "unquote-splicing";
  if (leaves && depth == 0) {
    if (sign != "unquote") fail(form, ",@ splices into a list, and so must be an item of one");
    return expression(form.cdr().car());
  }
  if (leaves || sign == "quasiquote")
    return paired(form.car().stripped(), template_of(form.cdr(), leaves ? depth - 1 : depth + 1));
  const bool splices = depth == 0 && sign_of(form.car()) == "unquote-splicing";
  const Term first = splices ? expression(form.car().cdr().car()) : template_of(form.car(), depth);
  const Term rest = template_of(form.cdr(), depth);
  if (!splices) return paired(first, rest);
  return is_constant(rest, Type::Null) ? first
                                       : call_primitive("append", {first, rest}, place(form.car()));
}

Term Expander::case_lambda(Parts parts) {
  const Term arguments = temporary("arguments");
  const Term count = temporary("count");
  std::vector<std::function<Term(Term)>> clauses;
  for (const Syntax& form : parts.subspan(1)) {
    const std::vector<Syntax> clause = proper(form, "a clause, ((NAME ...) BODY ...)", 2);
    const Term chosen =
        abstraction(clause[0], [&](const Terms&) { return body(Parts(clause).subspan(1)); });
    const Term fits = call_primitive(is_constant(tail_of(clause[0].datum), Type::Null) ? "=" : ">=",
                                     {count, integer(std::ssize(clause[0].items()))});
    clauses.emplace_back([=](Term rest) {
      return conditional(fits, call_primitive("apply", {chosen, arguments}), std::move(rest));
    });
  }
  const Term none =
      call_primitive("error", {constant(Type::String, "no clause takes so many arguments:"), count},
                     place(parts[0]));
  return procedure({{arguments},
                    let_local(count, call_primitive("length", {arguments}), wrapped(none, clauses)),
                    Convention::Rest});
}

Term Expander::delay(Parts parts) {
  ++lambdas_;
  Term value = expression(parts[1]);
  --lambdas_;
  if (standard(parts[0]) == "delay-force") value = call_primitive("force", {value});
  return call_primitive("%promise", {boolean(false), procedure({{}, value})});
}

}  // namespace mutilde::scheme
