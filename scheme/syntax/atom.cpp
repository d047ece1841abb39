#include "scheme/syntax/atom.hpp"

#include <algorithm>
#include <array>

#include "base/source.hpp"
#include "base/text.hpp"
#include "scheme/syntax/number.hpp"

namespace mutilde::scheme {
namespace {

constexpr auto kCharacterNames =
    std::to_array<std::pair<std::string_view, char32_t>>({{"space", ' '},
                                                          {"newline", '\n'},
                                                          {"tab", '\t'},
                                                          {"return", '\r'},
                                                          {"null", 0},
                                                          {"alarm", 7},
                                                          {"backspace", 8},
                                                          {"escape", 27},
                                                          {"delete", 127},
                                                          {"nul", 0},
                                                          {"linefeed", '\n'},
                                                          {"page", 12}});

bool is_control(char32_t character) {
  return character < ' ' || (character >= 0x7F && character < 0xA0);
}

std::string quoted(std::u32string_view text, char quote) {
  constexpr std::u32string_view kEscaped = U"\n\t\r\a\b\\";
  std::string result(1, quote);
  for (const char32_t character : text) {
    if (const std::size_t at = kEscaped.find(character); at != std::u32string_view::npos)
      result += {'\\', "ntrab\\"[at]};
    else if (character == static_cast<char32_t>(quote))
      result += {'\\', quote};
    else if (is_control(character))
      result += format("\\x{:x};", std::uint32_t{character});
    else
      append_utf8(result, character);
  }
  return result + quote;
}

std::string written_character(char32_t character) {
  const auto named =
      std::ranges::find(kCharacterNames, character, [](const auto& row) { return row.second; });
  if (named < kCharacterNames.end() - 1) return format("#\\{}", named->first);
  if (is_control(character) || is_invisible(character) || plain_form(character) == ' ')
    return format("#\\x{:x}", std::uint32_t{character});
  return "#\\" + utf8({&character, 1});
}

// Each takes its part off the front, if it is there.
bool take(std::string_view& text, std::string_view any_of) {
  if (text.empty() || any_of.find(text[0]) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

bool take_digits(std::string_view& text) {
  const std::size_t length = std::min(text.find_first_not_of("0123456789"), text.size());
  text.remove_prefix(length);
  return length > 0;
}

bool take_real(std::string_view& text) {
  std::string_view rest = text;
  if (take(rest, "+-") && (rest.starts_with("inf.0") || rest.starts_with("nan.0"))) {
    text = rest.substr(5);
    return true;
  }
  const bool whole = take_digits(rest);
  if (whole && take(rest, "/")) {
    if (!take_digits(rest)) return false;
  } else {
    const bool fraction = take(rest, ".") && take_digits(rest);
    if (!whole && !fraction) return false;
    if (take(rest, "eE")) {
      take(rest, "+-");
      if (!take_digits(rest)) return false;
    }
  }
  text = rest;
  return true;
}

bool is_imaginary(std::string_view text) {
  return (text.starts_with('+') || text.starts_with('-')) &&
         (take_real(text) || take(text, "+-")) && text == "i";
}

Atom bytes_in(std::string_view literal) {
  Atom bytes = Atom::bytevector({});
  for (const std::string& digits : split(literal.substr(4, literal.size() - 5), ' ')) {
    if (!digits.empty()) bytes.text += static_cast<char32_t>(std::stoul(digits));
  }
  return bytes;
}

}  // namespace

Term constant(Type type, std::string_view text) {
  return make(Kind::Constant, {}, {}, Name(text), static_cast<std::uint32_t>(type));
}

Term constant(const Atom& atom) {
  if (atom.type == Type::Inexact || atom.is_bytevector()) return constant(atom.type, written(atom));
  if (atom.type != Type::Integer) return constant(atom.type, utf8(atom.text));
  if (atom.number < INT32_MIN || atom.number > INT32_MAX)
    return constant(atom.type, atom.number.text());
  return make(Kind::Constant, {}, {}, {}, static_cast<std::uint32_t>(*atom.number.small()));
}

Type type_of(const Node& value) {
  if (value.is(Kind::Constant)) return value.name ? static_cast<Type>(value.number) : Type::Integer;
  if (value.is(Kind::Cons)) return Type::Pair;
  if (value.is(Kind::Sealed)) return Type::Values;
  return value.is(Kind::Vector) ? Type::Vector : Type::Procedure;
}

Atom atom_of(const Node& value) {
  const Type type = type_of(value);
  if (type == Type::Inexact) return *read_number(value.name.text());
  if (type == Type::Other && value.name.text().starts_with("#u8("))
    return bytes_in(value.name.text());
  if (type != Type::Integer) return {type, 0, characters(value.name.text())};
  return Atom::of(value.name ? *Integer::read(value.name.text())
                             : Integer(static_cast<std::int32_t>(value.number)));
}

std::string written(const Atom& atom) {
  switch (atom.type) {
    case Type::Integer:
    case Type::Inexact: return number_text(atom);
    case Type::False: return "#f";
    case Type::True: return "#t";
    case Type::Null: return "()";
    case Type::Unspecified: return "#<unspecified>";
    case Type::Symbol:
      return is_plain_symbol(utf8(atom.text)) ? utf8(atom.text) : quoted(atom.text, '|');
    case Type::Character: return written_character(atom.text[0]);
    case Type::String: return quoted(atom.text, '"');
    case Type::Pair: return "a pair";
    case Type::Procedure: return "#<procedure>";
    case Type::Vector: return "a vector";
    case Type::Values: return "#<values>";
    case Type::Box: return "#<box>";
    case Type::Promise: return "#<promise>";
    case Type::Record: return "#<record>";
    case Type::Other: break;
  }
  if (!atom.is_bytevector()) return utf8(atom.text);
  const auto digits = [](char32_t byte) { return std::to_string(std::uint32_t{byte}); };
  return "#u8(" + joined(texts_of(atom.text, digits), " ") + ")";
}

std::optional<char32_t> character_named(std::string_view name) {
  const auto named =
      std::ranges::find(kCharacterNames, name, [](const auto& row) { return row.first; });
  return named == kCharacterNames.end() ? std::nullopt : std::optional(named->second);
}

bool looks_like_number(std::string_view text) {
  if (is_imaginary(text)) return true;
  if (!take_real(text)) return false;
  return text.empty() || is_imaginary(text) || (take(text, "@") && take_real(text) && text.empty());
}

bool is_plain_symbol(std::string_view text) {
  const auto is_odd = [](char32_t character) {
    return is_control(character) || is_invisible(character) || plain_form(character) == ' ' ||
           std::u32string_view(U"()[]{}\";|\\‘’“”").find(character) != std::u32string_view::npos;
  };
  std::string_view start = text;
  return !text.empty() && text != "." && !take(start, "#'`,") && !looks_like_number(text) &&
         std::ranges::none_of(characters(text), is_odd);
}

}  // namespace mutilde::scheme
