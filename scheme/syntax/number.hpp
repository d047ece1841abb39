// The real numbers of Scheme as atoms: integers, fractions in lowest terms, and flonums, which are
// the doubles of IEEE 754. Each has one text.
#pragma once

#include <bit>

#include "scheme/syntax/atom.hpp"

namespace mutilde::scheme {

Atom flonum(double real);
/// An integer if it comes out even. The divisor is not 0.
Atom fraction(const Integer& above, const Integer& below);

inline bool is_flonum(const Atom& number) {
  return number.type == Type::Inexact && number.denominator == 0;
}
/// For an exact number.
inline Integer denominator_of(const Atom& number) {
  return number.type == Type::Integer ? 1 : number.denominator;
}
/// The nearest.
double as_double(const Atom& number);
/// Nothing for an infinity or NaN.
std::optional<Atom> as_exact(const Atom& number);

/// With its prefixes, if it has any. Nothing unless it is a real number.
std::optional<Atom> read_number(std::string_view text, unsigned radix = 10);
/// A flonum is always decimal, with the fewest digits that read back to it.
std::string number_text(const Atom& number, unsigned radix = 10);

}  // namespace mutilde::scheme
