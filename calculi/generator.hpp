// Random terms of a calculus, rich in the redexes of its rules.
#pragma once

#include "base/random.hpp"
#include "calculi/patterns.hpp"

namespace mutilde {

class Generator {
 public:
  /// Redexes are made from the left sides of the rules' laws. The calculus must outlive this.
  explicit Generator(const Calculus& calculus);

  /// A closed term of roughly this size.
  [[nodiscard]] Term closed(Random& random, unsigned size) const;

 private:
  class Draw;
  Term after_random_steps(Term term, Random& random) const;

  const Calculus& calculus_;
  Grammar grammar_;
  std::vector<Term> redexes_;
};

}  // namespace mutilde
