#include "scheme/syntax/forms.hpp"

#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

Term chained(Kind kind, std::span<const Term> items, Term tail = {}) {
  for (auto item = items.rbegin(); item != items.rend(); ++item)
    tail = make(kind, *item, std::move(tail));
  return tail;
}

Term under(const Terms& locals, Term body) {
  for (auto local = locals.rbegin(); local != locals.rend(); ++local)
    body = lambda(*local, std::move(body));
  return body;
}

// What lies under the binders, and how many they are.
std::pair<const Term&, std::size_t> inside(const Term& form) {
  const Term* part = &form->first;
  std::size_t count = 0;
  for (; (*part)->is(Kind::Lambda); part = &(*part)->body()) ++count;
  return {*part, count};
}

Terms locals_of(const Term& form) {
  Terms locals;
  for (const Term* part = &form->first; (*part)->is(Kind::Lambda); part = &(*part)->body())
    locals.push_back(local_of(*part));
  return locals;
}

bool takes(Convention convention, std::size_t parameters, std::size_t count) {
  return convention == Convention::Packed ||
         (convention == Convention::Rest ? count + 1 >= parameters : count == parameters);
}

// The binders of a Letrec, over its procedures alone.
Term without_body(const Term& binders) {
  if (stack_low()) return deeper([&] { return without_body(binders); });
  return binders->is(Kind::Lambda) ? with_child(binders, 0, without_body(binders->body()))
                                   : binders->second;
}

}  // namespace

Term list(std::span<const Term> items, Term tail) {
  return chained(Kind::Cons, items, std::move(tail));
}

Terms items_of(const Term& chain) {
  Terms items;
  for (const Node* link = chain.get();
       link != nullptr && (link->is(Kind::Cons) || link->is(Kind::Argument));
       link = link->second.get())
    items.push_back(link->first);
  return items;
}

const Term& tail_of(const Term& list) {
  const Term* rest = &list;
  while ((*rest)->is(Kind::Cons)) rest = &(*rest)->cdr();
  return *rest;
}

Term call(Term function, std::span<const Term> operands, std::uint32_t place) {
  return make(Kind::Call, std::move(function), chained(Kind::Argument, operands), {}, place);
}

Term conditional(Term test, Term consequent, Term alternative) {
  return make(Kind::If, std::move(test),
              make(Kind::Branches, std::move(consequent), std::move(alternative)));
}

bool Abstraction::takes(std::size_t count) const {
  return scheme::takes(convention, parameters.size(), count);
}

Term procedure(const Abstraction& parts) {
  return make(Kind::Procedure, under(parts.parameters, parts.body), {}, {},
              static_cast<std::uint32_t>(parts.convention));
}

Abstraction abstraction_of(const Term& procedure) {
  return {locals_of(procedure), inside(procedure).first,
          static_cast<Convention>(procedure->number)};
}

Term letrec(const Recursion& parts) {
  if (parts.names.empty()) return parts.body;
  return make(Kind::Letrec, under(parts.names, make(Kind::Argument, parts.body,
                                                    chained(Kind::Argument, parts.procedures))));
}

Recursion recursion_of(const Term& letrec_or_fix) {
  const Term& items = inside(letrec_or_fix).first;
  if (letrec_or_fix->is(Kind::Fix)) return {locals_of(letrec_or_fix), items_of(items)};
  return {locals_of(letrec_or_fix), items_of(items->second), items->first};
}

Term instantiate_all(const Term& body, std::span<const Term> values) {
  const auto count = static_cast<std::uint32_t>(values.size());
  if (count == 0) return body;
  return replace_loose(body, [&](const Term& name, std::uint32_t index, std::uint32_t depth) {
    return index < count ? shift(values[count - 1 - index], depth)
                         : bound(name->kind, name->number - count);
  });
}

Term applied(const Term& procedure, Terms values, const Term& more) {
  const auto [body, count] = inside(procedure);
  const auto convention = static_cast<Convention>(procedure->number);
  if (!takes(convention, count, values.size())) return {};
  if (convention != Convention::Fixed) {
    Term last = list(std::span(values).subspan(count - 1), more ? more : null());
    if (convention == Convention::Packed)
      last = values.size() == 1 ? values[0] : several_values(last);
    values.resize(count);
    values.back() = std::move(last);
  }
  return instantiate_all(body, values);
}

Term group_of(const Term& letrec) { return without_body(letrec->first); }

Term letrec_of(const Term& fix) {
  const Term binders = replace(fix->first, [&](const Term& part, std::uint32_t depth) {
    return part->is(Kind::Lambda) ? Term()
                                  : make(Kind::Argument, variable(depth - 1 - fix->number), part);
  });
  return make(Kind::Letrec, binders);
}

Term unfolded(const Term& letrec_or_fix) {
  const bool is_fix = letrec_or_fix->is(Kind::Fix);
  const auto [items, count] = inside(letrec_or_fix);
  const Term group = is_fix ? letrec_or_fix->first : group_of(letrec_or_fix);
  Terms members;
  for (std::uint32_t which = 0; which < count; ++which)
    members.push_back(is_fix && which == letrec_or_fix->number
                          ? letrec_or_fix
                          : make(Kind::Fix, group, {}, {}, which));
  return instantiate_all(is_fix ? items_of(items)[letrec_or_fix->number] : items->first, members);
}

Term capturing(const Term& receiver) {
  static const Name v("v");
  const Term escape =
      make(Kind::Procedure, lambda(v, mu(Name(), named(covariable(2), variable(1)))), {}, {},
           static_cast<std::uint32_t>(Convention::Packed));
  const bool has_name = receiver->is(Kind::Procedure) && receiver->first->is(Kind::Lambda);
  return mu(has_name ? receiver->first->name : Name("k"),
            named(covariable(0), call(shift(receiver, 1), {escape})));
}

Term going_wrong(const std::string& why) {
  return mu(Name(), named(free_covariable(Name("error")), constant(Type::String, why)));
}

bool is_error_covariable(const Node& context) {
  return context.is(Kind::FreeCo) && context.name.text() == "error";
}

}  // namespace mutilde::scheme
