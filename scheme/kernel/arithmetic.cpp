#include "scheme/kernel/arithmetic.hpp"

#include <algorithm>

#include "base/stack.hpp"

namespace mutilde::symbolic {

using namespace scheme;

Integer code_of(const Term& constant) {
  if (is_constant(constant, Type::Integer)) return atom_of(*constant).number;
  Integer code = 1000;
  for (const char byte : constant->name.text())
    code = code * 256 + static_cast<unsigned char>(byte);
  return code;
}

Translation::Translation(Unknowns& unknowns, const Term& facts) : unknowns_(unknowns) {
  const Terms conditions = items_of(facts);
  for (auto condition = conditions.rbegin(); condition != conditions.rend(); ++condition)
    query.require(formula(*condition));
}

smt::Formula Translation::formula(const Term& condition) {
  if (is_denial(condition)) return !formula(negated(condition));
  const smt::Number left = number(condition->operands()->first);
  const smt::Number right = number(condition->operands()->second->first);
  return op_of(condition) == Op::Less ? less(left, right) : equal(left, right);
}

smt::Number Translation::calculated(const Term& call) {
  const smt::Number left = number(call->operands()->first);
  const smt::Number right = number(call->operands()->second->first);
  const Op op = op_of(call);
  if (op == Op::Add) return left + right;
  if (op == Op::Subtract) return left - right;
  if (op == Op::Multiply) return left * right;
  if (op == Op::Quotient) return quotient(left, right);
  return op == Op::Remainder ? remainder(left, right) : modulo(left, right);
}

smt::Number Translation::number(const Term& leaf) {
  if (stack_low()) return deeper([&] { return number(leaf); });
  spend(10);
  if (leaf->is(Kind::Constant)) return smt::numeral(code_of(leaf));
  if (const auto known = numbers_.find(leaf->number); known != numbers_.end()) return known->second;
  const Term definition = unknowns_[leaf].definition;
  const smt::Number own = definition ? query.define(calculated(definition)) : query.variable();
  if (!definition) inputs.push_back(leaf);
  if (unknowns_.is_integer(leaf) && unknowns_.is_natural(leaf))
    query.require(!less(own, smt::numeral(0)));
  return numbers_.emplace(leaf->number, own).first->second;
}

bool Arithmetic::is_impossible(const Term& facts) {
  if (!facts || (is_possible && is_possible(facts))) return false;
  const smt::Query query = Translation(unknowns_, facts).query;
  if (!session.is_impossible(query)) return false;
  if (record != nullptr && recorded_.insert(query.text()).second) record->push_back(query.text());
  return true;
}

bool Arithmetic::entails(Inquiry& inquiry, const Term& condition) {
  if (const std::optional<bool> known = inquiry.evident(condition)) return *known;
  return is_impossible(prepended(negated(condition), inquiry.knowledge.facts));
}

}  // namespace mutilde::symbolic
