#include "scheme/kernel/unknowns.hpp"

namespace mutilde::symbolic {

using namespace scheme;

Types Unknowns::types_of(const Term& value) const {
  return value->is(Kind::Free) ? (*this)[value].types : types(type_of(*value));
}

bool Unknowns::is_natural(const Term& unknown) {
  return unknown->is(Kind::Free) &&
         restricted(*(*this)[unknown].signature, Type::Integer).is(Signature::Form::Nat);
}

Term Unknowns::add(Kind kind, Unknown unknown, Name hint) {
  table_.push_back(std::move(unknown));
  return make(kind, {}, {}, hint, count() - 1);
}

Term Unknowns::supplied(const Signature& signature, Supply supply, Name hint, Types allowed) {
  allowed &= supply.types & signature.types();
  if (std::has_single_bit(allowed) && (allowed & kSingletons) != 0)
    return constant(first_of(allowed));
  if (allowed != types(Type::Pair) || setting.is_exact(Type::Pair))
    return add(Kind::Free, {&signature, allowed, supply}, hint);
  const Signature& pair = restricted(signature, Type::Pair);
  Term car = supplied(pair.parts.empty() ? pair : pair.parts[0], supply, hint);
  return cons(std::move(car), supplied(pair.parts.empty() ? pair : pair.parts[1], supply, hint));
}

Term Unknowns::object(Type type, Unknown::Origin origin, Name hint) {
  return add(Kind::Free, {&Signature::any(), types(type), {setting.any}, origin}, hint);
}

Term Unknowns::calculated(const Term& call) {
  if (const auto known = by_definition_.find(call); known != by_definition_.end())
    return known->second;
  const Op op = op_of(call);
  const Types result = is_comparison(op) || op == Op::Eqv ? kBooleans : types(Type::Integer);
  const Term unknown = add(Kind::Free, {&Signature::any(), result, {result}, {}, call}, Name("n"));
  if (op == Op::Add || op == Op::Multiply || op == Op::Same || op == Op::Eqv) {
    const Terms operands = items_of(call->operands());
    by_definition_[scheme::call(call->function(), {operands[1], operands[0]})] = unknown;
  }
  return by_definition_[call] = unknown;
}

// Equal signatures are kept once, or a `rec` would be copied at each level of a value.
const Signature& Unknowns::restricted(const Signature& signature, Type type) {
  if (signature.is(Signature::Form::Any) || signature.is_arrow()) return signature;
  const Signature*& known = restrictions_[{&signature, type}];
  if (known == nullptr) {
    Signature made = signature.restricted(type);
    const auto equal = std::ranges::find(kept_, made);
    known = equal != kept_.end() ? &*equal : &kept(std::move(made));
  }
  return *known;
}

}  // namespace mutilde::symbolic
