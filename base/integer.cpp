#include "base/integer.hpp"

#include <algorithm>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <numeric>

#include "base/budget.hpp"

namespace mutilde {

struct Integer::Big {
  using Number = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                               boost::multiprecision::et_off>;

  template <class Operation>
  static auto with(const Integer& left, const Integer& right, std::size_t cost,
                   Operation operation) {
    spend(8 + cost);
    const Number first = left.small_;
    const Number second = right.small_;
    return operation(left.big_ ? left.big_->number : first,
                     right.big_ ? right.big_->number : second);
  }

  static Integer from(Number number) {
    if (number >= INT64_MIN && number <= INT64_MAX) return number.convert_to<std::int64_t>();
    Integer integer;
    integer.big_ = std::make_shared<const Big>(Big{std::move(number)});
    return integer;
  }

  Number number;
};

namespace {

constexpr std::string_view kDigits = "0123456789abcdef";

// The greatest power of the radix that is sure to fit a word, and its exponent.
std::pair<std::int64_t, std::size_t> chunk_for(unsigned radix) {
  std::pair<std::int64_t, std::size_t> chunk{1, 0};
  for (; chunk.first < INT64_MAX / radix; ++chunk.second) chunk.first *= radix;
  return chunk;
}

std::size_t sum_cost(const Integer& left, const Integer& right) {
  return (left.words() + right.words()) / 4;
}
std::size_t product_cost(const Integer& left, const Integer& right) {
  return left.words() * right.words() / 4;
}

}  // namespace

std::size_t Integer::words() const { return big_ ? big_->number.backend().size() : 1; }

std::size_t Integer::bits() const {
  if (big_) return msb(abs(big_->number)) + 1;
  const auto word = static_cast<std::uint64_t>(small_);
  return static_cast<std::size_t>(std::bit_width(small_ < 0 ? 0 - word : word));
}

std::optional<Integer> Integer::read(std::string_view text, unsigned radix) {
  const std::int64_t sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  Integer value;
  for (const std::size_t length = chunk_for(radix).second; !text.empty();
       text.remove_prefix(std::min(length, text.size()))) {
    std::int64_t scale = 1;
    std::int64_t chunk = 0;
    for (const char character : text.substr(0, length)) {
      const std::size_t digit =
          kDigits.find(character >= 'A' ? static_cast<char>(character | 0x20) : character);
      if (digit >= radix) return std::nullopt;
      chunk = chunk * radix + static_cast<std::int64_t>(digit);
      scale *= radix;
    }
    value = value * scale + sign * chunk;
  }
  return value;
}

// A chunk at a time, so that the limits are checked on the way.
std::string Integer::text(unsigned radix) const {
  if (!big_ && radix == 10) return std::to_string(small_);
  const auto [scale, length] = chunk_for(radix);
  std::string digits;
  for (Integer rest = *this; rest != 0; rest = rest / scale) {
    auto chunk = static_cast<std::uint64_t>(std::abs((rest % scale).small_));
    for (std::size_t at = 0; at < length; ++at, chunk /= radix) digits += kDigits[chunk % radix];
  }
  digits.erase(digits.find_last_not_of('0') + 1);
  if (*this <= 0) digits += *this == 0 ? '0' : '-';
  std::ranges::reverse(digits);
  return digits;
}

Integer operator+(const Integer& left, const Integer& right) {
  std::int64_t sum = 0;
  if (!left.big_ && !right.big_ && !__builtin_add_overflow(left.small_, right.small_, &sum))
    return sum;
  return Integer::Big::from(Integer::Big::with(left, right, sum_cost(left, right), std::plus()));
}

Integer operator-(const Integer& left, const Integer& right) {
  std::int64_t difference = 0;
  if (!left.big_ && !right.big_ && !__builtin_sub_overflow(left.small_, right.small_, &difference))
    return difference;
  return Integer::Big::from(Integer::Big::with(left, right, sum_cost(left, right), std::minus()));
}

Integer operator*(const Integer& left, const Integer& right) {
  std::int64_t product = 0;
  if (!left.big_ && !right.big_ && !__builtin_mul_overflow(left.small_, right.small_, &product))
    return product;
  return Integer::Big::from(
      Integer::Big::with(left, right, product_cost(left, right), std::multiplies()));
}

Integer operator/(const Integer& left, const Integer& right) {
  if (!left.big_ && !right.big_ && left.small_ != INT64_MIN) return left.small_ / right.small_;
  return Integer::Big::from(
      Integer::Big::with(left, right, product_cost(left, right), std::divides()));
}

Integer operator%(const Integer& left, const Integer& right) {
  if (!left.big_ && !right.big_ && left.small_ != INT64_MIN) return left.small_ % right.small_;
  return Integer::Big::from(
      Integer::Big::with(left, right, product_cost(left, right), std::modulus()));
}

Integer gcd(const Integer& left, const Integer& right) {
  if (!left.big_ && !right.big_ && left.small_ != INT64_MIN && right.small_ != INT64_MIN)
    return std::gcd(left.small_, right.small_);
  return Integer::Big::from(Integer::Big::with(
      left, right, 8 * product_cost(left, right),
      [](const auto& one, const auto& other) { return boost::multiprecision::gcd(one, other); }));
}

Integer power(Integer base, Integer exponent) {
  Integer result = 1;
  for (; exponent > 0; exponent = exponent / 2) {
    if (exponent % 2 != 0) result = result * base;
    if (exponent > 1) base = base * base;
  }
  return result;
}

std::strong_ordering Integer::operator<=>(const Integer& other) const {
  if (!big_ && !other.big_) return small_ <=> other.small_;
  return Big::with(*this, other, 0,
                   [](const auto& left, const auto& right) { return left.compare(right); }) <=> 0;
}

}  // namespace mutilde
