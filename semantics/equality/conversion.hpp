// Walks two finite trees side by side, depth first and in little memory. This is the fast way to
// compare terms that have normal forms; on others it goes on for as long as it is given.
#pragma once

#include "semantics/divergence/divergence.hpp"
#include "semantics/trees/heads.hpp"

namespace mutilde {

enum class Verdict : std::uint8_t { Holds, Fails, Open };

/// Where two trees part.
struct Difference {
  std::vector<Choice> path;
  Both<std::optional<Divergence>> divergence{};  ///< For a side that is ⊥ there.
};

class Conversion {
 public:
  Conversion(Machine& machine, const Heads& heads, Relation relation, Both<State> start);

  /// Goes on from where it stopped.
  Verdict advance(Fuel effort);

  [[nodiscard]] std::uint64_t heads() const { return heads_; }

  [[nodiscard]] Difference difference() const {
    Difference whole;
    for (const Run& run : path_) whole.path.resize(run.end, run.choice);
    return whole;
  }

 private:
  Machine& machine_;
  const Heads& shape_;
  Relation relation_;
  Both<Head> current_;
  MeteredVector<Parts> pending_;
  /// The same choice, up to a depth. A long list or numeral needs only one.
  struct Run {
    Choice choice;
    std::uint32_t end;
  };
  MeteredVector<Run> path_;
  std::uint32_t depth_ = 0;
  std::uint64_t heads_ = 0;
};

}  // namespace mutilde
