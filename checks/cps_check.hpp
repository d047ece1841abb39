// Validates the translation of one program into CPS.
#pragma once

#include "cps/attestation.hpp"
#include "cps/emit.hpp"
#include "semantics/equality/conversion.hpp"
#include "semantics/models/model.hpp"

namespace mutilde {

/// What could be established about the translation, and what could not. Only a proof or a run
/// holds.
std::vector<Attestation> verify_cps(const Term& term, const Model& model, CpsStyle style);

/// What `decode` gives for the source, found by running its translation in one of the pure styles.
/// The target is run as `evaluation` says, which by Plotkin's indifference theorem does not matter.
std::optional<std::uint64_t> decode_translation(const Term& term, const Model& model,
                                                CpsStyle style, Decoding decoding,
                                                Passing evaluation = Passing::ByName);

}  // namespace mutilde
