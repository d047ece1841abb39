#include "smt/query.hpp"

#include "base/text.hpp"

namespace mutilde::smt {

struct Writer {
  template <class Result>
  static Result of(const char* pattern, const auto&... parts) {
    return Result(format(pattern, parts...));
  }
  template <class Result = Number>
  static Result binary(const char* pattern, const Number& left, const Number& right) {
    return of<Result>(pattern, left.text(), right.text());
  }
};

Number numeral(const Integer& value) {
  return value < 0 ? Writer::of<Number>("(- {})", (0 - value).text())
                   : Writer::of<Number>("{}", value.text());
}

Number operator+(const Number& left, const Number& right) {
  return Writer::binary("(+ {} {})", left, right);
}
Number operator-(const Number& left, const Number& right) {
  return Writer::binary("(- {} {})", left, right);
}
Number operator*(const Number& left, const Number& right) {
  return Writer::binary("(* {} {})", left, right);
}

// SMT-LIB's mod is never negative, and its div goes with that.
Number quotient(const Number& left, const Number& right) {
  return Writer::binary("(ite (>= {0} 0) (div {0} {1}) (- (div (- {0}) {1})))", left, right);
}
Number remainder(const Number& left, const Number& right) {
  return Writer::binary("(ite (>= {0} 0) (mod {0} {1}) (- (mod (- {0}) {1})))", left, right);
}
Number modulo(const Number& left, const Number& right) {
  return Writer::binary("(ite (> {1} 0) (mod {0} {1}) (- (mod (- {0}) {1})))", left, right);
}

Formula less(const Number& left, const Number& right) {
  return Writer::binary<Formula>("(< {} {})", left, right);
}
Formula equal(const Number& left, const Number& right) {
  return Writer::binary<Formula>("(= {} {})", left, right);
}
Formula operator!(const Formula& formula) {
  return Writer::of<Formula>("(not {})", formula.text());
}

Number Query::variable() {
  return variables_.emplace_back(Writer::of<Number>("x{}", variables_.size()));
}

Number Query::define(const Number& number) {
  auto name = Writer::of<Number>("y{}", definitions_.size());
  definitions_.push_back(format("(let (({} {})) ", name.text(), number.text()));
  return name;
}

void Query::require(const Formula& formula) { requirements_.push_back(formula.text()); }

// Z3 takes quadratic time to read a chain of `define-fun`, and linear time for `let`.
std::string Query::text() const {
  std::string declarations;
  for (const Number& name : variables_)
    declarations += format("(declare-const {} Int)", name.text());
  const std::string all =
      requirements_.size() == 1 ? requirements_[0] : format("(and {})", joined(requirements_, " "));
  return format("{}(assert {}{}{})", declarations, joined(definitions_, ""), all,
                std::string(definitions_.size(), ')'));
}

}  // namespace mutilde::smt
