// The constants of programs with data, as values and as nodes.
#pragma once

#include <array>

#include "base/integer.hpp"
#include "syntax/term.hpp"

namespace mutilde::scheme {

enum class Type : std::uint8_t {
  Integer,
  False,
  True,
  Null,
  Unspecified,
  Symbol,
  Character,
  String,
  Pair,
  Procedure,
  Vector,
  Inexact,  ///< Any number that is no exact integer: a fraction or a flonum.
  Other,    ///< A bytevector, or a token: a standard port or the end of a file.
  // Only the library makes these and takes them apart, so no program can forge one.
  Values,  ///< What `values` makes of any number but one.
  Box,     ///< The place of an assigned variable.
  Promise,
  Record,
};

inline constexpr std::array kTypeNames{"integer", "false",     "true",   "null",   "unspecified",
                                       "symbol",  "character", "string", "pair",   "procedure",
                                       "vector",  "inexact",   "other",  "values", "box",
                                       "promise", "record"};

/// A set of types.
using Types = std::uint32_t;
template <class... More>
constexpr Types types(More... members) {
  return static_cast<Types>((0U | ... | (1U << static_cast<unsigned>(members))));
}
inline constexpr Types kAllTypes = 2 * types(Type::Record) - 1;
inline constexpr Types kBooleans = types(Type::False, Type::True);
/// Those that have just one value.
inline constexpr Types kSingletons = kBooleans | types(Type::Null, Type::Unspecified);
/// Those whose values are the same just if they look the same. The others have an identity.
inline constexpr Types kPlainTypes =
    kSingletons | types(Type::Integer, Type::Symbol, Type::Character);
inline constexpr Types kNumbers = types(Type::Integer, Type::Inexact);
constexpr bool is_among(Type type, Types set) { return (types(type) & set) != 0; }

/// What a primitive sees of a value. Of a procedure or anything with fields, that is only its type.
struct Atom {
  Type type = Type::Unspecified;
  Integer number{};
  /// Of a symbol, character or string; the bytes of a bytevector; a token as it is written.
  std::u32string text{};
  /// Of a fraction. A flonum has 0, and its bits in `number`.
  Integer denominator{};

  static Atom of(bool truth) { return {truth ? Type::True : Type::False}; }
  static Atom of(Integer number) { return {Type::Integer, std::move(number)}; }
  static Atom bytevector(std::u32string bytes) { return {Type::Other, 1, std::move(bytes)}; }
  [[nodiscard]] bool is_bytevector() const { return type == Type::Other && number == 1; }
  bool operator==(const Atom&) const = default;
};

/// A Constant node holds a small integer in `number`; or else its type there, and its text in
/// `name`.
Term constant(const Atom& atom);
Term constant(Type type, std::string_view text = {});
inline Term integer(Integer number) { return constant(Atom::of(std::move(number))); }
inline Term boolean(bool truth) { return constant(truth ? Type::True : Type::False); }
inline Term symbol(std::string_view text) { return constant(Type::Symbol, text); }
inline Term null() { return constant(Type::Null); }
inline Term unspecified() { return constant(Type::Unspecified); }

/// For a value that is no variable.
Type type_of(const Node& value);
Atom atom_of(const Node& value);
inline bool is_constant(const Term& term, Type type) {
  return term->is(Kind::Constant) && type_of(*term) == type;
}

/// As `write` has it.
std::string written(const Atom& atom);
/// The names of characters, such as `space`.
std::optional<char32_t> character_named(std::string_view name);
/// Whether the text is a number in R7RS's syntax, without prefixes. It may be complex.
bool looks_like_number(std::string_view text);
/// Whether it reads as a symbol without bars.
bool is_plain_symbol(std::string_view text);

}  // namespace mutilde::scheme
