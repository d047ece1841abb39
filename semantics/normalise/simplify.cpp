#include "semantics/normalise/simplify.hpp"

#include "semantics/normalise/normal_form.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {

Term simplified(const Term& term, const Evaluator& evaluator) {
  constexpr std::uint32_t kLargest = 400;
  constexpr Fuel kSteps = 1500;
  if (evaluator.passing != Passing::ByName || term->size > 16 * kLargest) return term;
  return replace(term, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (!part->has(HasApply)) return part;
    if (!part->is(Kind::Apply) || part->loose != 0 || part->has(HasFree | HasControl) ||
        part->size > kLargest)
      return {};
    const Term normal = small_normal_form(part, kSteps);
    return normal && normal->size < part->size ? normal : Term();
  });
}

}  // namespace mutilde
