// Writes a translated program as self-contained Scheme or JavaScript.
#pragma once

#include <optional>

#include "cps/translate.hpp"

namespace mutilde {

enum class Language : std::uint8_t { Scheme, JavaScript };
enum class Decoding : std::uint8_t { Numeral, Boolean };
inline std::vector<std::string> decoding_names() { return {"numeral", "boolean"}; }

/// The program is one expression. It prints the decoded result; with no decoding, it prints a line
/// when the term has reached a function. Throws InputError if any name but `tp` is free.
std::string emit(const Term& term, Passing passing, CpsStyle style, Language language,
                 std::optional<Decoding> decoding);

}  // namespace mutilde
