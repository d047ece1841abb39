#include "checks/step_checker.hpp"

#include <algorithm>

#include "base/random.hpp"
#include "base/text.hpp"
#include "calculi/explicit_terms.hpp"
#include "calculi/translations.hpp"
#include "checks/monotonicity.hpp"
#include "scheme/search/judgement.hpp"
#include "scheme/syntax/link.hpp"
#include "semantics/equality/compare.hpp"
#include "semantics/models/truncated.hpp"

namespace mutilde {
namespace {

// For tables of open terms: the least and greatest environments of the rank below, and some
// between.
std::vector<Environment> sample_environments(const FreeNames& free, const Domain& tower,
                                             Rank rank) {
  constexpr std::size_t kSamples = 24;
  if (free.variables.empty() && free.covariables.empty()) return {{}};
  std::vector<Environment> environments(kSamples);
  Random random(0);
  for (std::size_t sample = 0; sample < kSamples; ++sample) {
    const auto draw = [&](const Domain& domain) {
      const Lattice& lattice = listed(domain, previous(rank));
      return lattice.element(static_cast<Lattice::Index>(
          sample < 2 ? sample * (lattice.size() - 1) : random.below(lattice.size())));
    };
    for (const Name name : free.variables)
      environments[sample].variables[name] = draw(tower.variables());
    for (const Name name : free.covariables) environments[sample].covariables[name] = draw(tower);
  }
  return environments;
}

}  // namespace

/// A term with its tables, which serve for all the steps out of it.
class StepChecker::Meaning {
 public:
  Meaning(const StepChecker& checker, const Term& source)
      : term(as_lambda_mu(source)),
        criterion_(checker.criterion_),
        points_(term->is(Kind::Command) ? checker.single_ : checker.points_),
        environments_(
            sample_environments(free_names({term}), criterion_.tower(), criterion_.rank)) {}

  /// A point at which the tables are known to differ, or for monotonicity, to fall.
  std::optional<Witness> separate_from(const Term& other) {
    if (tables_.empty()) tables_ = tables_of(term);
    const std::vector<Bounds<Table>> others = tables_of(other);
    for (std::size_t sample = 0; sample < tables_.size(); ++sample) {
      const Bounds<Table>& left = tables_[sample];
      const Bounds<Table>& right = others[sample];
      const auto position =
          separating_position(left, right, criterion_.property == Property::Invariance);
      if (position)
        return Witness{criterion_.tower(), points_.element(*position), environments_[sample],
                       left.lower.at(*position), right.lower.at(*position)};
    }
    return std::nullopt;
  }

  const Term term;

 private:
  [[nodiscard]] std::vector<Bounds<Table>> tables_of(const Term& of) const {
    std::vector<Bounds<Table>> tables;
    const Program program(of, *criterion_.model);
    for (const Environment& environment : environments_) {
      if (criterion_.property == Property::Invariance) {
        tables.push_back(tabulate(program, points_, environment, {criterion_.effort / 256}));
        if (const auto& limit = tables.back().limit) throw LimitReached(*limit);
        continue;
      }
      const Table table =
          Truncated(*criterion_.model, criterion_.tower(), criterion_.rank, environment)
              .tabulate(of, points_);
      tables.push_back({table, table});
    }
    return tables;
  }

  const Criterion& criterion_;
  const Points& points_;
  std::vector<Environment> environments_;
  std::vector<Bounds<Table>> tables_;
};

Term with_data(const Term& term) {
  return term->has(HasData)
             ? term
             : link(scheme::program_of(translate(as_lambda_mu(term), kLambdaMuTerms + HasLet)));
}

StepChecker::StepChecker(const Calculus& calculus, const Criterion& criterion)
    : calculus_(calculus),
      criterion_(criterion),
      points_(criterion.tower(), criterion.rank),
      single_(criterion.tower()) {}

Report StepChecker::empty_report() const {
  Report report;
  for (const Rule& rule : calculus_.rules) {
    if (criterion_.property != Property::Confluence) report.rules[rule.name];
  }
  return report;
}

// Equal tables prove nothing, so only `compare` can say that a step is preserved. The tables are a
// second opinion: they come from another method, and overrule it.
StepVerdict StepChecker::judge(Meaning& from, const Term& to) const {
  const Term result = as_lambda_mu(to);
  const Model& model = *criterion_.model;
  if (criterion_.property == Property::Monotonicity) {
    // The one table of a closed term settles it. A sample of environments can only refute.
    StepVerdict found{Verdict::Holds};
    if (from.term->has(HasFree))
      found = check_monotonicity(from.term, result, model, criterion_.responses, criterion_.rank,
                                 criterion_.effort);
    if (!from.term->has(HasFree) || found.verdict == Verdict::Open)
      found.witness = from.separate_from(result);
    return {found.witness ? Verdict::Fails : found.verdict, std::move(found.witness)};
  }
  Comparison comparison =
      compare(from.term, result, model, Relation::Equal, Shrinking::Off, criterion_.effort);
  if (comparison.verdict == Verdict::Open)
    meter.renew();  // Throws if it was the budget that ended it.
  std::optional<Witness>& witness = comparison.witness;
  if (!witness && from.term != result) {
    witness = from.separate_from(result);
    if (witness &&
        !Query(model, Relation::Equal, from.term, result).replay(*witness, criterion_.effort))
      throw std::logic_error("a table disagrees with the evaluator at one of its points");
  }
  return {witness ? Verdict::Fails : comparison.verdict, std::move(witness)};
}

StepVerdict StepChecker::judge_programs(const Term& from, const Term& to) const {
  const auto linked = [&](const Term& term) {
    return calculus_.grammar.allows(HasData) ? term : with_data(term);
  };
  const symbolic::Judgement judgement =
      symbolic::judge({{linked(from), linked(to)}}, criterion_.solver, criterion_.effort);
  if (judgement.proof) return {Verdict::Holds};
  meter.renew();  // Throws if it was the budget that ended it.
  return {judgement.counterexample ? Verdict::Fails : Verdict::Open, {}, judgement.reason()};
}

std::vector<std::size_t> StepChecker::check(const Term& term, const std::vector<Reduct>& steps,
                                            std::uint64_t number, Report& report) const {
  constexpr std::size_t kJoinSearch = 60;
  std::vector<std::size_t> at_fault;
  const auto record = [&](const std::string& rule, std::size_t step, StepVerdict found,
                          const Term& other = {}) {
    Tally& tally = report.rules[rule];
    ++*std::array{&tally.preserved, &tally.violated,
                  &tally.unknown}[static_cast<std::size_t>(found.verdict)];
    if (found.verdict != Verdict::Fails) return;
    const std::array<std::uint64_t, 3> origin{term->size, number, at_fault.size()};
    report.add({rule, term, steps[step].term, std::move(found.witness), other, origin, found.run});
    at_fault.push_back(step);
  };
  if (criterion_.property == Property::Confluence) {
    for (std::size_t first = 0; first < steps.size(); ++first) {
      for (const Reduct& second : std::span(steps).subspan(first + 1))
        record(steps[first].rule->name + " / " + second.rule->name, first,
               {joinable(steps[first].term, second.term, calculus_, kJoinSearch)}, second.term);
    }
  } else if (criterion_.model->has_data()) {
    for (std::size_t step = 0; step < steps.size(); ++step)
      record(steps[step].rule->name, step, judge_programs(term, steps[step].term));
  } else if (!steps.empty()) {
    Meaning from(*this, term);
    for (std::size_t step = 0; step < steps.size(); ++step)
      record(steps[step].rule->name, step, judge(from, steps[step].term));
  }
  ++report.terms;
  return at_fault;
}

std::optional<Violation> StepChecker::violation_in(const Term& term,
                                                   const std::string& rule) const {
  std::vector<Reduct> steps = reducts(term, calculus_);
  if (criterion_.property != Property::Confluence)
    std::erase_if(steps, [&](const Reduct& step) { return step.rule->name != rule; });
  Report report;
  check(term, steps, 0, report);
  const auto found = std::ranges::find(report.violations, rule, &Violation::rule);
  return found == report.violations.end() ? std::nullopt : std::optional(*found);
}

void StepChecker::shrink_witness(Violation& violation) const {
  if (criterion_.property != Property::Invariance || criterion_.model->has_data()) return;
  Comparison comparison =
      compare(as_lambda_mu(violation.from), as_lambda_mu(violation.to), *criterion_.model,
              Relation::Equal, Shrinking::On, criterion_.effort);
  if (comparison.witness) violation.witness = std::move(comparison.witness);
}

GraphCheck check_graph(const Term& term, const Calculus& calculus, const Criterion& criterion,
                       std::size_t most_terms) {
  const StepChecker checker(calculus, criterion);
  GraphCheck check{{term, calculus}, checker.empty_report(), {}};
  auto& [graph, report, violated_edges] = check;
  try {
    while (!graph.complete() && graph.expanded() < most_terms) {
      const std::size_t number = graph.expanded();
      const std::size_t first_edge = graph.edges.size();
      graph.expand();
      std::vector<Reduct> steps;
      for (std::size_t edge = first_edge; edge < graph.edges.size(); ++edge)
        steps.push_back({graph.edges[edge].rule, {}, graph.terms[graph.edges[edge].to]});
      for (const std::size_t step : checker.check(graph.terms[number], steps, number, report))
        violated_edges.push_back(first_edge + step);
    }
    if (!graph.complete())
      report.obstacle =
          format("the graph has more than {} ({@nodes} raises this)", counted(most_terms, "term"));
  } catch (const LimitReached& limit) {
    if (limit.limit == Limit::Size) throw;
    report.obstacle = limit.what();
  }
  report.complete = report.obstacle.empty();
  for (Violation& violation : report.violations) checker.shrink_witness(violation);
  return check;
}

}  // namespace mutilde
