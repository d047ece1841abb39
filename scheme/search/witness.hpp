// The play that leads to a goal: each unknown on its path gets a value that fits what was learnt.
#pragma once

#include "scheme/plays/play.hpp"
#include "scheme/search/examples.hpp"

namespace mutilde::symbolic {

/// What an unknown becomes if nothing is known of it.
enum class Filling : std::uint8_t { Zero, Varied, Procedure };

/// It is a guess, until it has been run.
Play play_towards(Scout& scout, const Branch& branch, Filling filling);

}  // namespace mutilde::symbolic
