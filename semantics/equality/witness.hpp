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
  Query(Model in, Relation claimed, const Term& left, const Term& right)
      : model(in), relation(claimed), programs{Program(left, in), Program(right, in)} {}

  /// Evaluates both terms at the point of the witness, and fills in the responses. Returns whether
  /// they refute the relation.
  bool replay(Witness& witness, Fuel effort) const;

  Model model;
  Relation relation;
  Both<Program> programs;
  std::size_t depth = 0;  ///< Where the terms are known to part.
};

enum class Shrinking : std::uint8_t {
  Off,  ///< The first witness that replays.
  On,   ///< With the fewest responses, the lowest rank and the fewest steps that are found.
};

/// A replayed witness, built along the path to the difference.
std::optional<Witness> build_witness(const Query& query, const Difference& difference,
                                     Shrinking shrinking);

/// A replayed witness over chain:2 from the tables of the lowest rank that has one.
std::optional<Witness> search_tables(const Query& query, Fuel effort);

/// Lowers the rank and drops steps, for as long as the witness replays.
void shrink(const Query& query, Witness& witness, Fuel effort);

}  // namespace mutilde
