// Types in the model with data: a constant is a type, and a procedure has an arrow for each point
// of its graph.
#pragma once

#include "domains/type.hpp"
#include "scheme/definition/outcome.hpp"

namespace mutilde::symbolic {

struct Graph {
  intersection::Id type;
  std::string obstacle{};  ///< Why some point was left out without a proof that it diverges.
};

/// The type of a closed program on those constants, with procedures followed to that depth.
Graph graph_of(const scheme::Observation& program, const std::vector<Term>& constants,
               std::size_t rank, intersection::Table& table);

/// Nothing if it cannot be decided. Throws InputError if the type is none of this model.
std::optional<bool> has_type(const Term& term, const intersection::Read& type,
                             std::string& obstacle);

}  // namespace mutilde::symbolic
