// Guesses a lemma of which a goal is an instance. Nothing rests on the guess being right.
#pragma once

#include "semantics/symbolic/goal.hpp"

namespace mutilde::symbolic {

/// Unknowns always become new ones, and equal integers the same. These are further steps, as bits.
enum Liberty : std::uint8_t {
  KeepBounds = 1,    ///< Keep what is known about the integers.
  FreeOperands = 2,  ///< Forget the constants, data and procedures that the calls are given.
};
inline constexpr unsigned kLiberties = 4;

/// The two states, and the facts.
std::array<Term, 3> generalised(const Goal& goal, Lemma::Form form, unsigned liberties,
                                Unknowns& unknowns, Arithmetic& arithmetic);

}  // namespace mutilde::symbolic
