// Finds text that has a reading, but probably not the one that was meant.
//
// A warning must be rare enough to be believed, so each rests on a name that is left free.
#pragma once

#include "syntax/parser.hpp"

namespace mutilde {

/// A variable that a term binds, and the tokens in its scope.
struct BoundName {
  Name name;
  std::uint32_t token;
  std::uint32_t end = UINT32_MAX;
  bool by_lambda = true;
  bool used = false;
};

/// For a term that has just been read.
std::vector<Warning> warnings_for(const Tokens& tokens, const Definitions& definitions,
                                  const std::vector<Mention>& mentions,
                                  const MeteredVector<BoundName>& bound);

}  // namespace mutilde
