// The rows whose results follow from their operands' atoms: numbers, characters, symbols, strings.
#include <utf8proc.h>

#include <algorithm>

#include "base/source.hpp"
#include "base/text.hpp"
#include "scheme/definition/rows.hpp"

namespace mutilde::scheme {
namespace {

using Atoms = std::span<const Atom>;
using Result = std::optional<Atom>;

template <class Combine>
Result fold(Integer start, Atoms rest, Combine combine) {
  for (const Atom& atom : rest) start = combine(start, atom.number);
  return Atom::of(start);
}

// For numbers, characters and strings alike, since what an atom does not use is empty.
template <class Holds>
Result ordered(Atoms all) {
  const auto fails = [](const Atom& a, const Atom& b) {
    return !Holds()(std::tie(a.number, a.text), std::tie(b.number, b.text));
  };
  return Atom::of(std::ranges::adjacent_find(all, fails) == all.end());
}

const Integer& divisor(const Atom& atom) {
  if (atom.number == 0) throw Wrong{"division by zero"};
  return atom.number;
}

Result modulo(Atoms all) {
  const Integer rest = all[0].number % divisor(all[1]);
  return Atom::of(rest != 0 && (rest < 0) != (all[1].number < 0) ? rest + all[1].number : rest);
}

Result divide(Atoms all) {
  const Integer dividend = all.size() == 1 ? 1 : all[0].number;
  const Atom product = *fold(1, all.subspan(all.size() == 1 ? 0 : 1), std::multiplies());
  return dividend % divisor(product) == 0 ? Result(Atom::of(dividend / product.number))
                                          : std::nullopt;
}

Result power(Atoms all) {
  if (all[1].number < 0) return std::nullopt;
  Integer result = 1;
  Integer base = all[0].number;
  for (Integer exponent = all[1].number; exponent > 0; exponent = exponent / 2) {
    if (exponent % 2 != 0) result = result * base;
    if (exponent > 1) base = base * base;
  }
  return Atom::of(result);
}

Result square_root(Atoms all) {
  const Integer& square = all[0].number;
  if (square <= 0) return square == 0 ? Result(all[0]) : std::nullopt;
  Integer root = square;
  for (Integer next = (root + 1) / 2; next < root; next = (root + square / root) / 2) root = next;
  return root * root == square ? Result(Atom::of(root)) : std::nullopt;
}

unsigned radix_in(Atoms all) {
  return all.size() == 1 ? 10 : static_cast<unsigned>(index_in(all[1], 2, 17));
}
Atom count(std::size_t number) { return Atom::of(Integer(static_cast<std::int64_t>(number))); }

Result substring(Atoms all) {
  const std::u32string& text = all[0].text;
  const std::size_t begin = all.size() > 1 ? index_in(all[1], 0, text.size() + 1) : 0;
  const std::size_t end = all.size() > 2 ? index_in(all[2], begin, text.size() + 1) : text.size();
  spend((end - begin) / 8);
  return Atom{Type::String, 0, text.substr(begin, end - begin)};
}

template <Type kType>
Result concatenated(Atoms all) {
  Atom whole{kType};
  for (const Atom& atom : all) {
    spend(atom.text.size() / 8);
    meter.check_memory(sizeof(char32_t) * (whole.text.size() + atom.text.size()));
    whole.text += atom.text;
  }
  return whole;
}

Result number_in_string(Atoms all) {
  const std::string text = utf8(all[0].text);
  if (const std::optional<Integer> number = Integer::read(text, radix_in(all)))
    return Atom::of(*number);
  return looks_like_number(text) || text.find_first_of("#/.") != std::string::npos
             ? std::nullopt
             : Result(Atom::of(false));
}

Result character_with_code(Atoms all) {
  const std::size_t code = index_in(all[0], 0, 0x110000);
  if (code >= 0xD800 && code <= 0xDFFF) throw Wrong{format("{} is the code of no character", code)};
  return Atom{Type::Character, 0, {static_cast<char32_t>(code)}};
}

template <utf8proc_int32_t (*kChange)(utf8proc_int32_t)>
Result in_case(Atoms all) {
  if (all[0].text[0] >= 0x80) return std::nullopt;
  return Atom{Type::Character,
              0,
              {static_cast<char32_t>(kChange(static_cast<utf8proc_int32_t>(all[0].text[0])))}};
}

// Beyond ASCII, the classes of characters depend on the host's version of Unicode.
Result is_between(const Atom& character, std::u32string_view ranges) {
  const char32_t code = character.text[0];
  for (; !ranges.empty(); ranges.remove_prefix(2)) {
    if (code >= ranges[0] && code <= ranges[1]) return Atom::of(true);
  }
  return code < 0x80 ? Result(Atom::of(false)) : std::nullopt;
}

Primitive calculation(std::string name, std::size_t least, std::size_t most,
                      std::vector<Types> operands, std::string_view javascript,
                      Result (*delta)(Atoms), Op op = Op::Other, const char* library = "base") {
  const bool on_strings = std::ranges::count(operands, kString) > 0;
  return {.name = std::move(name),
          .least = least,
          .most = most,
          .action = Action::Calculate,
          .operands = std::move(operands),
          .op = op,
          .javascript = javascript,
          .delta = delta,
          .traits = {.allocates = true, .reads = on_strings},
          .library = library};
}

Primitive approximating(Primitive row) {
  row.traits.approximates = true;
  return row;
}

Primitive on_character(const char* name, std::string_view javascript, Result (*delta)(Atoms)) {
  return calculation(name, 1, 1, {kCharacter}, javascript, delta, Op::Other, "char");
}

Result sum(Atoms all) { return fold(0, all, std::plus()); }
Result product(Atoms all) { return fold(1, all, std::multiplies()); }
Result difference(Atoms all) {
  return all.size() == 1 ? fold(0, all, std::minus())
                         : fold(all[0].number, all.subspan(1), std::minus());
}
Result quotient(Atoms all) { return Atom::of(all[0].number / divisor(all[1])); }
Result remainder(Atoms all) { return Atom::of(all[0].number % divisor(all[1])); }
Result string_length(Atoms all) { return count(all[0].text.size()); }
Result string_ref(Atoms all) {
  return Atom{Type::Character, 0, {all[0].text[index_in(all[1], 0, all[0].text.size())]}};
}
Result digits(Atoms all) {
  return Atom{Type::String, 0, characters(all[0].number.text(radix_in(all)))};
}
Result code_of(Atoms all) { return count(all[0].text[0]); }

}  // namespace

void add_calculations(std::vector<Primitive>& rows) {
  constexpr auto kEqual = ordered<std::equal_to<>>;
  constexpr auto kLess = ordered<std::less<>>;
  constexpr auto kGreater = ordered<std::greater<>>;
  constexpr auto kAtMost = ordered<std::less_equal<>>;
  constexpr auto kAtLeast = ordered<std::greater_equal<>>;
  rows.insert(
      rows.end(),
      {calculation("+", 0, kAny, {kNumber}, "add/2 sum/*", sum, Op::Add),
       calculation("*", 0, kAny, {kNumber}, "mul/2 product/*", product, Op::Multiply),
       calculation("-", 1, kAny, {kNumber}, "sub/2 difference/*", difference, Op::Subtract),
       approximating(calculation("/", 1, kAny, {kNumber}, "divide/*", divide)),
       calculation("quotient", 2, 2, {kNumber}, "quotient", quotient, Op::Quotient),
       calculation("remainder", 2, 2, {kNumber}, "remainder", remainder, Op::Remainder),
       calculation("modulo", 2, 2, {kNumber}, "modulo", modulo, Op::Modulo),
       approximating(calculation("expt", 2, 2, {kNumber}, "power", power)),
       calculation("=", 1, kAny, {kNumber}, "same/2 allSame/*", kEqual, Op::Same),
       calculation("<", 1, kAny, {kNumber}, "less/2 rising/*", kLess, Op::Less),
       calculation(">", 1, kAny, {kNumber}, "greater/2 falling/*", kGreater, Op::Greater),
       calculation("<=", 1, kAny, {kNumber}, "atMost/2 notFalling/*", kAtMost, Op::AtMost),
       calculation(">=", 1, kAny, {kNumber}, "atLeast/2 notRising/*", kAtLeast, Op::AtLeast),
       approximating(
           calculation("sqrt", 1, 1, {kNumber}, "squareRoot", square_root, Op::Other, "inexact")),
       calculation("char=?", 1, kAny, {kCharacter}, "sameChars/*", kEqual),
       calculation("char<?", 1, kAny, {kCharacter}, "charsRise/*", kLess),
       calculation("char>?", 1, kAny, {kCharacter}, "charsFall/*", kGreater),
       calculation("char<=?", 1, kAny, {kCharacter}, "charsDoNotFall/*", kAtMost),
       calculation("char>=?", 1, kAny, {kCharacter}, "charsDoNotRise/*", kAtLeast),
       calculation("string=?", 1, kAny, {kString}, "sameStrings/*", kEqual),
       calculation("string<?", 1, kAny, {kString}, "stringsRise/*", kLess),
       calculation("string>?", 1, kAny, {kString}, "stringsFall/*", kGreater),
       calculation("string<=?", 1, kAny, {kString}, "stringsDoNotFall/*", kAtMost),
       calculation("string>=?", 1, kAny, {kString}, "stringsDoNotRise/*", kAtLeast),
       calculation("symbol=?", 1, kAny, {kSymbol}, "sameSymbols/*", kEqual),
       calculation("string", 0, kAny, {kCharacter}, "stringOf/*", concatenated<Type::String>),
       calculation("string-append", 0, kAny, {kString}, "stringAppend/*",
                   concatenated<Type::String>),
       calculation("symbol->string", 1, 1, {kSymbol}, "symbolToString", concatenated<Type::String>),
       calculation("string->symbol", 1, 1, {kString}, "stringToSymbol", concatenated<Type::Symbol>),
       calculation("substring", 2, 3, {kString, kNumber}, "substring", substring),
       calculation("string-copy", 1, 3, {kString, kNumber}, "substring", substring),
       calculation("string-length", 1, 1, {kString}, "stringLength", string_length,
                   Op::StringLength),
       calculation("string-ref", 2, 2, {kString, kNumber}, "stringRef", string_ref, Op::StringRef),
       calculation("number->string", 1, 2, {kNumber}, "numberToString", digits),
       approximating(calculation("string->number", 1, 2, {kString, kNumber}, "stringToNumber",
                                 number_in_string)),
       calculation("char->integer", 1, 1, {kCharacter}, "codeOf", code_of),
       calculation("integer->char", 1, 1, {kNumber}, "charOf", character_with_code),
       on_character("char-upcase", "charUpcase", in_case<utf8proc_toupper>),
       on_character("char-downcase", "charDowncase", in_case<utf8proc_tolower>),
       on_character("char-alphabetic?", "isAlphabetic",
                    [](Atoms all) { return is_between(all[0], U"azAZ"); }),
       on_character("char-lower-case?", "isLowerCase",
                    [](Atoms all) { return is_between(all[0], U"az"); }),
       on_character("char-upper-case?", "isUpperCase",
                    [](Atoms all) { return is_between(all[0], U"AZ"); }),
       on_character("char-numeric?", "isNumeric",
                    [](Atoms all) { return is_between(all[0], U"09"); }),
       on_character("char-whitespace?", "isWhitespace",
                    [](Atoms all) { return is_between(all[0], U"\t\r  "); })});
}

}  // namespace mutilde::scheme
