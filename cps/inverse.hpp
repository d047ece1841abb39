// Reads the translation with pairs back as a term of the source, as the model by name does: a pair
// is a stack, and a function of a continuation is a μ.
#pragma once

#include "cps/translate.hpp"

namespace mutilde {

/// For the style `model` by name. No term if the program is not in the grammar of that target.
Term from_cps(const Translation& translation, Sort sort);

}  // namespace mutilde
