// The calculus `scheme`, for programs with data.
#pragma once

#include <span>

#include "base/random.hpp"
#include "calculi/calculus.hpp"

namespace mutilde {

const Calculus& calculus_with_data();

/// Evaluates the term, and then also under λ and in the arms of `if`, as far as that ends. It
/// unfolds a recursion there only on closed operands. No term if the evaluation takes more steps.
Term simplified_program(const Term& term, std::uint64_t steps);

/// The closed programs over a few constants and primitives, by size. A form counts as one node.
class SmallPrograms {
 public:
  /// Throws LimitReached if there are too many to number.
  explicit SmallPrograms(unsigned largest);
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] Term at(std::uint64_t number) const;
  static Term random(Random& random, unsigned size, std::uint32_t scope = 0);

 private:
  [[nodiscard]] std::uint64_t tuples(std::span<const std::uint32_t> binders, unsigned size,
                                     std::uint32_t scope) const;
  [[nodiscard]] Term at(std::uint64_t number, unsigned size, std::uint32_t scope) const;

  std::vector<std::vector<std::uint64_t>> counts_;  ///< By size and by the variables in scope.
};

}  // namespace mutilde
