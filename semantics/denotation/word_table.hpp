// Tables that fit in a word, for closed terms that soon reach their heads. Each question is
// answered on the spot, at all points at once: with so few, a circuit and its memos cost more than
// they save.
#pragma once

#include <optional>

#include "semantics/denotation/answers.hpp"

namespace mutilde {

class WordTabulator {
 public:
  static bool fits(const Points& points) {
    return points.count() * points.domain().responses.primes() <= 64;
  }
  /// The points must fit. They and the machine must outlive this.
  WordTabulator(Machine& machine, const Points& points);

  /// The exact table, or nothing if it takes more than a little work. Bit p · count + n is set if
  /// the response at the point with the number n reaches the prime p.
  std::optional<Word> tabulate(const Term& code);

 private:
  friend Answers<WordTabulator>;
  using Truth = Word;
  static constexpr Truth kNowhere = 0;
  static constexpr Truth kEverywhere = ~Word{0};

  static Truth both_or(Truth a, Truth b, Truth otherwise) { return (a & b) | otherwise; }
  [[nodiscard]] Truth input(std::size_t factor, std::size_t prime) const {
    return inputs_[factor][prime];
  }
  Truth ask(State state, Prime prime);
  template <class Compute>
  static Truth remembered(const Element& /*element*/, Carrier /*carrier*/, const Ref& /*cell*/,
                          Compute compute) {
    return compute();
  }

  Machine& machine_;
  FiniteAtoms atoms_;
  Ref point_;
  std::vector<std::vector<Truth>> inputs_;
  int questions_left_ = 0;  ///< Negative once it has given up.
};

}  // namespace mutilde
