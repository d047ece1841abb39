// Walks two finite trees side by side, depth first and in little memory. This is the fast way to
// compare terms that have normal forms; on others it goes on for as long as it is given.
#pragma once

#include "base/error.hpp"
#include "semantics/divergence/divergence.hpp"
#include "semantics/trees/heads.hpp"

namespace mutilde {

/// Where two trees part.
struct Difference {
  std::vector<Choice> path;
  Divergences divergence{};  ///< For a side that is ⊥ there.
};

/// The path of a walk that is depth first.
class Trail {
 public:
  [[nodiscard]] std::uint32_t depth() const { return runs_.back().end; }
  /// Goes back to the head at this depth, and into one of its parts, so many times.
  void turn(std::uint32_t from, Choice choice, std::uint32_t times = 1) {
    while (runs_.size() > 1 && runs_[runs_.size() - 2].end >= from) runs_.pop_back();
    runs_.back().end = from;
    if (runs_.back().choice != choice) runs_.push_back({choice, 0});
    runs_.back().end = std::min(from + times, kDeepest);
  }
  [[nodiscard]] Difference difference() const {
    if (depth() == kDeepest)
      throw LimitReached(Limit::Size, "the terms part more than 2^30 heads deep");
    Difference whole;
    for (const Run& run : runs_) whole.path.resize(run.end, run.choice);
    return whole;
  }

 private:
  static constexpr std::uint32_t kDeepest = 1U << 30U;
  /// The same choice, up to a depth. A long list or numeral needs only one.
  struct Run {
    Choice choice;
    std::uint32_t end;
  };
  MeteredVector<Run> runs_{Run{0, 0}};
};

class Conversion {
 public:
  Conversion(Machine& machine, const Heads& heads, Relation relation, Both<State> start);

  /// Goes on from where it stopped.
  Verdict advance(Fuel effort);

  [[nodiscard]] std::uint64_t heads() const { return heads_; }

  [[nodiscard]] Difference difference() const { return trail_.difference(); }
  /// If, where it stopped, one side has a head and the other can be proved to have none.
  std::optional<Difference> difference_by_divergence(Fuel effort);

 private:
  Machine& machine_;
  const Heads& shape_;
  Relation relation_;
  Both<Head> current_;
  MeteredVector<Parts> pending_;
  Trail trail_;
  std::uint64_t heads_ = 0;
};

}  // namespace mutilde
