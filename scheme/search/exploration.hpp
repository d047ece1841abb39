// Follows every path of two programs, the shortest first and with no lemma. That finds differences,
// and proves the claim if all the paths end.
#pragma once

#include "scheme/plays/replay.hpp"

namespace mutilde::symbolic {

class Exploration {
 public:
  Exploration(Arena& arena, Regime regime);
  /// Goes on until about so much more fuel is spent, or there is a result.
  void pursue(Fuel effort);

  [[nodiscard]] bool is_over() const { return counterexample || pending_.empty(); }
  [[nodiscard]] std::optional<Certificate> proof() const;

  Scout scout;
  std::optional<Counterexample> counterexample;
  /// Why a path could be neither proved nor refuted, if one could not.
  std::string obstacle;
  std::size_t ended = 0;       ///< Paths.
  bool has_recursion = false;  ///< Whether a path has come to a recursive call.

 private:
  struct Node {
    Inference inference{};
    std::size_t first_premise = 0;
    std::size_t premises = 0;
  };
  struct Pending {
    Branch branch;
    std::size_t node = 0;
    std::size_t alone = 0;  ///< How often one side has unfolded since the other came to a head.
    std::size_t since_recursion = 0;  ///< Inferences, from the first unfolding on.
  };

  void expand(Pending& path, std::size_t depth, Fuel effort);
  void try_example(const Branch& branch, Fuel effort);
  [[nodiscard]] std::string obstacle_in(const Goal& goal) const;

  Arena& arena_;
  MeteredVector<Node> nodes_;
  std::multimap<std::size_t, Pending> pending_;  ///< By depth.
};

}  // namespace mutilde::symbolic
