#include "semantics/denotation/widening.hpp"

namespace mutilde {

Ref Widening::cut(const Ref& cell, unsigned depth) {
  if (!cell || cell->is_atom()) return cell;
  if (depth == 0) return top_;
  const std::uint32_t identity = identities_.of(cell.get());
  if (const std::uint32_t known = numbers_(identity, depth); known != 0) return results_[known - 1];
  spend(20);
  Ref first =
      cell->is(Tag::Push) || cell->is(Tag::Call)
          ? cut(cell->first, depth - 1)
          : changed_scope(*cell, top_, [&](const Ref& binding) { return cut(binding, depth - 1); });
  Ref result = new_cell(cell->tag(), cell->datum, std::move(first), cut(cell->second, depth - 1));
  results_.push_back(result);
  numbers_(identity, depth) = static_cast<std::uint32_t>(results_.size());
  return result;
}

}  // namespace mutilde
