// How arguments are passed. Towers, calculi and translations each come in both ways.
#pragma once

#include <cstdint>

namespace mutilde {

enum class Passing : std::uint8_t { ByName, ByValue };

}  // namespace mutilde
