// Integers of any size. One that fits a word costs no allocation; the work on others is charged.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace mutilde {

class Integer {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): a word is an integer.
  Integer(std::int64_t value = 0) : small_(value) {}
  /// Digits, with an optional sign.
  static std::optional<Integer> read(std::string_view text, unsigned radix = 10);

  [[nodiscard]] std::optional<std::int64_t> small() const {
    return big_ ? std::nullopt : std::optional(small_);
  }
  [[nodiscard]] std::size_t words() const;
  /// Of its magnitude.
  [[nodiscard]] std::size_t bits() const;
  [[nodiscard]] std::string text(unsigned radix = 10) const;

  friend Integer operator+(const Integer& left, const Integer& right);
  friend Integer operator-(const Integer& left, const Integer& right);
  friend Integer operator*(const Integer& left, const Integer& right);
  /// These two round towards zero. The divisor is not 0.
  friend Integer operator/(const Integer& left, const Integer& right);
  friend Integer operator%(const Integer& left, const Integer& right);
  friend Integer gcd(const Integer& left, const Integer& right);
  std::strong_ordering operator<=>(const Integer& other) const;
  bool operator==(const Integer& other) const { return std::is_eq(*this <=> other); }

 private:
  struct Big;
  std::int64_t small_;
  std::shared_ptr<const Big> big_;  ///< Only if it does not fit.
};

/// The exponent is not negative.
Integer power(Integer base, Integer exponent);

}  // namespace mutilde
