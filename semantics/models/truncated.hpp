// Reads the equations at one rank: whatever a computation or a continuation is applied to is first
// projected onto it. That is total and lies below the exact denotation, and reduction can raise it.
#pragma once

#include "domains/table.hpp"
#include "semantics/models/interpretation.hpp"
#include "semantics/models/model.hpp"

namespace mutilde {

/// The terms must outlive it.
class Truncated {
 public:
  Truncated(const Model& model, const Domain& tower, Rank rank, Environment environment = {});

  Element respond(const Term& term, const Element& continuation);
  Table tabulate(const Term& term, const Points& points);

 private:
  struct Finite {
    Element element;
    Meaning embedded{};
  };

  Element respond(Response response);
  Finite project(Meaning meaning, Carrier carrier, Rank rank);
  template <class Result>
  Element function_on(Carrier carrier, Rank rank, Result result);

  std::unique_ptr<Interpretation> equations_;
  Domain tower_;
  Rank rank_;
  Memo<Finite> results_;
};

}  // namespace mutilde
