// Rechecks the evidence for a verdict. It shares no code with the fast evaluators or the search;
// docs/equality.md says why each check is sound.
#pragma once

#include "semantics/kernel/rewriter.hpp"
#include "semantics/models/exact.hpp"

namespace mutilde::kernel {

using Pair = std::array<Term, 2>;

/// The run comes to an instance of the pattern, which recurs; or, with no period, has no flow to a
/// head. The counts are those of a machine with sharing, and only tell how far to look.
struct Loop {
  Term pattern;
  std::uint64_t lead;
  std::uint64_t period;
};
using Loops = std::array<std::optional<Loop>, 2>;

struct Claim {
  enum class Ground : std::uint8_t { Joinable, Diverge, Greatest, Heads };
  Pair pair;
  Ground ground;
  std::array<std::uint64_t, 2> steps{};
  Loops loops{};
};

struct Proof {
  enum class Method : std::uint8_t { Identical, NormalForms, Bisimulation, Congruence };
  Method method;
  std::uint64_t heads = 0;
  std::vector<Claim> relation{};
  std::vector<Proof> parts{};
  Pair about{};  ///< For a part: the commands that it relates.
};

struct Refutation {
  Domain tower;
  Element continuation;
  Environment environment;
  std::array<Element, 2> responses;
  bool exact;  ///< If not, they are lower bounds.
  /// The way to where the trees part: each choice of a part, and how often it is made.
  std::optional<std::vector<std::array<std::uint64_t, 2>>> path{};
  Loops loops{};
};

/// That two terms, or two commands, are equal; or that the first is below the second.
struct Statement {
  const Model& model;
  bool below;
  Pair terms;
};

/// Both throw Rejection.
void check_proof(const Statement& statement, const Proof& proof);
/// Returns false if the equations only bound a response, so that the path had to be followed.
/// Throws InputError if there is then no path.
bool check_refutation(const Statement& statement, const Refutation& refutation);

}  // namespace mutilde::kernel
