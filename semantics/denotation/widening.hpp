// Cuts a state off at a depth, with ⊤ for all that lies deeper.
//
// The result means at least as much, and there are only finitely many results for one term. So a
// recursion whose parameters grow for ever becomes a finite system, whose least solution is an
// upper bound; and it is the exact one if the point never looks that deep into them.
#pragma once

#include "semantics/machine/identity.hpp"

namespace mutilde {

class Widening {
 public:
  Widening(Identities& identities, unsigned depth) : identities_(identities), depth_(depth) {}

  State operator()(const State& state) {
    return {cut(state.focus, depth_), cut(state.stack, depth_)};
  }

 private:
  Ref cut(const Ref& cell, unsigned depth);
  Ref cut_scope(const Cell& closure, unsigned depth);

  Identities& identities_;
  unsigned depth_;
  Ref top_ = new_cell(Tag::Top);
  PairTable numbers_;
  MeteredVector<Ref> results_;
};

}  // namespace mutilde
