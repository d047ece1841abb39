#include "scheme/kernel/unknowns.hpp"

#include <algorithm>

#include "scheme/syntax/program.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

}  // namespace

Unknowns::Unknowns(std::span<const Term> programs) {
  for (const Term& program : programs) {
    const Traits traits = traits_in(program);
    identity_matters = identity_matters ||
                       ((traits.writes | traits.identifies) & types(Type::Pair, Type::String)) != 0;
  }
}

Types Unknowns::types_of(const Term& value) const {
  return value->is(Kind::Free) ? (*this)[value].types : types(type_of(*value));
}

Term Unknowns::add(Kind kind, Unknown unknown, Name hint) {
  table_.push_back(std::move(unknown));
  return make(kind, {}, {}, hint, static_cast<std::uint32_t>(table_.size() - 1));
}

Term Unknowns::of_types(const Signature& signature, Types allowed, Name hint) {
  using enum Type;
  constexpr std::array kByForm{kAllTypes,     types(Integer),    types(Integer), kBooleans,
                               types(Symbol), types(Null, Pair), types(Pair),    types(Procedure)};
  allowed &= kByForm[static_cast<std::size_t>(signature.form)];
  if (std::has_single_bit(allowed) && (allowed & kSingletons) != 0)
    return constant(static_cast<Type>(std::countr_zero(allowed)));
  if (allowed != types(Pair)) return add(Kind::Free, {&signature, allowed}, hint);
  Term car = result(signature.parts.empty() ? signature : signature.parts[0], hint);
  return cons(
      std::move(car),
      result(signature.form == Signature::Form::Pair ? signature.parts[1] : signature, hint));
}

Term Unknowns::calculated(const Term& call) {
  static const Signature integers{Signature::Form::Int};
  Term& known = by_definition_[call];
  if (!known) known = add(Kind::Free, {&integers, types(Type::Integer), call}, Name("n"));
  return known;
}

Term negated(const Term& condition) {
  const Term denial = primitive("not");
  return condition->function() == denial ? condition->operands()->first : call(denial, {condition});
}

std::optional<bool> evident(const Term& condition, const Term& facts) {
  if (op_of(condition) == Op::Test) {
    const std::optional<bool> opposite = evident(negated(condition), facts);
    return opposite ? std::optional(!*opposite) : std::nullopt;
  }
  const Term& left = condition->operands()->first;
  const Term& right = condition->operands()->second->first;
  const bool is_order = op_of(condition) == Op::Less;
  if (left == right) return !is_order;
  if (left->is(Kind::Constant) && right->is(Kind::Constant))
    return is_order && atom_of(*left).number < atom_of(*right).number;
  const Term mirrored = is_order ? condition : call(condition->function(), {right, left});
  for (const Node* link = facts.get(); link != nullptr; link = link->second.get(), spend(1)) {
    const bool denied = op_of(link->first) == Op::Test;
    const Term& stated = denied ? link->first->operands()->first : link->first;
    if (stated == condition || stated == mirrored) return !denied;
  }
  return std::nullopt;
}

}  // namespace mutilde::symbolic
