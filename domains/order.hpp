// The order of a listed lattice as matrices, and what they tell.
#pragma once

#include <string>

#include "domains/lattice.hpp"

namespace mutilde {

struct OrderSummary {
  static constexpr Lattice::Index kLargest = 1000;

  std::size_t height = 0;  ///< The length of the longest chain, less one.
  std::size_t width = 0;   ///< The size of the largest antichain.
  std::vector<std::pair<Lattice::Index, Lattice::Index>> covers;  ///< Each lower, then upper.
  std::string maximal_chains;
  std::vector<int> moebius;  ///< μ(⊥, x) for each x.
};

/// For a lattice of at most OrderSummary::kLargest elements.
OrderSummary summarise_order(const Lattice& lattice);

}  // namespace mutilde
