// Cuts a state off at a depth, with ⊤ for all that lies deeper.
//
// The result means at least as much, and there are only finitely many results for one term. So a
// recursion whose parameters grow for ever becomes a finite system, whose least solution is an
// upper bound; and it is the exact one if the point never looks that deep into them.
#pragma once

#include "semantics/machine/identity.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {

/// The scope of a closure with `change` applied to each binding that it uses, and `unused` for the
/// rest.
template <class Change>
Ref changed_scope(const Cell& closure, const Ref& unused, Change change) {
  const Term code(closure.code());
  std::vector<Ref> bindings;
  for (const Cell* scope = closure.first.get(); bindings.size() < code->loose;
       scope = scope->second.get()) {
    spend(8);
    bindings.push_back(
        occurs(code, static_cast<std::uint32_t>(bindings.size())) ? change(scope->first) : unused);
  }
  Ref scope;
  for (; !bindings.empty(); bindings.pop_back()) scope = extend(bindings.back(), std::move(scope));
  return scope;
}

/// A copy of the cell, with `change` applied to its parts or to the bindings that it uses.
template <class Change>
Ref with_changed_parts(const Cell& cell, const Ref& unused, Change change) {
  Ref first = cell.is(Tag::Push) || cell.is(Tag::Call) ? change(cell.first)
                                                       : changed_scope(cell, unused, change);
  return new_cell(cell.tag(), cell.datum, std::move(first), change(cell.second));
}

class Widening {
 public:
  Widening(Identities& identities, unsigned depth) : identities_(identities), depth_(depth) {}

  State operator()(const State& state) {
    return {cut(state.focus, depth_), cut(state.stack, depth_)};
  }

 private:
  Ref cut(const Ref& cell, unsigned depth) {
    if (!cell || cell->is_atom()) return cell;
    if (depth == 0) return top_;
    const auto below = [&](const Ref& part) { return cut(part, depth - 1); };
    return results_(identities_.of(cell.get()), depth, [&] {
      spend(20);
      return with_changed_parts(*cell, top_, below);
    });
  }

  Identities& identities_;
  unsigned depth_;
  Ref top_ = new_cell(Tag::Top);
  Memo<Ref> results_;
};

}  // namespace mutilde
