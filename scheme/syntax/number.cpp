#include "scheme/syntax/number.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text.hpp"

namespace mutilde::scheme {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The quotient is found with spare bits, the last of which says whether anything was left over.
double nearest_double(const Integer& above, const Integer& below) {
  constexpr std::int64_t kPrecision = 53;
  constexpr std::int64_t kFinest = 1074;
  const std::int64_t excess =
      static_cast<std::int64_t>(above.bits()) - static_cast<std::int64_t>(below.bits());
  if (excess > 1100) return kInfinity;
  const std::int64_t shift = std::min(kPrecision + 3 - excess, kFinest + 2);
  const Integer top = shift > 0 ? above * power(2, shift) : above;
  const Integer bottom = shift > 0 ? below : below * power(2, -shift);
  const Integer quotient = top / bottom;
  const std::int64_t spare =
      std::max(static_cast<std::int64_t>(quotient.bits()) - kPrecision, shift - kFinest);
  const std::int64_t digits = *quotient.small() | (quotient * bottom == top ? 0 : 1);
  const std::int64_t kept = digits >> spare;
  const std::int64_t rounded =
      (digits + (std::int64_t{1} << (spare - 1)) - 1 + (kept & 1)) >> spare;
  return std::ldexp(static_cast<double>(rounded), static_cast<int>(spare - shift));
}

std::optional<Integer> natural_in(std::string_view digits, unsigned radix) {
  return digits.starts_with('+') || digits.starts_with('-') ? std::nullopt
                                                            : Integer::read(digits, radix);
}

// Digits with a point or an exponent. One that will be a flonum need not be exact beyond its range.
std::optional<Atom> decimal_in(std::string_view text, bool is_exact) {
  const std::size_t mark = std::min(text.find('e'), text.size());
  std::optional<Integer> exponent = mark < text.size() ? Integer::read(text.substr(mark + 1)) : 0;
  std::string digits(text.substr(0, mark));
  const std::size_t point = std::min(digits.find('.'), digits.size());
  const std::optional<Integer> whole = natural_in(digits.erase(point, 1), 10);
  if (!whole || !exponent) return std::nullopt;
  const std::int64_t range = std::ssize(digits) + (is_exact ? 100'000 : 400);
  if (is_exact && (*exponent > range || *exponent < -range)) return std::nullopt;
  exponent = std::clamp<Integer>(*exponent, -range, range) -
             static_cast<std::int64_t>(digits.size() - point);
  return *exponent < 0 ? fraction(*whole, power(10, 0 - *exponent))
                       : Atom::of(*whole * power(10, *exponent));
}

// `exactness` is the letter of that prefix, or 0.
std::optional<Atom> magnitude_in(std::string_view text, unsigned radix, char exactness) {
  std::optional<Atom> number;
  const bool is_decimal = radix == 10 && text.find_first_of(".e") != std::string_view::npos;
  if (is_decimal) {
    number = decimal_in(text, exactness == 'e');
  } else {
    const std::size_t slash = std::min(text.find('/'), text.size());
    const std::optional<Integer> above = natural_in(text.substr(0, slash), radix);
    const std::optional<Integer> below =
        slash < text.size() ? natural_in(text.substr(slash + 1), radix) : 1;
    if (above && below > 0) number = fraction(*above, *below);
  }
  return number && (exactness == 'i' || (is_decimal && exactness != 'e'))
             ? flonum(as_double(*number))
             : number;
}

std::string flonum_text(double real) {
  if (std::isnan(real)) return "+nan.0";
  if (std::isinf(real)) return real > 0 ? "+inf.0" : "-inf.0";
  if (std::signbit(real)) return "-" + flonum_text(-real);
  if (real == 0) return "0.0";
  const std::vector<std::string> parts = split(format("{}", real), 'e');
  std::string digits = parts[0];
  const std::size_t point = std::min(digits.find('.'), digits.size());
  const std::size_t zeros = digits.erase(point, 1).find_first_not_of('0');
  digits = digits.substr(zeros, digits.find_last_not_of('0') + 1 - zeros);
  // So many of the digits stand before the point.
  const int before = static_cast<int>(point) - static_cast<int>(zeros) +
                     (parts.size() > 1 ? std::stoi(parts[1]) : 0);
  if (before < -2 || (before > 7 && before > std::ssize(digits) + 3))
    return format("{}.{}e{}", digits[0], digits.size() > 1 ? digits.substr(1) : "0", before - 1);
  if (before <= 0) return "0." + std::string(static_cast<std::size_t>(-before), '0') + digits;
  digits.resize(std::max(digits.size(), static_cast<std::size_t>(before) + 1), '0');
  return digits.insert(static_cast<std::size_t>(before), ".");
}

}  // namespace

Atom flonum(double real) {
  return {Type::Inexact, std::bit_cast<std::int64_t>(
                             std::isnan(real) ? std::numeric_limits<double>::quiet_NaN() : real)};
}

Atom fraction(const Integer& above, const Integer& below) {
  const Integer common = below < 0 ? 0 - gcd(above, below) : gcd(above, below);
  return below == common ? Atom::of(above / common)
                         : Atom{Type::Inexact, above / common, {}, below / common};
}

double as_double(const Atom& number) {
  if (is_flonum(number)) return std::bit_cast<double>(*number.number.small());
  if (number.type == Type::Integer && number.number.small())
    return static_cast<double>(*number.number.small());
  return number.number < 0 ? -nearest_double(0 - number.number, denominator_of(number))
                           : nearest_double(number.number, denominator_of(number));
}

std::optional<Atom> as_exact(const Atom& number) {
  if (!is_flonum(number)) return number;
  if (!std::isfinite(as_double(number))) return std::nullopt;
  int exponent = 0;
  const auto digits =
      static_cast<std::int64_t>(std::ldexp(std::frexp(as_double(number), &exponent), 53));
  return exponent >= 53 ? Atom::of(digits * power(2, exponent - 53))
                        : fraction(digits, power(2, 53 - exponent));
}

std::optional<Atom> read_number(std::string_view text, unsigned radix) {
  std::string lower(text);
  for (char& letter : lower)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | 0x20) : letter;
  text = lower;
  char exactness = 0;
  for (bool has_radix = false; text.size() > 2 && text[0] == '#'; text.remove_prefix(2)) {
    const std::size_t which = std::string_view("bodxei").find(text[1]);
    if (which > 5 || (which < 4 ? std::exchange(has_radix, true) : exactness != 0))
      return std::nullopt;
    if (which < 4)
      radix = std::array{2U, 8U, 10U, 16U}[which];
    else
      exactness = text[1];
  }
  const bool is_negative = text.starts_with('-');
  const bool has_sign = is_negative || text.starts_with('+');
  text.remove_prefix(has_sign ? 1 : 0);
  std::optional<Atom> number = magnitude_in(text, radix, exactness);
  if (has_sign && exactness != 'e' && (text == "inf.0" || text == "nan.0"))
    number = flonum(text == "inf.0" ? kInfinity : std::nan(""));
  if (!number || !is_negative) return number;
  if (is_flonum(*number)) return flonum(-as_double(*number));
  number->number = 0 - number->number;
  return number;
}

std::string number_text(const Atom& number, unsigned radix) {
  if (is_flonum(number)) return flonum_text(as_double(number));
  return number.number.text(radix) +
         (number.type == Type::Integer ? "" : "/" + number.denominator.text(radix));
}

}  // namespace mutilde::scheme
