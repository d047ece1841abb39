#include "semantics/models/registry.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "semantics/models/interpretation.hpp"
#include "semantics/models/stop_clauses.hpp"
#include "semantics/trees/heads.hpp"

namespace mutilde {
namespace {

bool needs_cases_by_value(char letter, const Node& argument) {
  return letter == 'V' && argument.sort() == Sort::Term && !argument.is_value();
}

bool needs_cases_with_stop(char letter, const Node& argument) {
  return letter == 'V' || (argument.sort() == Sort::Context && !argument.covalue);
}

void require_hidden_stop(const Term& term) {
  if (term->has(HasOpenStack)) {
    throw InputError(
        format("in cbn-stop, a stack that ends in mu~ exposes `stop`, which no term can name; use "
               "{@model} cbn"));
  }
}

}  // namespace

const std::vector<Model>& pure_models() {
  static const std::vector<Model> models{
      {"cbn", Passing::ByName, Rank{3}, equations_by_name, &kByName, &heads_by_name()},
      {.name = "cbv",
       .passing = Passing::ByValue,
       .usual_rank = Rank{2},
       .equations = equations_by_value,
       .pure_evaluator = &kByValue,
       .pure_heads = &heads_by_value(),
       .needs_cases = needs_cases_by_value},
      {"cbn-stop", Passing::ByName, Rank{3}, equations_with_stop, &kByName, &heads_by_name(),
       with_stop_clauses, require_hidden_stop, needs_cases_with_stop, false},
  };
  return models;
}

const Model& usual_model(Passing passing) {
  return *std::ranges::find(pure_models(), passing, &Model::passing);
}

}  // namespace mutilde
