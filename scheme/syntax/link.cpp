#include "scheme/syntax/link.hpp"

#include <algorithm>

#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

// Tarjan's algorithm. Each component comes after those that it needs, with its members in order.
class Components {
 public:
  explicit Components(const std::vector<std::vector<std::size_t>>& needs)
      : needs_(needs), low_(needs.size()) {}

  std::size_t visit(std::size_t node) {
    if (stack_low()) return deeper([&] { return visit(node); });
    if (low_[node] != 0) return low_[node];
    open_.push_back(node);
    const std::size_t depth = low_[node] = open_.size();
    for (const std::size_t other : needs_[node]) low_[node] = std::min(visit(other), low_[node]);
    if (low_[node] < depth) return low_[node];
    auto& members =
        found.emplace_back(open_.begin() + static_cast<std::ptrdiff_t>(depth - 1), open_.end());
    open_.resize(depth - 1);
    std::ranges::sort(members);
    for (const std::size_t member : members) low_[member] = SIZE_MAX;
    return SIZE_MAX;
  }

  std::vector<std::vector<std::size_t>> found;

 private:
  const std::vector<std::vector<std::size_t>>& needs_;
  std::vector<std::size_t> low_;
  std::vector<std::size_t> open_;
};

bool is_procedure(const Binding& binding) {
  return binding.local && binding.value->is(Kind::Procedure);
}

Term bind_component(const std::vector<Binding>& members, bool recursive, Term body) {
  Recursion group;
  for (auto member = members.rbegin(); member != members.rend(); ++member) {
    if (is_procedure(*member)) continue;
    if (!member->local)
      body = sequence(member->value, body);
    else if (recursive)
      body = sequence(call_primitive("%set!", {member->local, member->value}), body);
    else
      body = let_local(member->local, member->value, body);
  }
  for (const Binding& member : members) {
    if (!is_procedure(member)) continue;
    group.names.push_back(member.local);
    group.procedures.push_back(member.value);
  }
  group.body = std::move(body);
  body = letrec(group);
  for (const Binding& member : members) {
    if (recursive && member.local && !is_procedure(member))
      body = let_local(member.local, unspecified(), body);
  }
  return body;
}

// Rebuilds a term from its leaves up.
template <class Change>
Term from_below(const Term& term, Change& change) {
  if (stack_low()) return deeper([&] { return from_below(term, change); });
  if (!term) return {};
  spend(1);
  Term first = from_below(term->first, change);
  return change(rebuild(term, std::move(first), from_below(term->second, change)));
}

// Gives each Letrec its simplest form: a Let if it is not recursive, and a Fix if it only selects.
Term tidied(const Term& part) {
  if (!part->is(Kind::Letrec)) return part;
  const Term* items = &part->first;
  std::uint32_t count = 0;
  for (; (*items)->is(Kind::Lambda); items = &(*items)->body()) ++count;
  const Term& body = (*items)->first;
  const Term& first = (*items)->second->first;
  if (count == 1 && !occurs(first, 0)) return let(part->first->name, shift(first, -1), body);
  return body->is(Kind::Variable) && body->number < count ? unfolded(part) : part;
}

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

// The forms of a program are run in turn, each with a continuation of its own. As a rule that is
// what a body does too; where the difference could show, it is spelt out with assignments.
class TopLevel {
 public:
  explicit TopLevel(const Program& program) : binders(program.binders), forms_(program.forms) {
    std::set<Name> checked = needed_early(forms_);
    for (std::size_t at = first_delimited_; at < forms_.size(); ++at) {
      if (forms_[at].name && !is_value(*forms_[at].term)) checked.insert(forms_[at].name);
    }
    for (const Name name : checked) {
      bindings_.push_back({globals_[name] = binders.fresh_variable(name), unspecified()});
      bindings_.push_back(
          {is_defined_[name] = binders.fresh_variable(Name("defined")), boolean(false)});
    }
    if (first_delimited_ + 1 < forms_.size())
      bindings_.push_back({next_ = binders.fresh_variable(Name("next")), unspecified()});
    for (const Form& form : forms_) {
      if (form.name && !globals_.contains(form.name)) {
        globals_[form.name] = binders.fresh_variable(form.name);
        unbound_.insert(form.name);
      }
    }
  }

  Term as_one_body() {
    for (std::size_t at = 0; at < forms_.size(); ++at) {
      const Name name = forms_[at].name;
      Term term = resolved(forms_[at].term);
      if (unbound_.erase(name) > 0) {
        bindings_.push_back({globals_[name], term});
        continue;
      }
      if (name) term = assignment(globals_[name], term);
      if (is_defined_.contains(name))
        term = sequence(term, assignment(is_defined_[name], boolean(true)));
      bindings_.push_back({{}, next_ && at >= first_delimited_ ? delimited(term) : term});
    }
    const Term body = bindings_.back().value;
    bindings_.pop_back();
    return bind_recursively(bindings_, body);
  }

  Binders binders;

 private:
  static Term assignment(const Term& variable, const Term& value) {
    return call_primitive("%set!", {variable, value});
  }

  Term if_defined(Name name, const Term& use) {
    if (!is_defined_.contains(name)) return use;
    const Term why = constant(Type::String, name.text() + " is used before it is defined");
    return conditional(is_defined_[name], use, call_primitive("error", {why}));
  }

  Term resolved(const Term& term) {
    return replace(term, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      if (!part->has(HasFree)) return part;
      if (part->is(Kind::Free))
        return globals_.contains(part->name) ? if_defined(part->name, globals_[part->name]) : part;
      const Terms operands = op_of(part) == Op::Assign ? items_of(part->operands()) : Terms();
      if (operands.empty() || !operands[0]->is(Kind::Free) ||
          !is_defined_.contains(operands[0]->name))
        return {};
      const Term value = binders.fresh_variable(Name("t"));
      return let_local(
          value, resolved(operands[1]),
          if_defined(operands[0]->name, assignment(globals_[operands[0]->name], value)));
    });
  }

  // Whichever form comes to its end, what follows is the form after the last that was begun.
  Term delimited(const Term& term) {
    const Term k = binders.fresh_variable(Name("k"));
    const Term value = binders.fresh_variable(Name("t"));
    const Term body = sequence(assignment(next_, k), let_local(value, term, call(next_, {value})));
    return call_primitive("call/cc", {procedure({{k}, body})});
  }

  std::span<const Form> forms_;
  std::size_t first_delimited_ = first_to_capture(forms_);
  std::unordered_map<Name, Term> globals_;
  std::unordered_map<Name, Term> is_defined_;
  std::unordered_set<Name> unbound_;  ///< Their first definitions bind them.
  Term next_;
  std::vector<Binding> bindings_;
};

}  // namespace

Term bind_recursively(const std::vector<Binding>& bindings, Term body) {
  if (bindings.size() == 1 && is_procedure(bindings[0]))
    return bind_component(bindings, true, std::move(body));
  std::unordered_map<std::uint32_t, std::size_t> positions;
  for (std::size_t at = 0; at < bindings.size(); ++at) {
    if (bindings[at].local) positions[bindings[at].local->number] = at;
  }
  std::vector<std::vector<std::size_t>> needs(bindings.size());
  for (std::size_t at = 0, earlier = SIZE_MAX; at < bindings.size(); ++at) {
    if (!is_procedure(bindings[at]) && earlier != SIZE_MAX) needs[at].push_back(earlier);
    if (!is_procedure(bindings[at])) earlier = at;
    for_each_node(bindings[at].value, [&](const Term& part) {
      spend(1);
      if (part->is(Kind::Local) && positions.contains(part->number))
        needs[at].push_back(positions[part->number]);
      return true;
    });
  }
  Components components(needs);
  for (const bool procedures : {true, false}) {
    for (std::size_t at = 0; at < bindings.size(); ++at) {
      if (is_procedure(bindings[at]) == procedures) components.visit(at);
    }
  }
  for (auto component = components.found.rbegin(); component != components.found.rend();
       ++component) {
    std::vector<Binding> members;
    for (const std::size_t member : *component) members.push_back(bindings[member]);
    const std::size_t first = component->front();
    body =
        bind_component(members, members.size() > 1 || std::ranges::count(needs[first], first) > 0,
                       std::move(body));
  }
  return body;
}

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

Term link(const Program& program) {
  TopLevel top(program);
  const Term boxed = with_boxes(top.as_one_body(), top.binders, Boxing::AllVariables);
  return from_below(top.binders.close(boxed), tidied);
}

Term with_definitions_inlined(Term linked, const Program& program, Nicknames& names) {
  for (;;) {
    if (linked->is(Kind::Let) && program.defined.contains(linked->name) && linked->name &&
        is_value(*linked->value())) {
      if (linked->value()->is(Kind::Procedure)) names.emplace(linked->value(), linked->name);
      linked = instantiate(linked->body(), linked->value());
    } else if (linked->is(Kind::Letrec) && program.defined.contains(linked->first->name)) {
      linked = unfolded(linked);
    } else {
      break;
    }
  }
  for_each_node(linked, [&](const Term& part) {
    const Name name = part->is(Kind::Fix) && part->loose == 0
                          ? recursion_of(part).names[part->number]->name
                          : Name();
    if (!name || !program.defined.contains(name) || names.contains(part)) return true;
    const Terms members = recursion_of(part).names;
    for (std::uint32_t which = 0; which < members.size(); ++which)
      names.emplace(make(Kind::Fix, part->first, {}, {}, which), members[which]->name);
    return true;
  });
  return linked;
}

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
