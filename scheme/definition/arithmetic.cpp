// The rows about numbers. An operation is exact if its operands are, and else that of IEEE 754.
#include <algorithm>
#include <cmath>

#include "base/source.hpp"
#include "scheme/definition/rows.hpp"
#include "scheme/syntax/number.hpp"

namespace mutilde::scheme {
namespace {

Atom whole(Integer number) { return Atom::of(std::move(number)); }
bool are_integers(const Atom& a, const Atom& b) {
  return a.type == Type::Integer && b.type == Type::Integer;
}
bool has_flonum(Atoms all) { return std::ranges::any_of(all, is_flonum); }

template <class Combine>
Atom add_or_subtract(const Atom& a, const Atom& b) {
  if (are_integers(a, b)) return whole(Combine()(a.number, b.number));
  if (is_flonum(a) || is_flonum(b)) return flonum(Combine()(as_double(a), as_double(b)));
  return fraction(Combine()(a.number * denominator_of(b), b.number * denominator_of(a)),
                  denominator_of(a) * denominator_of(b));
}

Atom times(const Atom& a, const Atom& b) {
  if (are_integers(a, b)) return whole(a.number * b.number);
  if (is_flonum(a) || is_flonum(b)) return flonum(as_double(a) * as_double(b));
  return fraction(a.number * b.number, denominator_of(a) * denominator_of(b));
}

Atom over(const Atom& a, const Atom& b) {
  if (b == whole(0)) throw Wrong{"division by zero"};
  if (is_flonum(a) || is_flonum(b)) return flonum(as_double(a) / as_double(b));
  return fraction(a.number * denominator_of(b), denominator_of(a) * b.number);
}

template <Atom (*kCombine)(const Atom&, const Atom&), int kUnit>
Result folded(Atoms all) {
  Atom result = all.empty() ? whole(kUnit) : all[0];
  for (std::size_t at = 1; at < all.size(); ++at) result = kCombine(result, all[at]);
  return result;
}

Result difference(Atoms all) {
  return all.size() == 1 ? times(all[0], whole(-1)) : folded<add_or_subtract<std::minus<>>, 0>(all);
}
Result ratio(Atoms all) { return all.size() == 1 ? over(whole(1), all[0]) : folded<over, 1>(all); }

// A flonum is compared by its exact value, so that the order is transitive.
std::partial_ordering order_of(const Atom& a, const Atom& b) {
  if (are_integers(a, b)) return a.number <=> b.number;
  if (is_flonum(a) && is_flonum(b)) return as_double(a) <=> as_double(b);
  const Result left = as_exact(a);
  const Result right = as_exact(b);
  if (!left || !right) return (left ? 0 : as_double(a)) <=> (right ? 0 : as_double(b));
  return left->number * denominator_of(*right) <=> right->number * denominator_of(*left);
}

template <Op kOp>
Result in_order(Atoms all) {
  const auto fails = [](const Atom& a, const Atom& b) { return !holds(kOp, order_of(a, b)); };
  return Atom::of(std::ranges::adjacent_find(all, fails) == all.end());
}

Atom exact_value(const Atom& number) {
  if (Result value = as_exact(number)) return *value;
  throw Wrong{written(number) + " has no exact value"};
}

Integer integer_in(const Atom& number) {
  Atom value = exact_value(number);
  if (value.type != Type::Integer) throw Wrong{written(number) + " is not an integer"};
  return std::move(value.number);
}

// The result of an exact calculation is a flonum if an operand is.
Atom as_exact_as(Atoms all, Atom result) {
  return has_flonum(all) ? flonum(as_double(result)) : std::move(result);
}

template <Op kOp>
Result divided(Atoms all) {
  const Integer dividend = integer_in(all[0]);
  const Integer divisor = integer_in(all[1]);
  if (divisor == 0) throw Wrong{"division by zero"};
  if (kOp == Op::Quotient) return as_exact_as(all, whole(dividend / divisor));
  const Integer rest = dividend % divisor;
  const bool wraps = kOp == Op::Modulo && rest != 0 && (rest < 0) != (divisor < 0);
  return as_exact_as(all, whole(wraps ? rest + divisor : rest));
}

Result rounded_down(Atoms all) {
  if (is_flonum(all[0])) return flonum(std::floor(as_double(all[0])));
  const bool is_above = all[0].type != Type::Integer && all[0].number < 0;
  return whole(all[0].number / denominator_of(all[0]) - (is_above ? 1 : 0));
}

// Nothing if the result is complex.
Result raised(Atoms all) {
  if (all[1].type != Type::Integer) {
    const double exponent = as_double(all[1]);
    if (as_double(all[0]) < 0 && exponent != std::floor(exponent)) return std::nullopt;
    return flonum(as_double(all[0]) == 1 ? 1 : std::pow(as_double(all[0]), exponent));
  }
  const bool inverts = all[1].number < 0;
  Atom result = all[0] == flonum(0) ? flonum(1) : whole(1);
  Atom base = inverts ? over(whole(1), all[0]) : all[0];
  for (Integer rest = inverts ? 0 - all[1].number : all[1].number; rest > 0; rest = rest / 2) {
    if (rest % 2 != 0) result = times(result, base);
    if (rest > 1) base = times(base, base);
  }
  return result;
}

Integer root_of(const Integer& square) {
  if (square == 0) return 0;
  Integer root = power(2, static_cast<std::int64_t>(square.bits() / 2 + 1));
  for (Integer next = (root + square / root) / 2; next < root; next = (root + square / root) / 2)
    root = next;
  return root;
}

Result square_root(Atoms all) {
  const double near = as_double(all[0]);
  if (is_flonum(all[0]) ? near < 0 : all[0].number < 0) return std::nullopt;
  if (is_flonum(all[0])) return flonum(std::sqrt(near));
  Atom root = fraction(root_of(all[0].number), root_of(denominator_of(all[0])));
  if (times(root, root) == all[0]) return root;
  if (std::isnormal(near)) return flonum(std::sqrt(near));
  const Integer scaled = denominator_of(all[0]) * power(2, 64);
  return flonum(as_double(fraction(root_of(all[0].number * scaled * power(2, 64)), scaled)));
}

// The logarithm of an integer that no flonum can hold is found from its leading bits.
double logarithm_of(const Atom& number) {
  if (!is_flonum(number) && number.type != Type::Integer && !std::isnormal(as_double(number)))
    return logarithm_of(whole(number.number)) - logarithm_of(whole(denominator_of(number)));
  if (number.type != Type::Integer || number.number.bits() < 1000)
    return std::log(as_double(number));
  const auto dropped = static_cast<std::int64_t>(number.number.bits()) - 900;
  return std::log(as_double(whole(number.number / power(2, dropped)))) +
         static_cast<double>(dropped) * std::log(2.0);
}

Result logarithm(Atoms all) {
  if (std::ranges::any_of(all, [](const Atom& one) {
        return is_flonum(one) ? as_double(one) < 0 : one.number < 0;
      }))
    return std::nullopt;
  return flonum(logarithm_of(all[0]) / (all.size() == 2 ? logarithm_of(all[1]) : 1));
}

// It is exact at one point, and has no real value where it gives NaN for a finite number.
Result at_real(const Atom& operand, double value, int point, int there) {
  if (operand == whole(point)) return whole(there);
  return std::isnan(value) && std::isfinite(as_double(operand)) ? std::nullopt
                                                                : Result(flonum(value));
}

Result arc_tangent(Atoms all) {
  return all.size() == 1 ? at_real(all[0], std::atan(as_double(all[0])), 0, 0)
                         : flonum(std::atan2(as_double(all[0]), as_double(all[1])));
}

unsigned radix_in(Atoms all) {
  return all.size() == 1 ? 10 : static_cast<unsigned>(index_in(all[1], 2, 17));
}

Result digits(Atoms all) {
  if (radix_in(all) != 10 && is_flonum(all[0])) return std::nullopt;
  return Atom{Type::String, 0, characters(number_text(all[0], radix_in(all)))};
}

Result number_in_string(Atoms all) {
  const std::string text = utf8(all[0].text);
  if (Result number = read_number(text, radix_in(all))) return number;
  const bool is_complex =
      looks_like_number(text) && (text.ends_with('i') || text.find('@') != std::string::npos);
  return is_complex ? std::nullopt : Result(Atom::of(false));
}

Primitive approximating(Primitive row) {
  row.traits.approximates = true;
  return row;
}

Primitive on_number(const char* name, std::string_view javascript, Result (*delta)(Atoms)) {
  return calculation(name, 1, 1, {kNumbers}, javascript, delta);
}

Primitive transcendental(const char* name, std::string_view javascript, Result (*delta)(Atoms),
                         std::size_t most = 1) {
  return approximating(
      calculation(name, 1, most, {kNumbers}, javascript, delta, Op::Other, "inexact"));
}

// It holds of each exact integer, and of those other numbers of which `delta` says so.
Primitive number_test(const char* name, std::string_view javascript, Result (*delta)(Atoms)) {
  return {.name = name,
          .least = 1,
          .most = 1,
          .action = Action::Test,
          .op = Op::Test,
          .javascript = javascript,
          .delta = delta,
          .tested = types(Type::Integer)};
}

}  // namespace

void add_arithmetic(std::vector<Primitive>& rows) {
  rows.insert(
      rows.end(),
      {calculation("+", 0, kAny, {kNumbers}, "add/2 sum/*", folded<add_or_subtract<std::plus<>>, 0>,
                   Op::Add),
       calculation("*", 0, kAny, {kNumbers}, "mul/2 product/*", folded<times, 1>, Op::Multiply),
       calculation("-", 1, kAny, {kNumbers}, "sub/2 difference/*", difference, Op::Subtract),
       approximating(calculation("/", 1, kAny, {kNumbers}, "over/2 divide/*", ratio, Op::Divide)),
       calculation("quotient", 2, 2, {kNumbers}, "quotient", divided<Op::Quotient>, Op::Quotient),
       calculation("remainder", 2, 2, {kNumbers}, "remainder", divided<Op::Remainder>,
                   Op::Remainder),
       calculation("modulo", 2, 2, {kNumbers}, "modulo", divided<Op::Modulo>, Op::Modulo),
       approximating(calculation("expt", 2, 2, {kNumbers}, "power", raised)),
       calculation("=", 1, kAny, {kNumbers}, "same/2 allSame/*", in_order<Op::Same>, Op::Same),
       calculation("<", 1, kAny, {kNumbers}, "less/2 rising/*", in_order<Op::Less>, Op::Less),
       calculation(">", 1, kAny, {kNumbers}, "greater/2 falling/*", in_order<Op::Greater>,
                   Op::Greater),
       calculation("<=", 1, kAny, {kNumbers}, "atMost/2 notFalling/*", in_order<Op::AtMost>,
                   Op::AtMost),
       calculation(">=", 1, kAny, {kNumbers}, "atLeast/2 notRising/*", in_order<Op::AtLeast>,
                   Op::AtLeast),
       number_test("integer?", "isInteger",
                   [](Atoms all) -> Result {
                     return Atom::of(as_exact(all[0]).value_or(Atom()).type == Type::Integer);
                   }),
       number_test("rational?", "isRational",
                   [](Atoms all) -> Result { return Atom::of(as_exact(all[0]).has_value()); }),
       on_number("%flonum?", "isFlonum",
                 [](Atoms all) -> Result { return Atom::of(is_flonum(all[0])); }),
       on_number("%exact", "exact", [](Atoms all) -> Result { return exact_value(all[0]); }),
       on_number("%floor", "floor", rounded_down),
       on_number("%denominator", "denominator",
                 [](Atoms all) -> Result {
                   return as_exact_as(all, whole(denominator_of(exact_value(all[0]))));
                 }),
       // The first, made a flonum if the second is one.
       calculation("%as-exact-as", 2, 2, {kNumbers}, "asExactAs",
                   [](Atoms all) -> Result { return as_exact_as(all, all[0]); }),
       approximating(on_number("inexact", "inexact",
                               [](Atoms all) -> Result { return flonum(as_double(all[0])); })),
       transcendental("sqrt", "squareRoot", square_root),
       transcendental("exp", "exp",
                      [](Atoms all) -> Result { return flonum(std::exp(as_double(all[0]))); }),
       transcendental("log", "log", logarithm, 2),
       transcendental("sin", "sin",
                      [](Atoms all) { return at_real(all[0], std::sin(as_double(all[0])), 0, 0); }),
       transcendental("cos", "cos",
                      [](Atoms all) { return at_real(all[0], std::cos(as_double(all[0])), 0, 1); }),
       transcendental("tan", "tan",
                      [](Atoms all) { return at_real(all[0], std::tan(as_double(all[0])), 0, 0); }),
       transcendental(
           "asin", "asin",
           [](Atoms all) { return at_real(all[0], std::asin(as_double(all[0])), 0, 0); }),
       transcendental(
           "acos", "acos",
           [](Atoms all) { return at_real(all[0], std::acos(as_double(all[0])), 1, 0); }),
       transcendental("atan", "atan", arc_tangent, 2),
       calculation("number->string", 1, 2, {kNumbers}, "numberToString", digits),
       approximating(calculation("string->number", 1, 2, {kString, kNumbers}, "stringToNumber",
                                 number_in_string))});
}

}  // namespace mutilde::scheme
