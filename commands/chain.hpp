// The chain of approximants of a recursive term, in any model.
#pragma once

#include "commands/request.hpp"
#include "scheme/denotation/approximant.hpp"
#include "syntax/recursion.hpp"

namespace mutilde::commands {

inline constexpr std::size_t kLongestChain = 64;

/// Adds elements until one is the limit. `next(n)` gives the type of the nth, and says whether it
/// is that.
template <class Next>
void follow_chain(const Request& request, const Term& term, Chained& chain, Next next) {
  const std::size_t wanted = request.options.count("approximants", 0);
  const auto approximant = chain.model.has_data() ? scheme::approximant : mutilde::approximant;
  if (approximant(term, 0) == term && term != read_term("Omega"))
    throw InputError(
        format("the term has no recursion for {@approximants} to unfold; for the chain of a "
               "function F, write Y F, or Z F by value"));
  for (std::size_t step = 0;
       step < wanted || (!chain.settles && step < kLongestChain && chain.exit == Exit::Done);
       ++step) {
    const auto [type, is_limit] =
        next(approximant(term, chain.settles.value_or(step)), step < wanted);
    if (step < wanted) chain.types.push_back(type);
    if (is_limit && !chain.settles) chain.settles = step;
  }
}

}  // namespace mutilde::commands
