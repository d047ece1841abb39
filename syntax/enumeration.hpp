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
  class Cursor;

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

  Notation notation_;
  unsigned largest_;
  std::array<std::vector<Production>, None> productions_;
  std::vector<std::uint64_t> counts_;
  std::uint64_t total_ = 0;
};

/// Makes one term after another. Those with nearby numbers differ in few parts, so it changes the
/// last one where it can.
class Enumeration::Cursor {
 public:
  /// The enumeration must outlive this.
  explicit Cursor(const Enumeration& all) : all_(all), parts_(all.largest_) {}

  const Term& at(std::uint64_t number);

 private:
  /// A node of the last term: which of the terms of its class and size in its scope. Its shape is
  /// shared by those that start with the same production and have first children of the same size.
  struct Part {
    Class of = None;
    unsigned size = 0;
    Scope scope{};
    std::uint64_t number = 0;
    std::uint64_t start = 0;    ///< The number of the first term of this shape.
    std::uint64_t terms = 0;    ///< How many have it; none, for a leaf.
    std::uint64_t seconds = 1;  ///< How many second children they have.
    unsigned first_size = 0;
  };

  /// Each fills the parts of its term, which lie in prefix order from `part` on.
  Term build(Part* part, Class of, unsigned size, Scope scope, std::uint64_t number);
  void move(Part* part, Term& term, std::uint64_t number);

  const Enumeration& all_;
  std::vector<Part> parts_;
  Term term_;
  std::uint64_t smaller_ = 0;  ///< How many terms are smaller than it.
  std::uint64_t as_large_ = 0;
};

/// A name for a binder that a generator makes under so many others of its sort.
Name generated_name(Kind binder, unsigned outer);

}  // namespace mutilde
