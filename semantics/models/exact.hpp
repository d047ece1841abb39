// Reads the equations in the limit model. Only a finite function ever answers, and it does so if
// one of its steps has its argument below what it was applied to, which is finitely many responses
// again.
#pragma once

#include "semantics/models/interpretation.hpp"
#include "semantics/models/model.hpp"

namespace mutilde {

class Exact {
 public:
  Exact(const Model& model, const Domain& tower, const Environment& environment);

  /// A lower and an upper bound: what is left after so many steps counts as ⊥ in one and as ⊤ in
  /// the other. It knows no loop. The term must outlive this.
  std::pair<Element, Element> respond(const Term& term, const Element& continuation, Fuel steps);

  const std::unique_ptr<Interpretation> equations;

 private:
  enum class Truth : std::uint8_t { No, Unknown, Yes };

  Truth answers(Response response, Prime prime, Fuel steps);
  Truth finite_answers(Response response, Prime prime, Fuel steps);
  Truth is_below(const Element& element, Carrier carrier, Meaning meaning, Fuel steps);

  Domain tower_;
  /// For each question: 1 for no, 2 for yes, or else the round in which it was last asked.
  PairTable known_;
  std::uint32_t round_ = 2;
  Allowance allowance_{0};
};

}  // namespace mutilde
