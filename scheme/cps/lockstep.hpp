// Proves two terms equal by running them in step on unknowns, in time that is about linear.
//
// Each side is reduced by β for values, which changes nothing, until it tests, calls, reads a
// variable that changes, or returns. Both must then do the same with related operands, and go on
// with one new unknown for the result. Two closures are related if their bodies are, on new
// unknowns; while that is shown, they are taken to be. Nothing is assumed of the store, since both
// do the same to it.
#pragma once

#include <functional>

#include "scheme/syntax/program.hpp"

namespace mutilde::scheme {

struct Lockstep {
  /// Whether two globals may be taken for related.
  std::function<bool(Name, Name)> are_counterparts;
  /// On each side, the globals whose values depend on when they are read.
  std::array<std::unordered_set<Name>, 2> changing;
  /// If so, closures that are passed on must correspond one to one, and be made equally often.
  bool minds_identity;
  /// If so, literals with parts must correspond one to one, since a copy could be told from one.
  bool minds_literals;
  /// The parameters of the left's continuations. In CPS nothing compares those,
  std::unordered_set<std::uint32_t> receivers;
  /// and unless the source has `call/cc`, each is called at most once.
  bool may_return_twice;

  /// For open terms without assigned locals. It gives up when it finds no proof soon.
  [[nodiscard]] bool relates(const Term& left, const Term& right) const;
};

}  // namespace mutilde::scheme
