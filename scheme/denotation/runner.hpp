// Runs a closed program, and the procedures that it gives, on the evaluator of the kernel.
#pragma once

#include "scheme/definition/outcome.hpp"
#include "scheme/search/examples.hpp"

namespace mutilde::symbolic {

/// All its runs share one store. What a run made cannot be changed by a later one, which is then
/// undecided.
class Runner {
 public:
  /// Throws InputError if the term has a free name.
  explicit Runner(const Term& term);

  /// A run that is neither ended nor proved endless is Undecided.
  Halt run(State state);
  /// With a continuation of its own.
  State state_of(const Term& term);
  Inquiry inquiry() { return {scout.rules.unknowns, knowledge}; }

  smt::Session no_solver{nullptr, 0};
  Scout scout;
  Knowledge knowledge;
  Term program;  ///< The term, with its literals in the store.

 private:
  Store store_;
};

scheme::Observation observe(const Term& term);

}  // namespace mutilde::symbolic
