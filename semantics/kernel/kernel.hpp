// Rechecks the evidence for a verdict. It shares no code with the fast evaluators or the search;
// docs/equality.md says why each check is sound.
#pragma once

#include "semantics/kernel/induction.hpp"
#include "semantics/models/exact.hpp"

namespace mutilde::kernel {

/// The run comes to an instance of the pattern, which recurs; or, with no period, has no flow to a
/// head. The counts are those of a machine with sharing, and only tell how far to look.
struct Loop {
  Term pattern;
  std::uint64_t lead;
  std::uint64_t period;
  std::optional<std::uint64_t> depth{};  ///< In place of the flow: that of a regular set,
  Derivation derivation{};               ///< or a proof that the pattern is below Ω.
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
  enum class Method : std::uint8_t { Identical, NormalForms, Bisimulation, Congruence, Induction };
  Method method;
  std::uint64_t heads = 0;
  std::vector<Claim> relation{};
  std::vector<Proof> parts{};
  Pair about{};  ///< For a part: what it relates.
  bool is_order =
      false;  ///< For a part of an induction, which is a lemma: it is only about `below`.
  Derivation derivation{};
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
/// How far the equations got with a witness. Unless they gave its responses, the path was followed.
enum class Replay : std::uint8_t { Responses, LowerBounds, TooDeep };
/// Throws InputError if the path is needed and there is none.
Replay check_refutation(const Statement& statement, const Refutation& refutation);

}  // namespace mutilde::kernel
