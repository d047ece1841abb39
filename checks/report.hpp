// What a check found. Reports add up, so the result is the same however the work was divided.
#pragma once

#include <map>

#include "semantics/equality/witness.hpp"

namespace mutilde {

/// Whether one step has the property, and if not, what shows it.
struct StepVerdict {
  Verdict verdict = Verdict::Open;
  std::optional<Witness> witness{};
  std::string run{};  ///< In a model with data, in place of a witness.
};

struct Tally {
  std::uint64_t preserved = 0;
  std::uint64_t violated = 0;
  std::uint64_t unknown = 0;

  [[nodiscard]] std::uint64_t steps() const { return preserved + violated + unknown; }
  Tally& operator+=(const Tally& more);
  bool operator==(const Tally&) const = default;
};

/// A step that changes the meaning; or, with `other`, two steps that do not join.
struct Violation {
  std::string rule;
  Term from;
  Term to;
  std::optional<Witness> witness{};
  Term other{};
  /// The size and the number of the term in which it was found, and its place there. Shrinking
  /// keeps it.
  std::array<std::uint64_t, 3> origin{};
  std::string run{};  ///< In a model with data, what tells the two apart, in place of a witness.
};

struct Report {
  static constexpr std::size_t kKeptForEachRule = 3;

  std::uint64_t terms = 0;
  bool complete = true;
  std::string obstacle{};  ///< Why it is not complete.
  std::map<std::string, Tally> rules{};
  std::vector<Violation> violations{};  ///< For each rule, those with the least origins.

  [[nodiscard]] Tally total() const;
  void add(Violation violation);
  void add(Report more);
  /// The violations without repeats, smallest first.
  [[nodiscard]] std::vector<Violation> smallest_first() const;
};

}  // namespace mutilde
