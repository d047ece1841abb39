// Chooses the reductions inside a state by name that bring it to a standard form.
#pragma once

#include <unordered_set>

#include "semantics/kernel/induction.hpp"

namespace mutilde {

/// Whether the command is about to unfold a recursion: its function is among its own arguments.
bool is_recursive_call(const Term& state);

class Simplifier {
 public:
  enum class Extent : std::uint8_t {
    Recursion,  ///< Only where a recursive call takes in what is applied to it, as in `snd (map f
                ///< s)`.
    All,        ///< Also each redex that leads to a smaller term.
  };
  Simplifier(Extent extent, const Allowance& allowance) : extent_(extent), allowance_(allowance) {}

  /// Appends the inferences for this side of a goal, and returns what they make of it.
  Term simplify(const Term& state, std::size_t side, kernel::Derivation& steps);

 private:
  [[nodiscard]] std::pair<Term, std::size_t> best_reduct(const Term& term) const;

  Extent extent_;
  const Allowance& allowance_;
  Path path_;
  std::unordered_set<Term> simple_;
};

}  // namespace mutilde
