#include "semantics/machine/identity.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/stack.hpp"
#include "domains/bits.hpp"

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

const std::vector<std::uint32_t>& Identities::loose_indices(const Node& code) {
  if (stack_low()) return *deeper([&] { return &loose_indices(code); });
  const auto [entry, fresh] = loose_.try_emplace(&code);
  std::vector<std::uint32_t>& indices = entry->second;
  if (!fresh) return indices;
  spend(16);
  if (code.is_index()) indices.push_back(code.number);
  for (unsigned position = 0; position < 2 && code.child(position); ++position) {
    const Node& child = *code.child(position);
    const std::uint32_t binders = code.binds(position) ? 1 : 0;
    const auto add = [&](std::size_t index) {
      if (index >= binders) indices.push_back(static_cast<std::uint32_t>(index) - binders);
    };
    if (!child.has(HasFarIndex))
      for_each_bit({&child.used, 1}, add);
    else if (child.is_index())
      add(child.number);
    else if (loose_indices(child).size() <= kMostListed)
      std::ranges::for_each(loose_indices(child), add);
    else
      return indices = loose_indices(child);
  }
  std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  return indices;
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
  } else {
    // In the frame of a let, only the body is left to run.
    const std::uint32_t binders = cell.is(Tag::Bind) && cell.code()->is(Kind::Let) ? 1 : 0;
    const Node& code = binders == 1 ? *cell.code()->second : *cell.code();
    number = intern(address(&code), rest);
    const auto add = [&](std::uint32_t part) {
      number = intern(number, pack(static_cast<std::uint32_t>(Tag::Scope), part));
    };
    const auto add_binding = [&](std::size_t index) {
      if (index >= binders)
        add(of(lookup(cell.first.get(), static_cast<std::uint32_t>(index) - binders).get()));
    };
    if (!code.has(HasFarIndex))
      for_each_bit({&code.used, 1}, add_binding);
    else if (loose_indices(code).size() <= kMostListed)
      std::ranges::for_each(loose_indices(code), add_binding);
    else
      add(of_scope(cell.first));
  }
  cell.relabel(cell.tag(), number);
  return number;
}

}  // namespace mutilde
