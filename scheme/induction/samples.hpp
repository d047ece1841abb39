// Runs terms of the logic on random data, which grow. Nothing here is a proof.
#pragma once

#include "base/random.hpp"
#include "scheme/logic/theory.hpp"

namespace mutilde::logic {

class Samples {
 public:
  explicit Samples(Theory& theory);

  /// The first so many inputs for variables of those sorts. They are always the same.
  std::span<const Exprs> inputs(const std::vector<Sort>& sorts, std::size_t count);
  /// Null if that takes long, or the term is not safe there.
  Expr value(Expr term, const Exprs& input);
  /// An input on which the condition is false, if one of the first so many is.
  std::optional<Exprs> counterexample(Expr condition, const std::vector<Sort>& sorts,
                                      std::size_t count = 200);

 private:
  Expr draw(Sort sort, std::size_t reach, Random& random, std::size_t depth = 0);
  Expr evaluate(Expr term, const Exprs& input);
  Expr call(Expr term);

  Theory& theory_;
  Exprs constants_;  ///< Those of the programs, and the neighbours of their numbers.
  std::map<std::vector<Sort>, std::deque<std::vector<Exprs>>> inputs_;
  std::unordered_map<Expr, Expr> calls_;
  std::size_t calls_left_ = 0;
};

}  // namespace mutilde::logic
