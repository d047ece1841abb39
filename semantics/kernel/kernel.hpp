// Rechecks the evidence for a verdict. It shares no code with the fast evaluators or the search;
// docs/equality.md says why each check is sound.
#pragma once

#include "semantics/kernel/evidence.hpp"
#include "semantics/models/exact.hpp"

namespace mutilde::kernel {

struct Refutation {
  Domain tower;
  Element continuation;
  Environment environment;
  std::array<Element, 2> responses;
  bool exact;  ///< If not, they are lower bounds.
  /// The way to where the trees part: each choice of a part, and how often it is made.
  std::optional<std::vector<std::array<std::uint64_t, 2>>> path{};
  Divergences divergence{};
};

/// That two terms, or two commands, are equal; or that the first is below the second.
struct Statement {
  const Model& model;
  bool below;
  Pair terms;
};

/// Both throw Rejection.
void check_proof(const Statement& statement, const Proof& proof);
/// How far the equations got with a witness. Unless they gave its responses, the path was followed.
enum class Replay : std::uint8_t { Responses, LowerBounds, TooDeep };
/// Throws InputError if the path is needed and there is none.
Replay check_refutation(const Statement& statement, const Refutation& refutation);

}  // namespace mutilde::kernel
