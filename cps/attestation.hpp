// One thing that was, or was not, established about a translation.
#pragma once

#include <string>

#include "base/budget.hpp"

namespace mutilde {

struct Attestation {
  Verdict verdict;
  std::string claim;
};

}  // namespace mutilde
