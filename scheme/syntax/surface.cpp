// From the forms that only reduction makes, back to those that can be written.
#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

bool can_be_quoted(const Term& value) {
  if (!value->is(Kind::Constant)) return value->is(Kind::Cons) || value->is(Kind::Vector);
  return type_of(*value) == Type::Symbol ? is_plain_symbol(value->name.text())
                                         : type_of(*value) != Type::Unspecified;
}

Term as_variable(const Term& covariable) {
  return make(covariable->is(Kind::FreeCo) ? Kind::Free : Kind::Local, {}, {}, covariable->name,
              covariable->number);
}

// The parts are in surface forms already, so a Cons among them can be quoted.
Term surface_form(const Term& part, const std::unordered_map<std::uint32_t, std::uint32_t>& uses) {
  if (part->is(Kind::Fix)) {
    Recursion group = recursion_of(part);
    group.body = group.names[part->number];
    return letrec(group);
  }
  if (part->is(Kind::Mu)) {
    const Term& target = part->body()->context();
    Term body = part->body()->term();
    const bool returns = target->is(Kind::LocalCo) && target->number == part->number;
    if (!returns)
      body = call(is_error_covariable(*target) ? primitive("error") : as_variable(target), {body});
    if (!uses.contains(part->number)) return body;
    return call_primitive("call/cc", {procedure({{as_variable(local_of(part))}, body})});
  }
  if (part->is(Kind::Procedure) && abstraction_of(part).convention == Convention::Packed) {
    const auto [parameters, body, convention] = abstraction_of(part);
    const bool only_jumps = body->is(Kind::Call) && body->function()->is_variable() &&
                            items_of(body->operands()) == parameters;
    return only_jumps ? body->function() : procedure({parameters, body});
  }
  if (part->is(Kind::Cons) && !(can_be_quoted(part->car()) && can_be_quoted(part->cdr()))) {
    const Term listing = primitive("list");
    if (is_constant(part->cdr(), Type::Null)) return call(listing, {part->car()});
    const bool goes_on = part->cdr()->is(Kind::Call) && part->cdr()->function() == listing;
    return goes_on ? with_child(part->cdr(), 1,
                                make(Kind::Argument, part->car(), part->cdr()->operands()))
                   : call_primitive("cons", {part->car(), part->cdr()});
  }
  if (part->is(Kind::Vector) && !can_be_quoted(part->first))
    return call_primitive("list->vector", {part->first});
  if (part->is(Kind::Sealed)) return call_primitive("apply", {primitive("values"), part->first});
  if (part->is(Kind::Apply)) return call(part->function(), {part->argument()});
  return part;
}

// A λ of the core has one parameter; those inside a form of Scheme stay as they are.
Term with_procedures(const Term& term) {
  if (term->has(HasData)) return term;
  auto change = [](const Term& part) {
    return part->is(Kind::Lambda) ? make(Kind::Procedure, part) : part;
  };
  return from_below(term, change);
}

}  // namespace

Term in_surface_forms(const Term& term) {
  auto change = [uses = covariable_uses(term)](const Term& part) {
    return surface_form(part, uses);
  };
  return from_below(term, change);
}

Program program_of(const Term& term) {
  Program program;
  program.forms.push_back({{}, in_surface_forms(program.binders.open(with_procedures(term)))});
  return program;
}

}  // namespace mutilde::scheme
