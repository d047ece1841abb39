#include "semantics/induction/generaliser.hpp"

#include "base/stack.hpp"
#include "semantics/machine/unload.hpp"

namespace mutilde {
namespace {

bool embeds(const Node* small, const Node* large, PairTable& known) {
  if (small == nullptr || large == nullptr || small->size > large->size) return small == nullptr;
  if (small == large || (is_pattern_variable(*small) && large->sort() == small->sort()))
    return true;
  if (stack_low()) return deeper([&] { return embeds(small, large, known); });
  if (const std::uint32_t answer = known(address(small), address(large)); answer != 0)
    return answer == 2;
  spend(4);
  const bool couples = small->kind == large->kind &&
                       (!small->is_index() || small->number == large->number) &&
                       embeds(small->first.get(), large->first.get(), known) &&
                       embeds(small->second.get(), large->second.get(), known);
  const bool result = couples || embeds(small, large->first.get(), known) ||
                      embeds(small, large->second.get(), known);
  known(address(small), address(large)) = result ? 2 : 1;
  return result;
}

}  // namespace

Term Generaliser::generalise(const Term& early, const Term& late) {
  if (stack_low()) return deeper([&] { return generalise(early, late); });
  spend(8);
  if (!early->has(HasFree) && early == late) return early;
  if (allowance_.spent()) return {};
  if (early->loose != 0 || late->loose != 0) return by_parts(early, late);
  return results_(pack(early->hash, early->size), pack(late->hash, late->size), [&] {
    Term result = by_parts(early, late);
    if (result || early->sort() != late->sort() || !substitutable(evaluator_, *early) ||
        !substitutable(evaluator_, *late))
      return result;
    const Kind sort = early->sort() == Sort::Term ? Kind::Free : Kind::FreeCo;
    variables.push_back(
        {make(sort, {}, {}, canonical_name(sort, variables.size() + 1)), early, late});
    return variables.back().name;
  });
}

Term Generaliser::by_parts(const Term& early, const Term& late) {
  if (early->kind != late->kind) return {};
  if (!early->first) return !is_pattern_variable(*early) && early == late ? early : Term();
  Term first = generalise(early->first, late->first);
  Term second = first && early->second ? generalise(early->second, late->second) : Term();
  if (!first || (early->second && !second) ||
      (early->is(Kind::Unpair) && (!first->first || !first->first->first)))
    return {};
  return rebuild(early, std::move(first), std::move(second));
}

bool Generaliser::only_grows() const {
  PairTable known;
  return std::ranges::all_of(variables, [&](const Variable& variable) {
    return embeds(variable.early.get(), variable.late.get(), known);
  });
}

}  // namespace mutilde
