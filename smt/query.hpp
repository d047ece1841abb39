// Formulae about integers, and their text in SMT-LIB.
#pragma once

#include <string>
#include <vector>

#include "base/integer.hpp"

namespace mutilde::smt {

/// Only the functions below make these, so no text of a user's reaches the solver.
template <class Sort>
class Expression {
 public:
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  friend struct Writer;
  explicit Expression(std::string text) : text_(std::move(text)) {}
  std::string text_;
};
using Number = Expression<Integer>;
using Formula = Expression<bool>;

Number numeral(const Integer& value);
Number operator+(const Number& left, const Number& right);
Number operator-(const Number& left, const Number& right);
Number operator*(const Number& left, const Number& right);
/// These two round towards zero, and the third has the sign of the divisor.
Number quotient(const Number& left, const Number& right);
Number remainder(const Number& left, const Number& right);
Number modulo(const Number& left, const Number& right);

Formula less(const Number& left, const Number& right);
Formula equal(const Number& left, const Number& right);
Formula operator!(const Formula& formula);

/// Whether some formulae can hold together. Names go by order of appearance, so the same question
/// always has the same text.
class Query {
 public:
  Number variable();
  /// A name for the number, so that using it twice does not double the text.
  Number define(const Number& number);
  void require(const Formula& formula);

  [[nodiscard]] std::string text() const;
  [[nodiscard]] const std::vector<Number>& variables() const { return variables_; }

 private:
  std::vector<Number> variables_;
  std::vector<std::string> definitions_;
  std::vector<std::string> requirements_;
};

}  // namespace mutilde::smt
