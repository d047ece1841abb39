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

class Widening {
 public:
  Widening(Identities& identities, unsigned depth) : identities_(identities), depth_(depth) {}

  State operator()(const State& state) {
    return {cut(state.focus, depth_), cut(state.stack, depth_)};
  }

 private:
  Ref cut(const Ref& cell, unsigned depth);

  Identities& identities_;
  unsigned depth_;
  Ref top_ = new_cell(Tag::Top);
  PairTable numbers_;
  MeteredVector<Ref> results_;
};

}  // namespace mutilde
