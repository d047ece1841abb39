// From a claim about programs to a proof by induction about total functions, and back.
#pragma once

#include "scheme/logic/certificate.hpp"

namespace mutilde::logic {

struct Finding {
  std::optional<Induction> proof{};
  std::vector<scheme::Terms> suspects{};  ///< Inputs on which the sides seem to differ.
  std::string obstacle{};                 ///< Empty unless both sides are total.
};

/// The helpers are claims that may be lemmas. It works until about `effort` is spent.
Finding find_induction(const symbolic::Claim& claim, std::span<const Question> helpers,
                       Fuel effort);

/// Each lemma for a person, with what its induction is on.
std::vector<std::string> explained(const symbolic::Claim& claim, const Induction& proof);

}  // namespace mutilde::logic
