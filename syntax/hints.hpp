// Recognises the notation of other languages where parsing has failed.
#pragma once

#include "syntax/lexer.hpp"

namespace mutilde {

/// What to write in place of the text at the cursor, or nothing.
std::string hint_at(const Tokens& tokens);

}  // namespace mutilde
