// Searches for a bisimulation that relates two commands, or for a place where their trees part.
//
// Pairs are taken breadth first, and one whose runs go on is put back for more steps later. So a
// part that cannot be decided hides no difference in another.
#pragma once

#include <deque>
#include <unordered_set>

#include "semantics/equality/conversion.hpp"
#include "semantics/equality/proof.hpp"

namespace mutilde {

class Bisimulation {
 public:
  Bisimulation(const Model& model, Relation relation, Pair root);

  /// Goes on from where it stopped. It reports that the relation holds only once the checker
  /// agrees.
  Verdict advance(Fuel effort);

  [[nodiscard]] Proof proof() const {
    return {.method = Proof::Method::Bisimulation, .relation = claims_};
  }
  [[nodiscard]] const Difference& difference() const { return difference_; }
  /// The trees agree at all heads above this depth.
  [[nodiscard]] std::uint64_t depth() const;

 private:
  struct Origin {
    std::size_t parent;
    Choice choice;
    std::uint32_t depth;
  };
  enum class Outcome : std::uint8_t { Settled, Differs, Undecided };

  void add(Pair pair, Origin origin);
  Outcome examine(std::size_t index);
  bool find_join(Claim& claim) const;

  const Model& model_;
  Relation relation_;
  std::vector<Claim> claims_;
  std::vector<Origin> origins_;
  std::unordered_set<Pair, PairHash> known_;
  std::size_t next_ = 0;
  std::deque<std::size_t> postponed_;
  Difference difference_;
};

}  // namespace mutilde
