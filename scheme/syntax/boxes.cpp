// Assigned variables become boxes.
#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {

std::unordered_set<Term> assigned_in(const Term& term) {
  std::unordered_set<Term> assigned;
  for_each_node(term, [&](const Term& part) {
    if (op_of(part) == Op::Assign) assigned.insert(part->operands()->first);
    return true;
  });
  return assigned;
}

Term with_boxes(const Term& term, Binders& binders, Boxing which) {
  std::unordered_set<Term> assigned = assigned_in(term);
  if (which == Boxing::Locals)
    std::erase_if(assigned, [](const Term& name) { return !name->is(Kind::Local); });
  if (assigned.empty()) return term;
  const auto boxed = [](const Term& value) { return call_primitive("%box", {value}); };
  auto change = [&](const Term& part) -> Term {
    if (assigned.contains(part)) return call_primitive("%unbox", {part});
    if (op_of(part) == Op::Assign && op_of(part->operands()->first) == Op::Unbox)
      return call_primitive("%set-box!", {part->operands()->first->operands()->first,
                                          part->operands()->second->first});
    if (part->is(Kind::Let) && assigned.contains(local_of(part)))
      return with_child(part, 0, boxed(part->value()));
    if (part->is(Kind::Procedure)) {
      Abstraction parts = abstraction_of(part);
      for (Term& parameter : parts.parameters) {
        if (!assigned.contains(parameter)) continue;
        const Term box = std::exchange(parameter, binders.fresh_variable(parameter->name));
        parts.body = let_local(box, boxed(parameter), parts.body);
      }
      return procedure(parts);
    }
    if (!part->is(Kind::Letrec)) return part;
    const Recursion group = recursion_of(part);
    Recursion constant{{}, {}, group.body};
    for (std::size_t at = 0; at < group.names.size(); ++at) {
      if (assigned.contains(group.names[at])) {
        constant.body = sequence(
            call_primitive("%set-box!", {group.names[at], group.procedures[at]}), constant.body);
      } else {
        constant.names.push_back(group.names[at]);
        constant.procedures.push_back(group.procedures[at]);
      }
    }
    Term whole = letrec(constant);
    for (const Term& name : group.names)
      whole = assigned.contains(name) ? let_local(name, boxed(unspecified()), whole) : whole;
    return whole;
  };
  return from_below(term, change);
}

}  // namespace mutilde::scheme
