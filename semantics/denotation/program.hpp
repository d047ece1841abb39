// A term that is ready to be evaluated.
#pragma once

#include "semantics/machine/machine.hpp"
#include "semantics/models/model.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {

enum class Route : std::uint8_t { Direct, Cps, Equations };

/// A term or a command.
struct Program {
  Program(const Term& term, const Model& in, Route by = Route::Direct);

  const Model& model;
  Route route;
  const Evaluator& evaluator;
  bool is_command;
  FreeNames free;
  Term code;
  std::vector<std::pair<Name, Name>> covariables;  ///< The free ones, with their names in the code.
};

}  // namespace mutilde
