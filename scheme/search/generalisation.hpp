// Guesses a lemma of which a goal is an instance. Nothing rests on the guess being right.
#pragma once

#include "scheme/kernel/goal.hpp"

namespace mutilde::symbolic {

/// Unknowns always become new ones, and equal integers the same. These are further steps, as bits.
enum Liberty : std::uint8_t {
  KeepBounds = 1,    ///< Keep what is known about the integers.
  FreeOperands = 2,  ///< Forget the constants, data and procedures that the calls are given.
  /// In an induction: an integer that waits for the call, and its twin among the other call's
  /// operands, become one new unknown.
  Accumulate = 4,
};
inline constexpr unsigned kLiberties = 6;

/// The two states, and the facts.
std::array<Term, 3> generalised(const Goal& goal, Lemma::Form form, unsigned liberties,
                                Unknowns& unknowns, Arithmetic& arithmetic);

}  // namespace mutilde::symbolic
