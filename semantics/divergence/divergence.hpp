// Proofs that a run never reaches a head, so that it means ⊥.
//
// If a pattern σ runs, in at least one β-step and without looking at its variables, to an instance
// of itself, then so does every instance of σ, for ever. The pattern is guessed by generalising two
// states of the run; `verify` then needs no trust in the guess. Where no pattern is found, flow
// analysis is tried on the state after `lead` steps, and then the kernel's stronger arguments.
#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "semantics/kernel/evidence.hpp"
#include "semantics/machine/machine.hpp"

namespace mutilde {

std::string in_words(const Divergence& proof);

/// The command must be one that Unloader gives.
std::optional<Divergence> prove_divergence(const Evaluator& evaluator, const Term& command,
                                           Fuel effort);
bool verify(const Evaluator& evaluator, const Term& command, const Divergence& proof);

/// The steps that a run gets at its first attempt. Later attempts get a multiple.
inline constexpr Fuel kFirstEffort = 256;

/// Runs a state in attempts of growing effort, and after each tries to prove that it diverges.
struct Pursuit {
  Fuel effort = kFirstEffort;
  std::optional<Divergence> divergence{};

  /// `run(effort)` says whether a head is reached, and `read()` gives the command. Returns false if
  /// another attempt is needed.
  template <class Run, class Read>
  bool attempt(const Evaluator& evaluator, Run run, Read read) {
    if (divergence || run(effort)) return true;
    divergence = prove_divergence(evaluator, read(), effort);
    if (!divergence) effort *= 8;
    return divergence.has_value();
  }
};
/// A large term needs steps just to be read, and is not suspected of diverging before it has had
/// them.
inline Fuel steps_to_read(const Term& term) { return 16 * Fuel{std::min(term->size, 1U << 22U)}; }

}  // namespace mutilde
