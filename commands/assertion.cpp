#include "commands/assertion.hpp"

#include "base/text.hpp"
#include "calculi/graph.hpp"
#include "cli/terminal.hpp"
#include "commands/render/comparison.hpp"

namespace mutilde::cli {
namespace {

const char* word_for(Exit exit) {
  if (exit == Exit::Done) return "holds";
  return exit == Exit::Refuted ? "fails" : "unknown";
}

Json fields_for(Exit exit, const std::string& reason) {
  return Json::object({{"assertion", word_for(exit)},
                       {"holds", exit == Exit::Undecided ? Json() : Json(exit == Exit::Done)},
                       {"reason", reason}});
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

Exit assert_reduction(const Request& request, const Reporter& out) {
  const std::pair<Calculus, Term> given = request.in_calculus();
  const auto outcome = static_cast<std::size_t>(reaches(
      given.second, given.first.read(request.terms[1].term()), given.first, request.options));
  const Exit exit = std::array{Exit::Done, Exit::Refuted, Exit::Undecided}[outcome];
  const std::string reason = format(
      std::array{"it reduces to that in {}", "it does not reduce to that in {}",
                 "no reduction was found in {} (--nodes or --steps raises the limit)"}[outcome],
      given.first.name);
  out.result([&] { return fields_for(exit, reason); },
             [&] { return out.verdict(word_for(exit), exit) + ": " + reason; });
  return exit;
}

}  // namespace

Exit run_assertion(Symbol relation, const Request& request, Reporter& out) {
  const Budget budget(request.options.limits(request.workspace.clock));
  const Progress progress;
  if (relation == Symbol::Reduces) return assert_reduction(request, out);
  const Both<Term> terms{request.terms[0].meaningful(), request.terms[1].meaningful()};
  const Model model = request.options.model();
  const Comparison comparison = compare(
      terms[0], terms[1], model, relation == Symbol::Below ? Relation::Below : Relation::Equal);
  Exit exit = (comparison.verdict == Verdict::Holds) == (relation != Symbol::Differs)
                  ? Exit::Done
                  : Exit::Refuted;
  if (comparison.verdict == Verdict::Open) exit = Exit::Undecided;
  out.result(
      [&] {
        return fields_for(exit, comparison.reason()).add("witness", to_json(comparison.witness));
      },
      [&] {
        return format("{} in {}: {}\n{}", out.verdict(word_for(exit), exit), name_of(model),
                      comparison.reason(),
                      exit == Exit::Refuted && comparison.witness
                          ? describe(*comparison.witness, terms, out, request.terms)
                          : "");
      });
  return exit;
}

}  // namespace mutilde::cli
