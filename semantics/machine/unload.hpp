// Reads a state back as a command, with its atoms named x1, k2, … in the order in which they
// appear. Two states that differ only by a renaming of unknowns thus give the same command.
#pragma once

#include "semantics/machine/machine.hpp"

namespace mutilde {

class Unloader {
 public:
  explicit Unloader(Machine& machine) : machine_(machine) {}

  /// For the target of CPS the result is an application.
  Term state(const State& state);
  Term term(const Ref& cell);
  Term context(const Ref& cell);
  /// The atoms that have been named, in order.
  [[nodiscard]] const std::vector<Ref>& atoms() const { return atoms_; }

 private:
  template <class Read>
  Term remembered(const void* key, Kind sort, const Ref& keep, Read read);
  Term atom(const Ref& cell, Kind sort);
  Term code(const Node* node, const Cell* scope, std::uint32_t depth);

  Machine& machine_;
  Memo<std::pair<Ref, Term>> read_;
  std::vector<Ref> atoms_;
};

/// The name for the atom or pattern variable with this number.
Name canonical_name(Kind sort, std::size_t number);

}  // namespace mutilde
