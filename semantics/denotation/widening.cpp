#include "semantics/denotation/widening.hpp"

#include "syntax/traverse.hpp"

namespace mutilde {

Ref Widening::cut_scope(const Cell& closure, unsigned depth) {
  const Term code(closure.code());
  std::vector<Ref> bindings;
  for (const Cell* scope = closure.first.get(); bindings.size() < code->loose;
       scope = scope->second.get()) {
    spend(8);
    bindings.push_back(occurs(code, static_cast<std::uint32_t>(bindings.size()))
                           ? cut(scope->first, depth)
                           : top_);
  }
  Ref scope;
  for (; !bindings.empty(); bindings.pop_back()) scope = extend(bindings.back(), std::move(scope));
  return scope;
}

Ref Widening::cut(const Ref& cell, unsigned depth) {
  if (!cell || cell->is_atom()) return cell;
  if (depth == 0) return top_;
  const std::uint32_t identity = identities_.of(cell.get());
  if (const std::uint32_t known = numbers_(identity, depth); known != 0) return results_[known - 1];
  spend(20);
  Ref first = cell->is(Tag::Push) || cell->is(Tag::Call) ? cut(cell->first, depth - 1)
                                                         : cut_scope(*cell, depth - 1);
  Ref result = new_cell(cell->tag(), cell->datum, std::move(first), cut(cell->second, depth - 1));
  results_.push_back(result);
  numbers_(identity, depth) = static_cast<std::uint32_t>(results_.size());
  return result;
}

}  // namespace mutilde
