// `equal`, `below`, `law` and `assert`
#include "checks/law.hpp"
#include "commands/demonstrate.hpp"
#include "commands/request.hpp"

namespace mutilde::commands {
namespace {

using Question = Compared::Question;

Compared relate(const Request& request, Question question, Relation relation) {
  const Model& model = request.options.model();
  const Both<Term> terms{request.terms[0].meaningful(), request.terms[1].meaningful()};
  Comparison comparison = compare(terms[0], terms[1], model, relation);
  Demonstration demonstration = demonstrate(request, terms, model, comparison, relation);
  return {exit_for(comparison.verdict), question,      model,   terms,
          std::move(comparison),        request.terms, nullptr, nullptr,
          std::move(demonstration)};
}

void judge(const Request& request, const Law& law, const Model& model, const Rule* rule,
           const Sink& sink) {
  const Budget own(current_limits());
  auto [instance, comparison] = decide_law(law, model);
  Demonstration demonstration = demonstrate(request, instance, model, comparison);
  sink(Compared{exit_for(comparison.verdict), Question::Law, model, instance, std::move(comparison),
                request.terms, &law, rule, std::move(demonstration)});
}

// With a strategy, the target must lie on its path; otherwise anywhere in the graph.
Reachability reaches(const Term& from, const Term& to, const Calculus& calculus,
                     const Options& options) {
  const std::optional<Strategy> strategy = options.choice<Strategy>("strategy");
  if (!strategy) return reduces_to(from, to, calculus, options.number("nodes", 2000));
  Reducer reducer(from, calculus, *strategy);
  for (std::uint64_t steps = options.number("steps", 200'000); reducer.term() != to; --steps) {
    if (reducer.find() == nullptr) return Reachability::No;
    if (steps == 0) return Reachability::Unknown;
    reducer.step();
  }
  return Reachability::Yes;
}

Reached assert_reduction(const Request& request) {
  const auto [calculus, term] = request.in_calculus();
  const Term target = calculus.grammar.allows(HasData) ? request.in_calculus(1).second
                                                       : calculus.read(request.terms[1].term());
  const auto outcome = static_cast<std::size_t>(reaches(term, target, calculus, request.options));
  return {exit_for(static_cast<Verdict>(outcome)),
          format(
              std::array{
                  "it reduces to that in {}", "it does not reduce to that in {}",
                  "no reduction was found in {} ({@nodes} or {@steps} raises the limit)"}[outcome],
              calculus.name)};
}

}  // namespace

void run_equal(const Request& request, const Sink& sink) {
  sink(relate(request, Question::Equal, Relation::Equal));
}

void run_below(const Request& request, const Sink& sink) {
  sink(relate(request, Question::Below, Relation::Below));
}

void run_law(const Request& request, const Sink& sink) {
  if (request.law) return judge(request, *request.law, request.options.model(), nullptr, sink);
  if (!request.options.has("calculus"))
    throw InputError(format("law needs an equation 'L = R', or {@calculus}"));
  const Calculus calculus = request.named_calculus();
  if (calculus.grammar.allows(HasExplicit))
    throw InputError(calculus.name +
                     " has no laws; `check` tests it through its reading as lambda-mu");
  for (const Rule& rule : calculus.rules)
    judge(request, parse_law(rule.law), request.options.model(calculus.passing), &rule, sink);
}

// An assertion that is not decided does not hold.
void run_assertion(const Request& request, const Sink& sink) {
  if (request.relation == Symbol::Reduces) return sink(assert_reduction(request));
  Compared result = relate(request, Question::Assertion,
                           request.relation == Symbol::Below ? Relation::Below : Relation::Equal);
  if (request.relation == Symbol::Differs) result.exit = opposite(result.exit);
  sink(std::move(result));
}

}  // namespace mutilde::commands
