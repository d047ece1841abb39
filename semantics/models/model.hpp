// A model is one value. Everything else asks it for its parts, and never which model it is.
#pragma once

#include <memory>

#include "cps/translate.hpp"
#include "domains/domain.hpp"

namespace mutilde {

class Heads;
class Interpretation;
struct Evaluator;

struct Model {
  std::string name;
  Passing passing;  ///< Of its tower, its translation into CPS and its usual calculi.
  Rank usual_rank;
  /// The definition. The evaluator is an optimisation of it.
  std::unique_ptr<Interpretation> (*equations)();
  /// For the pure terms. A model with data has none of these three.
  const Evaluator* pure_evaluator = nullptr;
  const Heads* pure_heads = nullptr;
  /// The term that the evaluator and the translation are given for this one.
  Term (*prepare)(const Term&) = [](const Term& term) { return term; };
  /// Throws InputError if the normal form that the evaluator finds, with no preparation, may
  /// differ.
  void (*require_normal_form)(const Term&) = [](const Term& /*term*/) {};
  /// Whether, with this argument of a metavariable, a law has instances that the generic one does
  /// not cover.
  bool (*needs_cases)(char letter, const Node& argument) = nullptr;
  bool has_pure_cps = true;

  [[nodiscard]] bool has_data() const { return pure_evaluator == nullptr; }
  /// These two throw InputError in a model with data.
  [[nodiscard]] const Evaluator& evaluator() const { return *pure().pure_evaluator; }
  [[nodiscard]] const Heads& heads() const { return *pure().pure_heads; }
  [[nodiscard]] const Model& pure() const;
  [[nodiscard]] Domain tower(Responses responses = {}) const { return {passing, responses}; }
  /// Throws InputError if it has no such style.
  [[nodiscard]] Translation to_cps(const Term& term, CpsStyle style = CpsStyle::Model) const;
};

}  // namespace mutilde
