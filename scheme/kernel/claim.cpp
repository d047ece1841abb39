#include "scheme/kernel/claim.hpp"

#include "syntax/traverse.hpp"

namespace mutilde::symbolic {

using namespace scheme;

std::vector<std::string> Outside::assumptions() const {
  std::vector<std::string> names{"exact-integers", "eq-is-eqv"};
  if (!aliasing) names.insert(names.begin(), "values");
  if (no_jumps) names.emplace_back("no-jumps");
  return names;
}

Traits Claim::traits() const { return traits_in(terms[0]) |= traits_in(terms[1]); }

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
  return {(chosen.stored & kStorable) | (exact & types(Type::Procedure)), exact};
}

Setting::Setting(const Claim& claim, Regime chosen)
    : traits(claim.traits()),
      regime(completed(chosen, claim.outside)),
      any(traits.approximates ? kAllTypes : kAllTypes & ~types(Type::Inexact)),
      changing(kMutable),
      has_cycles(claim.outside.aliasing || is_among(Type::Pair, traits.writes)),
      returns_once(claim.outside.no_jumps && !traits.captures),
      long_run(256 + std::min<std::size_t>(std::max(claim.terms[0]->size, claim.terms[1]->size),
                                           1'000'000)) {
  if (has_cycles && is_exact(Type::Pair)) changing |= types(Type::Pair);
}

bool Setting::allows(const Traits& code) const {
  return (code.writes & ~traits.writes) == 0 && (code.identifies & ~traits.identifies) == 0 &&
         (traits.captures || !code.captures) && (traits.approximates || !code.approximates);
}

}  // namespace mutilde::symbolic
