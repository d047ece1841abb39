// Follows every path of two programs, the shortest first and with no lemma. That finds differences,
// and proves the claim if all the paths end.
#pragma once

#include "scheme/plays/replay.hpp"

namespace mutilde::symbolic {

class Exploration {
 public:
  explicit Exploration(Rules& rules);
  /// Goes on until about so much more fuel is spent, or there is a result.
  void pursue(Fuel effort);

  [[nodiscard]] bool is_over() const { return counterexample || pending_.empty(); }
  [[nodiscard]] std::optional<Derivation> derivation() const;

  std::optional<Counterexample> counterexample;
  /// Why a path could be neither proved nor refuted, if one could not.
  std::string obstacle;
  std::size_t ended = 0;  ///< Paths.

 private:
  struct Node {
    Inference inference{};
    std::size_t first_premise = 0;
    std::size_t premises = 0;
  };
  struct Pending {
    Goal goal;
    Term earlier_facts;
    std::size_t node;
    std::size_t alone;  ///< How often one side has unfolded since the other came to a head.
  };

  void expand(Pending& path, std::size_t depth, Fuel effort);
  void try_example(const Goal& goal, Fuel effort);

  Rules& rules_;
  MeteredVector<Node> nodes_;
  std::multimap<std::size_t, Pending> pending_;  ///< By depth.
};

}  // namespace mutilde::symbolic
