#include "scheme/kernel/matching.hpp"

#include "syntax/traverse.hpp"

namespace mutilde::symbolic {

using namespace scheme;

bool Matching::walk(const Term& pattern, const Term& term, std::optional<std::size_t> side) {
  if (stack_low()) return deeper([&] { return walk(pattern, term, side); });
  if (!pattern || !term) return !pattern && !term;
  spend(2);
  if ((!side || !pattern->has(HasFree)) && pattern == term) return true;
  const bool is_unknown =
      (pattern->is(Kind::Free) || pattern->is(Kind::FreeCo)) && pattern->number != 0;
  if (side && is_unknown) return bind(pattern, term, *side);
  if (unknowns_.is_integer(pattern) && unknowns_.is_integer(term) &&
      (pattern->has(HasFree) || term->has(HasFree))) {
    conditions.push_back(call_primitive("=", {pattern, term}));
    return true;
  }
  if (!pattern->first) return pattern == term;
  return pattern->kind == term->kind && pattern->number == term->number &&
         walk(pattern->first, term->first, side) && walk(pattern->second, term->second, side);
}

// Where procedures are stored, a `lambda` in a term makes a new one each time, and is no value.
bool Matching::bind(const Term& unknown, const Term& value, std::size_t side) {
  const Unknown wanted = unknowns_[unknown];
  if (value->loose != 0) return false;
  if (unknown->is(Kind::FreeCo)) {
    if (!value->is(Kind::FreeCo) || value->number == 0 ||
        (!wanted.signature->is(Signature::Form::Any) &&
         *unknowns_[value].signature != *wanted.signature))
      return false;
  } else if (!is_value(*value) || (unknowns_.types_of(value) & ~wanted.types) != 0 ||
             ((value->is(Kind::Procedure) || value->is(Kind::Fix)) &&
              unknowns_.setting.is_stored(Type::Procedure)) ||
             !inquiry_.fits(value, *wanted.signature, conditions)) {
    return false;
  }
  if (!values_.contains(unknown->number)) bound_.push_back(unknown);
  Term& known = values_[unknown->number][side];
  if (known) return alike(known, value);
  known = value;
  return true;
}

std::optional<std::vector<std::array<Term, 2>>> Matching::differences() {
  std::vector<std::array<Term, 2>> pairs;
  for (const Term& unknown : bound_) {
    const std::array<Term, 2>& values = values_[unknown->number];
    const std::size_t before = conditions.size();
    const bool has_both = values[0] && values[1];
    if ((!has_both || alike(values[0], values[1])) &&
        inquiry_.is_self_related(values[values[0] ? 0 : 1]))
      continue;
    conditions.resize(before);
    if (!has_both || !unknowns_[unknown].signature->is(Signature::Form::Any) ||
        unknowns_[unknown].types != unknowns_.setting.any)
      return std::nullopt;
    pairs.push_back(values);
  }
  return pairs;
}

Term Matching::substituted(const Term& pattern) const {
  bool complete = true;
  Term instance = replace_free(pattern, [&](const Node& unknown) -> Term {
    const auto known = values_.find(unknown.number);
    complete = complete && (known != values_.end() || unknown.number == 0);
    return known == values_.end() ? Term() : known->second[known->second[0] ? 0 : 1];
  });
  return complete ? instance : Term();
}

}  // namespace mutilde::symbolic
