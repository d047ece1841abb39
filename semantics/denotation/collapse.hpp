// By name, at one point: replaces each closure of a state that is a finite element by that element.
//
// `g (g x)` is one if g and x are, and so is `10 g`. A parameter that grows in this way then takes
// finitely many values, and a huge numeral is applied a factor at a time.
#pragma once

#include "semantics/denotation/finite_atoms.hpp"
#include "semantics/machine/identity.hpp"

namespace mutilde {

class Collapse {
 public:
  /// `effort` is for each closure.
  Collapse(Machine& machine, FiniteAtoms& atoms, Identities& identities, Fuel effort)
      : machine_(machine), atoms_(atoms), identities_(identities), effort_(effort) {}

  State operator()(const State& state) { return {collapsed(state.focus), collapsed(state.stack)}; }

 private:
  Ref collapsed(const Ref& cell);

  Machine& machine_;
  FiniteAtoms& atoms_;
  Identities& identities_;
  Fuel effort_;
  Memo<Ref> results_;
};

}  // namespace mutilde
