#include "semantics/identity.hpp"

#include <bit>

#include "base/error.hpp"
#include "base/stack.hpp"

namespace mutilde {

std::uint32_t Identities::fresh() {
  if (count_ + 1 == 1U << 28U)
    throw LimitReached(Limit::Memory, "the evaluator has met too many different states");
  return ++count_;
}

std::uint32_t Identities::intern(std::uint64_t first, std::uint64_t second) {
  spend(12);
  std::uint32_t& number = numbers_(first, second);
  if (number == 0) number = fresh();
  return number;
}

std::uint32_t Identities::of_scope(const Ref& scope) {
  if (stack_low()) return deeper([&] { return of_scope(scope); });
  if (!scope) return 0;
  if (const std::uint32_t known = scopes_(address(scope.get()), 0); known != 0) return known;
  const std::uint32_t rest = of_scope(scope->second);
  const std::uint32_t number =
      intern(of(scope->first.get()), pack(static_cast<std::uint32_t>(Tag::Varying), rest));
  kept_.push_back(scope);
  return scopes_(address(scope.get()), 0) = number;
}

// Only the bindings that the code uses count, or a loop would never come back to the same state.
std::uint32_t Identities::assign(Cell& cell) {
  if (stack_low()) return deeper([&] { return assign(cell); });
  const std::uint64_t rest = pack(static_cast<std::uint32_t>(cell.tag()), of(cell.second.get()));
  std::uint32_t number = 0;
  if (cell.is(Tag::Push) || cell.is(Tag::Call) || cell.is(Tag::Top)) {
    number = intern(of(cell.first.get()), rest);
  } else if (cell.is_atom()) {
    number = fresh();
  } else if (cell.code()->has(HasFarIndex)) {
    number = intern(intern(address(cell.code()), rest),
                    pack(static_cast<std::uint32_t>(Tag::Scope), of_scope(cell.first)));
  } else {
    const Node& code = *cell.code();
    number = intern(address(&code), rest);
    const bool is_let = cell.is(Tag::Bind) && code.is(Kind::Let);
    for (std::uint64_t used = is_let ? code.second->used >> 1U : code.used; used != 0;
         used &= used - 1) {
      const Ref& binding =
          lookup(cell.first.get(), static_cast<std::uint32_t>(std::countr_zero(used)));
      number = intern(number, pack(static_cast<std::uint32_t>(Tag::Scope), of(binding.get())));
    }
  }
  cell.relabel(cell.tag(), number);
  return number;
}

}  // namespace mutilde
