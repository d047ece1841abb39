// What follows from some facts without unfolding a function: sorts, equations and linear
// arithmetic.
//
// All that it says of a term holds wherever the facts do and the term is safe.
#pragma once

#include "scheme/logic/theory.hpp"

namespace mutilde::logic {

class Context {
 public:
  Context(Theory& theory, std::vector<Sort> variables)
      : theory_(&theory), variables_(std::move(variables)) {}

  /// Adds the condition to the facts. `kept` gets what it comes to, less what was known.
  void assume(Expr condition, Exprs* kept = nullptr);
  [[nodiscard]] Context with(Expr condition) const;
  [[nodiscard]] bool is_absurd() const { return is_absurd_; }

  Expr simplified(Expr term);
  bool shows(Expr condition) {
    return is_absurd_ ||
           simplified(table().choice(condition, table().yes, table().no)) == table().yes;
  }
  Sort sort_of(Expr term);
  /// The same, with the help of arithmetic.
  Sort finest_sort_of(Expr term);
  bool fits(Expr term, Sort sort);
  bool fit(const Exprs& terms, const std::vector<Sort>& sorts);
  bool is_safe(Expr term);

  [[nodiscard]] const std::vector<Sort>& variables() const { return variables_; }

 private:
  [[nodiscard]] Table& table() const { return theory_->table; }
  void learn(Expr test, bool truth);
  void learn_equation(Expr a, Expr b);
  void learn_zero(const Polynomial& number);
  void add_bound(const Polynomial& bound, std::vector<Polynomial>& bounds, Exprs& bounded);
  [[nodiscard]] bool is_positive(const Polynomial& number) const;
  bool allows(std::initializer_list<Polynomial> more);
  bool is_natural(const Polynomial& number) { return !allows({number.times(-1).plus(-1)}); }
  Expr decided(Expr condition);
  std::optional<bool> truth_of(Expr test);
  Sort own_sort_of(Expr term);

  Theory* theory_;
  std::vector<Sort> variables_;
  std::unordered_map<Expr, bool> truths_;
  std::unordered_map<Expr, Kinds> excluded_;
  std::unordered_map<Expr, Expr> equations_;
  std::vector<Polynomial> bounds_;  ///< Each is at least 0.
  Exprs bounded_;                   ///< The unknowns whose own bounds are among those.
  std::vector<Polynomial> not_zero_;
  bool is_absurd_ = false;
  std::unordered_map<Expr, Expr> simplified_;
  std::unordered_map<Expr, Sort> sorts_;
};

}  // namespace mutilde::logic
