// Finite points at which two terms give different responses.
#pragma once

#include "semantics/denotation/denotation.hpp"
#include "semantics/trees/heads.hpp"

namespace mutilde {

struct Witness {
  Domain tower;
  Element continuation{};  ///< Least for commands, which take none.
  Environment environment{};
  Element left{};
  Element right{};
  /// If not, the responses are lower bounds; the upper bounds still keep them apart.
  bool exact = true;
  std::string explanation{};
};

/// Two terms, to be told apart.
struct Query {
  Query(const Model& in, Relation claimed, const Term& left, const Term& right)
      : model(in), relation(claimed), programs{Program(left, in), Program(right, in)} {}

  /// Evaluates both terms at the point of the witness, and fills in the responses. Returns whether
  /// they refute the relation.
  bool replay(Witness& witness, Fuel effort) const;

  const Model& model;
  Relation relation;
  Both<Program> programs;
  std::size_t depth = 0;  ///< Where the terms are known to part.
};

}  // namespace mutilde
