// Writes terms in ASCII, Unicode or LaTeX. The first two parse back to the same term.
#pragma once

#include <string>
#include <unordered_map>

#include "syntax/de_bruijn.hpp"
#include "syntax/definitions.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {

struct Style {
  Alphabet alphabet = Alphabet::Ascii;
  std::size_t width = 0;  ///< If not 0, a longer term is laid out over lines.
  std::size_t longest =
      0;  ///< If not 0, the text is cut after so many bytes, and ends in an ellipsis.
  /// Terms to write by name. With such a table, numerals from `first_numeral` on are written as
  /// numbers.
  const Abbreviations* abbreviations = nullptr;
  std::uint64_t first_numeral = 2;
  const Path* marked = nullptr;  ///< A part to put between the two marks.
  std::string_view mark_begin{};
  std::string_view mark_end{};
  bool de_bruijn = false;  ///< A term with explicit substitutions is written so in any case.
};

/// For a term without data.
std::string print(const Term& term, const Style& style = {});
// What any writer of terms does first, and last.
void require_printable(const Term& term, const Style& style);
std::string cut_to_length(std::string text, const Style& style);
/// At most a line of ASCII, for messages.
std::string brief(const Term& term);

/// The number that a term is the Church numeral of.
std::optional<std::uint64_t> numeral_value(const Term& term);

/// For math mode. Needs no package.
std::string latex_name(std::string_view name);
/// α for "alpha"; nothing if LaTeX has no such letter.
std::string greek_letter(std::string_view command);

inline const char* spelled(Alphabet alphabet, const char* ascii, const char* unicode,
                           const char* latex) {
  if (alphabet == Alphabet::Latex) return latex;
  return alphabet == Alphabet::Ascii ? ascii : unicode;
}

}  // namespace mutilde
