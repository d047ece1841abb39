// Numbers cells by their structure, so that a state is recognised when it comes again.
#pragma once

#include <unordered_map>
#include <vector>

#include "semantics/machine/machine.hpp"

namespace mutilde {

/// Cells with the same number mean the same. The number is kept in the cell.
class Identities {
 public:
  std::uint32_t of(Cell* cell) {
    return cell == nullptr || cell->number() != 0 ? known(cell) : assign(*cell);
  }

 private:
  static std::uint32_t known(const Cell* cell) { return cell == nullptr ? 0 : cell->number(); }
  std::uint32_t fresh();
  std::uint32_t assign(Cell& cell);
  std::uint32_t of_scope(const Ref& scope);
  /// In increasing order. A list of more than kMostListed may be incomplete.
  const std::vector<std::uint32_t>& loose_indices(const Node& code);
  static constexpr std::size_t kMostListed = 64;
  std::uint32_t intern(std::uint64_t first, std::uint64_t second);

  PairTable numbers_;
  PairTable scopes_;
  std::unordered_map<const Node*, std::vector<std::uint32_t>> loose_;
  MeteredVector<Ref> kept_;  ///< The scopes whose addresses are in use as keys.
  std::uint32_t count_ = 0;
};

}  // namespace mutilde
