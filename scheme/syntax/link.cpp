#include "scheme/syntax/link.hpp"

#include <algorithm>

#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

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

Term link(const Program& program) {
  const Program whole = with_dynamic_state(program);
  TopLevel top(whole);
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

}  // namespace mutilde::scheme
