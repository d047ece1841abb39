// A proof by induction as it is stored, and its check. Nothing in it is trusted.
#pragma once

#include "scheme/kernel/claim.hpp"
#include "scheme/logic/notation.hpp"

namespace mutilde::logic {

struct Induction {
  /// Other claims, which only add their functions and sorts to the theory.
  std::vector<Question> helpers{};
  std::vector<StoredLemma> lemmas{};
};

/// The helpers, and then the claim. Throws Beyond if its outside could tell equal data apart.
std::vector<Question> questions_of(const symbolic::Claim& claim, std::vector<Question> helpers);
/// Why it does not prove the claim; nothing if it does. Throws InputError.
std::optional<std::string> fault_in(const symbolic::Claim& claim, const Induction& proof);

}  // namespace mutilde::logic
