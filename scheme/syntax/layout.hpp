// Writes data: on one line as `write` and `display` do, or laid out as code.
#pragma once

#include "scheme/syntax/forms.hpp"

namespace mutilde::scheme {

enum class Audience : std::uint8_t { Reader, Person };  ///< `write` or `display`.

/// If `longest` is not 0, the text stops soon after so many bytes.
std::string write_datum(const Term& datum, Audience audience = Audience::Reader,
                        std::size_t longest = 0);

/// A list with this in front is written as its one item between two marks.
Term mark_symbol();

struct Page {
  std::size_t width = 0;  ///< With 0, all is on one line.
  std::size_t longest = 0;
  std::string_view mark_begin{};
  std::string_view mark_end{};
};
/// Indents the special forms as editors do, and writes (quote x) as 'x.
std::string lay_out(const Term& code, const Page& page);

}  // namespace mutilde::scheme
