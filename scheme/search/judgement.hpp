// Equality and order for programs with data. The verdict may be unknown, but not wrong.
#pragma once

#include "base/solver.hpp"
#include "scheme/kernel/certificate.hpp"
#include "scheme/logic/certificate.hpp"
#include "scheme/plays/play.hpp"

namespace mutilde::symbolic {

struct Proof {
  enum class Method : std::uint8_t {
    Identical,
    Runs,      ///< Both are closed, and end alike with no procedure in the result.
    Symbolic,  ///< By the `certificate`, which needs each of the `conditions` to be impossible.
    Total,     ///< Both are total functions, and equal by the `induction`.
  };
  static constexpr std::array kMethods{"identical", "runs", "symbolic", "total"};
  Method method = Method::Identical;
  Certificate certificate{};
  std::vector<std::string> conditions{};
  logic::Induction induction{};
};

/// It has a proof, a counterexample, or neither.
struct Judgement {
  std::optional<Proof> proof{};
  std::optional<Counterexample> counterexample{};
  std::string obstacle{};

  [[nodiscard]] std::string reason() const;
};

/// The solver may be null. It works until about `effort` is spent. The helpers are claims that
/// may serve as lemmas.
Judgement judge(const Claim& claim, Solver* solver, Fuel effort, const Acceptance& accepts = {},
                std::span<const logic::Question> helpers = {});

/// Whether the left term is seen to go wrong, at once or on every call that fits the signature.
bool always_goes_wrong(const Claim& claim, Solver* solver);
/// Whether a proof is found that the closed term diverges.
bool is_endless(const Term& term, Fuel effort);

struct Separation {
  std::string context;
  std::array<std::string, 2> outcomes;
};
/// A context without state that has been run on both sides, if the counterexample suggests one.
std::optional<Separation> separate(const Claim& claim, const Counterexample& found, Solver* solver);

/// Each says why the evidence does not hold; nothing if it does. They throw LimitReached if the
/// solver or the fuel is not up to it.
std::optional<std::string> fault_in(const Claim& claim, const Proof& proof, Solver* solver);
std::optional<std::string> fault_in(const Claim& claim, const Play& play,
                                    const std::array<std::string, 2>& outcomes, Solver* solver);

}  // namespace mutilde::symbolic
