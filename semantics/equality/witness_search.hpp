// Builds a witness, and makes it small.
#pragma once

#include "semantics/equality/conversion.hpp"
#include "semantics/equality/witness.hpp"

namespace mutilde {

enum class Shrinking : std::uint8_t {
  Off,  ///< The first witness that replays.
  On,   ///< With the fewest responses, the lowest rank and the fewest steps that are found.
};

/// A replayed witness, built along the path to the difference.
std::optional<Witness> build_witness(const Query& query, const Difference& difference,
                                     Shrinking shrinking);

}  // namespace mutilde
