// The heads on the way to a difference, and the points that lead a run along them.
//
// The head at depth j gets one step: it gives mark j when the part on the path gives mark j + 1.
// The last head gives its mark outright, and the other side has no such head there.
#pragma once

#include <unordered_map>

#include "semantics/equality/conversion.hpp"
#include "semantics/equality/witness.hpp"

namespace mutilde {

/// How the depths are told apart. With one mark for each depth in a powerset, the point is sure to
/// separate the terms; the cheaper ways are guesses, which a replay confirms.
struct Marking {
  Responses responses;
  std::uint32_t period;  ///< Depth j has mark j modulo this.
  /// By name over chain:2, mark m is ⊤ at place m beyond all that the terms take off the
  /// continuation.
  bool by_position = false;
  bool reversed = false;  ///< The marks count down.
};

class BoehmPath {
 public:
  /// Of a path that gets a mark of its own for each depth.
  static constexpr std::uint32_t kLongest = 5000;

  /// An abridged path leaves out stretches that only repeat, so its points are guesses.
  BoehmPath(const Query& query, const Difference& difference, bool abridged);

  [[nodiscard]] std::uint32_t length() const { return static_cast<std::uint32_t>(stops_.size()); }
  [[nodiscard]] const std::string& explanation() const { return explanation_; }
  Witness point(const Marking& marking);

 private:
  struct Stop {
    Ref head;  ///< None at the end, if a side is ⊤.
    Halt halt;
    Choice choice = 0;
    Ref value{};  ///< The unknowns that the part runs on.
    Ref continuation{};
    Ref stack{};            ///< If continuations are lists.
    std::size_t depth = 0;  ///< On the whole path.
  };

  void drop_repeat();
  void explain(const Both<Head>& ends, const Difference& difference);
  std::string name_of(const Ref& atom);
  std::string origin_of(const Ref& atom);
  [[nodiscard]] Element mark(std::uint32_t depth) const;
  Element element_of(const Ref& unknown);
  Element continuation_of(const Ref& unknown, std::uint32_t depth);
  Step step_at(std::uint32_t depth);

  const Query& query_;
  bool lists_;  ///< Whether continuations are lists.
  std::unique_ptr<Machine> machine_;
  Ref root_;
  MeteredVector<Stop> stops_;
  std::unordered_map<const Cell*, std::vector<std::uint32_t>>
      depths_;  ///< Where each unknown is the head.
  std::string explanation_;
  std::vector<std::string> introductions_;  ///< Of the names in it that the terms do not have free.
  std::unordered_map<const Cell*, std::string> names_;

  Marking marking_{};
  std::unordered_map<const Cell*, Element> elements_;
  std::unordered_map<const Cell*, std::uint32_t>
      tags_;  ///< The mark at the end of each continuation.
};

}  // namespace mutilde
