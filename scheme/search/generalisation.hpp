// Guesses a lemma of which a goal is an instance. Nothing rests on the guess being right.
#pragma once

#include "scheme/search/examples.hpp"

namespace mutilde::symbolic {

/// Unknowns always become variables, and equal integers the same. These are further steps, as bits.
enum Generalisation : std::uint8_t {
  KeepBounds = 1,    ///< Keep what is known about the integers.
  FreeOperands = 2,  ///< Forget the constants, data and procedures that the calls are given.
  /// On the run of a call: an integer that waits for it, and its equal among the other call's
  /// operands, become one variable.
  Accumulate = 4,
};
inline constexpr unsigned kGeneralisations = 6;

struct Guess {
  Lemma::Measure measure = Lemma::Measure::Steps;
  std::size_t side = 0;
  bool keeps_contexts = true;  ///< Otherwise it is about the two calls alone.
  unsigned generalisations = 0;
};
/// For a goal whose sides recur or diverge.
Lemma generalised(Scout& scout, const Branch& branch, const Guess& guess);

/// That the call on one side gives what the other returns, by each size that might fall.
std::vector<Lemma> closed_forms(Scout& scout, const Branch& branch, std::size_t side);

}  // namespace mutilde::symbolic
