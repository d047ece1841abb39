// A text as people save and paste it, decoded into characters.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"

namespace mutilde {

class Source {
 public:
  /// A language with strings needs its characters as they were written.
  enum class Spelling : std::uint8_t { Tidied, AsWritten };

  /// Reads UTF-8, UTF-16 and UTF-32, and takes other bytes as Windows-1252, which contains Latin-1.
  /// Line ends become LF, and the text is put into NFC. Throws InputError.
  Source(std::string name, std::string_view bytes, Spelling spelling = Spelling::Tidied);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::u32string& text() const { return text_; }
  [[nodiscard]] bool guessed_latin1() const { return guessed_latin1_; }
  [[nodiscard]] std::string slice(std::size_t begin, std::size_t end) const;
  [[nodiscard]] Place place(std::size_t offset) const;
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const;

 private:
  void decode_wide(std::string_view bytes, std::size_t width, bool big_endian);
  void decode_narrow(std::string_view bytes);

  std::string name_;
  std::u32string text_;
  std::vector<std::uint32_t> line_starts_{0};
  bool guessed_latin1_ = false;
};

void compose_accents(std::u32string& text);  ///< Unicode's NFC.
void append_utf8(std::string& text, char32_t character);
std::string utf8(std::u32string_view text);
std::u32string characters(std::string_view utf8);  ///< A stray byte becomes U+FFFD.
std::size_t display_width(std::string_view utf8);

// For `plain_form` and `is_invisible`, which every reader asks of every character.
char32_t plain_form_beyond_ascii(char32_t character);
bool is_format_character(char32_t character);

/// The plain character for a typographic one: 𝜆 is λ, ₁ is 1, ′ is ', and any space is a space.
inline char32_t plain_form(char32_t character) {
  if (character >= ' ' && character < 0x80) return character;
  if (character >= 0x80) return plain_form_beyond_ascii(character);
  return character == '\t' || character == '\f' || character == '\v' ? ' ' : character;
}
bool is_letter(char32_t character);
bool continues_name(char32_t character);
/// Zero-width spaces, joiners and direction marks.
inline bool is_invisible(char32_t character) {
  return character >= 0x80 && is_format_character(character);
}

}  // namespace mutilde
