// Numbers the closed terms of a grammar, smallest first, and makes a term from its number.
#pragma once

#include <array>
#include <vector>

#include "syntax/grammar.hpp"

namespace mutilde {

class Enumeration {
 public:
  /// Throws LimitReached if there are too many terms to number.
  Enumeration(Grammar grammar, unsigned largest);

  [[nodiscard]] std::uint64_t count() const { return total_; }
  [[nodiscard]] Term at(std::uint64_t number) const;

 private:
  enum Class : std::uint8_t { Terms, Values, Contexts, Covalues, Commands, None };
  struct Production {
    Kind kind;
    Class first = None;
    Class second = None;
  };
  /// The binders in scope: bit i of `sorts` is set if index i is a covariable.
  struct Scope {
    unsigned variables = 0;
    unsigned covariables = 0;
    std::uint64_t sorts = 0;

    [[nodiscard]] Scope inside(Kind kind, unsigned position) const;
  };

  [[nodiscard]] std::size_t slot(Class of, unsigned size, Scope scope) const;
  [[nodiscard]] std::uint64_t count(Class of, unsigned size, Scope scope) const;
  /// Calls `visit(production, size of first child, terms, second children)` until it returns true.
  template <class Visit>
  void for_each_shape(Class of, unsigned size, Scope scope, Visit visit) const;
  [[nodiscard]] Term build(Class of, unsigned size, Scope scope, std::uint64_t number) const;

  Notation notation_;
  unsigned largest_;
  std::array<std::vector<Production>, None> productions_;
  std::vector<std::uint64_t> counts_;
  std::uint64_t total_ = 0;
};

/// A name for a binder that a generator makes under so many others of its sort.
Name generated_name(Kind binder, unsigned outer);

}  // namespace mutilde
