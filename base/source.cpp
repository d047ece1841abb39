#include "base/source.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <vector>

#include "base/budget.hpp"
#include "base/text.hpp"

namespace mutilde {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kReplacement = 0xFFFD;

utf8proc_int32_t code(char32_t character) { return static_cast<utf8proc_int32_t>(character); }

// Takes one character off the front, or returns false and takes nothing.
bool take_utf8(std::string_view& bytes, char32_t& character) {
  utf8proc_int32_t point = 0;
  const utf8proc_ssize_t length =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(bytes.data()),
                       static_cast<utf8proc_ssize_t>(bytes.size()), &point);
  if (length <= 0) return false;
  character = static_cast<char32_t>(point);
  bytes.remove_prefix(static_cast<std::size_t>(length));
  return true;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view kHigh =
      U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte >= 0x80 && byte < 0xA0 ? kHigh[byte - 0x80U] : byte;
}

void unify_line_ends(std::u32string& text, std::u32string_view ends) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char32_t character = text[at];
    if (character == '\r' && at + 1 < text.size() &&
        (text[at + 1] == '\n' || text.compare(at + 1, 2, U"\r\n") == 0))
      continue;
    const bool ends_line =
        (character < ' ' || character > '~') && ends.find(character) != std::u32string_view::npos;
    text[kept++] = ends_line ? '\n' : character;
  }
  text.resize(kept);
  if (text.ends_with(U'\x1A')) text.pop_back();  // The end-of-file mark of DOS.
}

// Unicode's NFC, for a character and the marks and letters beyond Latin that follow it.
void append_composed(std::u32string_view run, std::u32string& text) {
  constexpr auto kOptions = static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE);
  std::vector<utf8proc_int32_t> points;
  for (const char32_t character : run) {
    std::array<utf8proc_int32_t, 8> parts{};
    int boundary = 0;
    const utf8proc_ssize_t length =
        utf8proc_decompose_char(code(character), parts.data(), parts.size(), kOptions, &boundary);
    points.insert(points.end(), parts.begin(), parts.begin() + length);
  }
  const auto order = [](utf8proc_int32_t point) {
    return utf8proc_get_property(point)->combining_class;
  };
  for (auto marks = points.begin(); marks != points.end();) {
    const auto end = std::ranges::find(marks, points.end(), 0, order);
    if (end - marks > 1) std::ranges::stable_sort(marks, end, {}, order);
    marks = end == points.end() ? end : end + 1;
  }
  const utf8proc_ssize_t length = utf8proc_normalize_utf32(
      points.data(), static_cast<utf8proc_ssize_t>(points.size()), kOptions);
  text.append(points.begin(), points.begin() + length);
}

}  // namespace

Source::Source(std::string name, std::string_view bytes, Spelling spelling)
    : name_(std::move(name)) {
  meter.check(sizeof(char32_t) * bytes.size());
  // Without a byte-order mark, UTF-16 shows in the zero bytes of its ASCII characters.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < bytes.size(); ++at) zeros[at % 2] += bytes[at] == 0 ? 1U : 0U;
  const auto looks_wide = [&](std::size_t parity) {
    return bytes.size() % 2 == 0 && zeros[parity] * 6 > bytes.size() &&
           zeros[1 - parity] * 4 < zeros[parity];
  };
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    decode_wide(bytes, 4, bytes[0] == 0);
  } else if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    decode_wide(bytes, 2, bytes[0] == '\xFE');
  } else if (looks_wide(0) || looks_wide(1)) {
    decode_wide(bytes, 2, looks_wide(0));
  } else {
    decode_narrow(bytes);
  }
  if (text_.starts_with(U'\uFEFF')) text_.erase(0, 1);
  unify_line_ends(text_, spelling == Spelling::Tidied ? U"\r\x85\u2028\u2029" : U"\r");
  if (spelling == Spelling::Tidied) compose_accents(text_);
  for (std::size_t at = 0; (at = text_.find('\n', at)) != std::u32string::npos;)
    line_starts_.push_back(static_cast<std::uint32_t>(++at));
}

void Source::decode_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  const auto take = [&] {
    if (bytes.size() < width)
      fail(text_.size(), format("this UTF-{} text ends inside a character", 8 * width));
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit = (unit << 8U) | static_cast<unsigned char>(bytes[big_endian ? i : width - 1 - i]);
    }
    bytes.remove_prefix(width);
    return unit;
  };
  while (!bytes.empty()) {
    char32_t character = take();
    if (width == 2 && character >> 10U == 0x36) {
      const char32_t low = take();
      if (low >> 10U == 0x37) character = 0x10000 + ((character & 0x3FFU) << 10U) + (low & 0x3FFU);
    }
    if (!utf8proc_codepoint_valid(code(character))) {
      fail(text_.size(), format("this is not a character of UTF-{}", 8 * width));
    }
    text_ += character;
  }
}

void Source::decode_narrow(std::string_view bytes) {
  text_.reserve(bytes.size());
  bool multibyte = false;
  std::size_t stray = std::u32string::npos;
  while (!bytes.empty()) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    char32_t character = 0;
    if (byte >= 0x80 && take_utf8(bytes, character)) {
      multibyte = true;
    } else {
      if (byte >= 0x80) stray = std::min(stray, text_.size());
      character = from_windows_1252(byte);
      bytes.remove_prefix(1);
    }
    text_ += character;
    if (text_.size() % (1U << 20U) == 0) meter.check();
  }
  guessed_latin1_ = stray != std::u32string::npos;
  if (guessed_latin1_ && multibyte)
    fail(stray, "this byte is not UTF-8, though other parts of the text are; save it as UTF-8");
}

std::string Source::slice(std::size_t begin, std::size_t end) const {
  return utf8(std::u32string_view(text_).substr(std::min(begin, text_.size()),
                                                std::max(begin, end) - begin));
}

Place Source::place(std::size_t offset) const {
  constexpr std::size_t kReach = 60;
  const auto next_line = std::ranges::upper_bound(line_starts_, offset);
  const std::size_t start = *(next_line - 1);
  const std::size_t end = next_line == line_starts_.end() ? text_.size() : *next_line - 1;
  const std::size_t first = offset - std::min(offset - start, kReach);
  Place place{name_, static_cast<std::size_t>(next_line - line_starts_.begin()), offset - start + 1,
              first > start ? "..." : "", 0};
  for (std::size_t at = first; at < std::min(end, offset + kReach); ++at) {
    const bool control = text_[at] < ' ' || (text_[at] >= 0x7F && text_[at] < 0xA0);
    append_utf8(place.excerpt, control ? ' ' : text_[at]);
    if (at + 1 == offset) place.caret = display_width(place.excerpt);
  }
  if (offset + kReach < end) place.excerpt += "...";
  return place;
}

void Source::fail(std::size_t offset, const std::string& cause) const {
  throw InputError(cause, place(offset));
}

void compose_accents(std::u32string& text) {
  const auto plain = [](char32_t character) { return character < 0x300; };
  if (std::ranges::all_of(text, plain)) return;
  std::u32string composed;
  composed.reserve(text.size());
  for (auto start = text.begin(); start != text.end();) {
    const auto end = std::find_if(start + 1, text.end(), plain);
    if (end == start + 1 && plain(*start))
      composed += *start;
    else
      append_composed({start, end}, composed);
    start = end;
  }
  text = std::move(composed);
}

void append_utf8(std::string& text, char32_t character) {
  if (character < 0x80) return text.push_back(static_cast<char>(character));
  std::array<utf8proc_uint8_t, 4> bytes{};
  const utf8proc_ssize_t length = utf8proc_encode_char(code(character), bytes.data());
  text.append(reinterpret_cast<const char*>(bytes.data()), static_cast<std::size_t>(length));
}

std::string utf8(std::u32string_view text) {
  std::string bytes;
  for (const char32_t character : text) append_utf8(bytes, character);
  return bytes;
}

std::u32string characters(std::string_view utf8) {
  std::u32string text;
  while (!utf8.empty()) {
    char32_t character = kReplacement;
    if (!take_utf8(utf8, character)) utf8.remove_prefix(1);
    text += character;
  }
  return text;
}

std::size_t display_width(std::string_view utf8) {
  std::size_t width = 0;
  for (const char32_t character : characters(utf8))
    width += static_cast<std::size_t>(utf8proc_charwidth(code(character)));
  return width;
}

char32_t plain_form_beyond_ascii(char32_t character) {
  constexpr std::u32string_view kFancy = U"µ′’‘ʹʼ´⟨〈〈‹⟩〉〉›∣│˜∼“”„⋅∙•−⟮⟯";
  constexpr std::u32string_view kPlain = U"μ''''''<<<<>>>>||~~\"\"\"···-()";
  static_assert(kFancy.size() == kPlain.size());
  if (const std::size_t at = kFancy.find(character); at != std::u32string_view::npos)
    return kPlain[at];
  if (character == 0x2329) return '<';
  if (character == 0x232A) return '>';
  const utf8proc_property_t& property = *utf8proc_get_property(code(character));
  if (property.category == UTF8PROC_CATEGORY_ZS) return ' ';
  // Superscripts stay as they are: x² and x₂ are different names.
  const auto type = property.decomp_type;
  if (type != UTF8PROC_DECOMP_TYPE_FONT && type != UTF8PROC_DECOMP_TYPE_SUB &&
      type != UTF8PROC_DECOMP_TYPE_WIDE)
    return character;
  std::array<utf8proc_int32_t, 4> plain{};
  int boundary = 0;
  const utf8proc_ssize_t length = utf8proc_decompose_char(
      code(character), plain.data(), plain.size(),
      static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT), &boundary);
  return length == 1 ? static_cast<char32_t>(plain[0]) : character;
}

bool is_letter(char32_t character) {
  if (character < 0x80) return (character | 0x20U) >= 'a' && (character | 0x20U) <= 'z';
  const utf8proc_category_t category = utf8proc_category(code(character));
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

bool continues_name(char32_t character) {
  if (character < 0x80) {
    return is_letter(character) || (character >= '0' && character <= '9') || character == '_' ||
           character == '\'';
  }
  const utf8proc_category_t category = utf8proc_category(code(character));
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
}

bool is_format_character(char32_t character) {
  return utf8proc_category(code(character)) == UTF8PROC_CATEGORY_CF;
}

}  // namespace mutilde
