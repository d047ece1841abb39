#include "scheme/kernel/claim.hpp"

#include <algorithm>

#include "scheme/syntax/program.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {

using namespace scheme;

std::vector<std::string> Outside::assumptions() const {
  std::vector<std::string> names{"eq-is-eqv"};
  if (!has_numbers) names.insert(names.begin(), "exact-integers");
  if (!aliasing) names.insert(names.begin(), "values");
  if (no_jumps) names.emplace_back("no-jumps");
  return names;
}

bool Contents::uses(bool (*holds)(const Primitive&)) const {
  return std::ranges::any_of(primitives, [&](const Term& one) { return scheme::uses(one, holds); });
}

Claim::Claim(std::array<Term, 2> sides, bool is_order, const Signature* inputs, Outside against)
    : terms(std::move(sides)), below(is_order), signature(inputs), outside(against) {
  outside.has_numbers = signature->has(Signature::Form::Number);
  const auto found = std::make_shared<Contents>();
  std::unordered_set<Term> rows;
  for (const std::size_t side : {0U, 1U}) {
    found->traits |= traits_in(terms[side]);
    found->assigned[side] = assigned_names(terms[side]);
    for_each_node(terms[side], [&](const Term& part) {
      if (part->is(Kind::Free)) found->free_names.insert(part->name);
      if (part->is(Kind::Primitive) && rows.insert(part).second) found->primitives.push_back(part);
      if (is_value(*part) && !part->is_variable()) found->literals |= types(type_of(*part));
      return true;
    });
  }
  found->literals &= ~(kPlainTypes | types(Type::Procedure, Type::Inexact));
  contents_ = found;
}

Claim Claim::as_usual() const {
  Claim usual = *this;
  usual.outside = {.has_numbers = outside.has_numbers};
  return usual;
}

std::set<Name> assigned_names(const Term& term) {
  std::set<Name> names;
  for_each_node(term, [&](const Term& part) {
    if ((op_of(part) == Op::Unbox || op_of(part) == Op::SetBox) && part->operands() &&
        part->operands()->first->is(Kind::Free))
      names.insert(part->operands()->first->name);
    return part->has(HasFree);
  });
  return names;
}

// No call of the outside can make a procedure, so one that is exact is stored.
Regime Setting::completed(Regime chosen, const Outside& outside) {
  const Types exact =
      kAllTypes & ~kPlainTypes & (outside.aliasing ? kAllTypes : ~kCopyable | chosen.exact);
  return {(chosen.stored & kStorable) | (exact & types(Type::Procedure)), exact,
          chosen.is_acyclic && !outside.aliasing};
}

Setting::Setting(const Claim& claim, Regime chosen)
    : traits(claim.contents().traits),
      regime(completed(chosen, claim.outside)),
      any(traits.approximates || claim.outside.has_numbers ? kAllTypes
                                                           : kAllTypes & ~types(Type::Inexact)),
      changing(kMutable),
      has_cycles(claim.outside.aliasing ||
                 (is_among(Type::Pair, traits.writes) && !regime.is_acyclic)),
      returns_once(claim.outside.no_jumps && !traits.captures),
      long_run(256 + std::min<std::size_t>(std::max(claim.terms[0]->size, claim.terms[1]->size),
                                           1'000'000)) {
  if ((has_cycles || is_among(Type::Pair, traits.writes)) && is_exact(Type::Pair))
    changing |= types(Type::Pair);
}

bool Setting::allows(const Traits& code) const {
  return (code.writes & ~traits.writes) == 0 && (code.identifies & ~traits.identifies) == 0 &&
         (traits.captures || !code.captures) && (traits.approximates || !code.approximates) &&
         (traits.winds || !code.winds);
}

}  // namespace mutilde::symbolic
