// Checks the steps out of a term: that each keeps the meaning, or that each two of them join.
#pragma once

#include "base/solver.hpp"
#include "calculi/graph.hpp"
#include "checks/report.hpp"

namespace mutilde {

enum class Property : std::uint8_t {
  Invariance,
  Confluence,
  Monotonicity,  ///< A step may only raise the truncated table.
};

struct Criterion {
  Property property = Property::Invariance;
  const Model* model = nullptr;
  Responses responses{};
  Rank rank{};               ///< Of the tables.
  Fuel effort = 20'000'000;  ///< For each step.
  Solver* solver = nullptr;  ///< For a model with data, on one thread.

  [[nodiscard]] Domain tower() const { return model->tower(responses); }
};

/// The term as the model with data has it.
Term with_data(const Term& term);

class StepChecker {
 public:
  /// The calculus must outlive this. It is for one thread.
  StepChecker(const Calculus& calculus, const Criterion& criterion);

  /// Adds the term and its steps to the report, and returns the positions in `steps` of those at
  /// fault.
  std::vector<std::size_t> check(const Term& term, const std::vector<Reduct>& steps,
                                 std::uint64_t number, Report& report) const;
  /// The first violation of this rule among the steps out of the term.
  [[nodiscard]] std::optional<Violation> violation_in(const Term& term,
                                                      const std::string& rule) const;
  /// Gives the violation a shrunk witness.
  void shrink_witness(Violation& violation) const;
  /// No terms, and every rule unused.
  [[nodiscard]] Report empty_report() const;

 private:
  class Meaning;
  StepVerdict judge(Meaning& from, const Term& to) const;
  [[nodiscard]] StepVerdict judge_programs(const Term& from, const Term& to) const;

  const Calculus& calculus_;
  Criterion criterion_;
  Points points_;
  Points single_;
};

struct GraphCheck {
  ReductionGraph graph;
  Report report;
  std::vector<std::size_t> violated_edges;
};
/// Follows the whole reduction graph, or so many of its terms.
GraphCheck check_graph(const Term& term, const Calculus& calculus, const Criterion& criterion,
                       std::size_t most_terms);

}  // namespace mutilde
