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

bool Matching::bind(const Term& unknown, const Term& value, std::size_t side) {
  const Unknown& wanted = unknowns_[unknown];
  const bool is_any = wanted.signature->form == Signature::Form::Any;
  if (value->loose != 0 || (unknowns_.identity_matters && has_code(value))) return false;
  if (unknown->is(Kind::FreeCo)) {
    if (!value->is(Kind::FreeCo) || (!is_any && *unknowns_[value].signature != *wanted.signature))
      return false;
  } else if (value->sort() != Sort::Term || !is_value(*value) ||
             (unknowns_.types_of(value) & ~wanted.types) != 0 || !fits(value, *wanted.signature)) {
    return false;
  }
  std::array<Term, 2>& known = values_[unknown->number];
  if (known[side]) return alike(known[side], value);
  known[side] = value;
  const std::size_t before = conditions.size();
  if (!known[1 - side] || alike(known[0], known[1])) return true;
  conditions.resize(before);
  differences.push_back(known);
  return is_any && wanted.types == unknowns_.any;
}

bool Matching::fits(const Term& value, const Signature& signature) {
  if (stack_low()) return deeper([&] { return fits(value, signature); });
  using Form = Signature::Form;
  if (value->is(Kind::Free) && *unknowns_[value].signature == signature) return true;
  const auto is_only = [&](Types allowed) { return (unknowns_.types_of(value) & ~allowed) == 0; };
  switch (signature.form) {
    case Form::Any: return true;
    case Form::Nat:
      if (unknowns_.is_integer(value))
        conditions.push_back(negated(call_primitive("<", {value, integer(0)})));
      [[fallthrough]];
    case Form::Int: return unknowns_.is_integer(value);
    case Form::Bool: return is_only(kBooleans);
    case Form::Symbol: return is_only(types(Type::Symbol));
    case Form::List:
    case Form::Pair:
      if (!value->is(Kind::Cons))
        return signature.form == Form::List && is_constant(value, Type::Null);
      return fits(value->car(), signature.parts[0]) &&
             fits(value->cdr(), signature.form == Form::List ? signature : signature.parts[1]);
    case Form::Arrow: break;
  }
  return false;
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

Term Matching::recalculated(const Term& pattern, Unknowns& unknowns) {
  if (stack_low()) return deeper([&] { return recalculated(pattern, unknowns); });
  return replace_free(pattern, [&](const Node& unknown) -> Term {
    Term matched = substituted(Term(&unknown));
    const Term definition = unknowns[Term(&unknown)].definition;
    if (!definition) return matched;
    if (!recalculated_.contains(unknown.number)) {
      const Term value = unknowns.calculated(recalculated(definition, unknowns));
      if (matched) conditions.push_back(call_primitive("=", {matched, value}));
      recalculated_[unknown.number] = value;
    }
    return recalculated_[unknown.number];
  });
}

}  // namespace mutilde::symbolic
