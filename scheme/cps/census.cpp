#include "scheme/cps/census.hpp"

#include <algorithm>

#include "base/stack.hpp"

namespace mutilde::scheme {

Census::Census(const Program& program, bool (*is_direct)(const Primitive&), bool keeps_records)
    : is_direct_(is_direct),
      identifies_procedures_(is_among(Type::Procedure, traits_in(program).identifies)) {
  for (const Form& form : program.forms) {
    if (form.name && !defined.insert(form.name).second) assigned.insert(free_variable(form.name));
    if (form.name && form.term->is(Kind::Procedure)) procedures_.insert(free_variable(form.name));
  }
  for (const Name name : needed_early(program.forms)) assigned.insert(free_variable(name));
  mentioned = defined;
  for (const Form& form : program.forms) add(form.term);
  if (keeps_records) keep_records(program);
}

// Not one of whose names is ever given another meaning, here or in the forms that were pruned.
void Census::keep_records(const Program& program) {
  std::unordered_map<Name, Term> owners;
  for (const Form& form : program.forms) {
    if (form.record) records_.insert(owners[form.name] = form.record);
  }
  std::erase_if(records_, [&](const Term& record) {
    return std::ranges::any_of(names_in_record(record), [&](Name name) {
      return assigned.contains(free_variable(name)) ||
             (mentioned.contains(name) && owners[name] != record);
    });
  });
  for (const Form& form : program.forms) {
    if (is_kept(form) && form.term->is(Kind::Procedure)) kept.emplace(form.name, form.term);
  }
  for (const Term& record : records_) {
    for (const Name name : names_in_record(record)) mentioned.insert(name);
  }
}

void Census::visit(const Term& term, Use use) {
  if (stack_low()) return deeper([&] { visit(term, use); });
  spend(2);
  if (term->is(Kind::Free)) mentioned.insert(term->name);
  if (term->is(Kind::Local)) otherwise_used_.insert(term);
  if (term->is(Kind::Primitive) && traits_of(primitive_of(term)).captures) captures = true;
  if (term->is(Kind::Primitive) && traits_of(primitive_of(term)).seals) seals = true;
  if (use == Use::Passed &&
      (term->is(Kind::Procedure) || term->is(Kind::Primitive) || procedures_.contains(term)))
    passes_procedures_ = true;
  if (term->is(Kind::Letrec)) {
    const Recursion group = recursion_of(term);
    procedures_.insert(group.names.begin(), group.names.end());
    for (const Term& procedure : group.procedures) visit(procedure, Use::Bound);
    return visit(group.body, Use::Passed);
  }
  if (term->is(Kind::Call)) {
    const Term& function = term->function();
    const Terms operands = items_of(term->operands());
    if (op_of(term) == Op::Assign) assigned.insert(operands[0]);
    if (!function->is(Kind::Local) || operands.size() != 1) visit(function, Use::Consumed);
    const bool calls_first = function == primitive("map", operands.size());
    for (const Term& operand : operands)
      visit(operand, is_hosts(function) || (calls_first && &operand == operands.data())
                         ? Use::Consumed
                         : Use::Passed);
    return;
  }
  for (unsigned side = 0; side < 2 && term->child(side); ++side)
    visit(term->child(side), Use::Passed);
}

bool Census::may_be_procedure(const Term& operand) const {
  if (operand->is(Kind::Procedure) || operand->is(Kind::Primitive) || procedures_.contains(operand))
    return true;
  if (!passes_procedures_ || (is_value(*operand) && !operand->is_variable())) return false;
  const bool is_primitive = operand->is(Kind::Call) && operand->function()->is(Kind::Primitive);
  return !is_primitive || primitive_of(operand->function()).delta == nullptr;
}

Level Census::level_of_call(const Term& call) {
  const Terms operands = items_of(call->operands());
  const bool applies = is_call_to(call, Action::Apply) && operands.size() >= 2;
  const Term& function = applies ? operands[0] : call->function();
  if (!is_direct(function)) return Level::Serious;
  Level most = Level::Effect;
  if (function->is(Kind::Free) && kept.contains(function->name))
    most = traits_in(kept[function->name]).writes != 0 ? Level::Effect : Level::Reads;
  if (function->is(Kind::Primitive)) {
    const Primitive& row = primitive_of(function);
    const bool is_total = (row.is(Action::Test) || row.is(Action::Identify)) &&
                          row.takes(operands.size()) && !applies;
    const Traits& traits = traits_of(row);
    if (!traits.talks && traits.writes == 0 && !row.is(Action::Fail))
      most = is_total ? Level::Inert : Level::Reads;
  }
  for (const Term& operand : operands) most = std::max(most, level(operand));
  return most;
}

Level Census::level(const Term& term) {
  if (stack_low()) return deeper([&] { return level(term); });
  if (is_value(*term)) return assigned.contains(term) ? Level::Reads : Level::Inert;
  if (const auto known = levels_.find(term.get()); known != levels_.end())
    return known->second.second;
  Level found = Level::Inert;
  if (term->is(Kind::Call))
    found = level_of_call(term);
  else if (term->is(Kind::Letrec))
    found = level(recursion_of(term).body);
  else
    found = std::max({level(term->first), level(term->second),
                      term->is(Kind::If) ? Level::Reads : Level::Inert});
  levels_.emplace(term.get(), std::pair(term, found));
  return found;
}

}  // namespace mutilde::scheme
