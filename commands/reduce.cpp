// `reduce` and `machine`
#include <unordered_set>

#include "calculi/abstract_machine.hpp"
#include "calculi/parallel.hpp"
#include "calculi/translations.hpp"
#include "commands/output.hpp"
#include "commands/request.hpp"
#include "semantics/normalise/endless.hpp"

namespace mutilde::commands {
namespace {

std::uint64_t most_steps(const Options& options) {
  return options.number("steps", options.flag("trace") ? 1000 : 10'000'000);
}

// Calls `step` while `more` holds, or until a limit is reached.
template <class More, class Step>
void follow(Reduced& result, std::uint64_t most, More more, Step step) {
  try {
    for (; more(); ++result.steps) {
      if (result.steps == most)
        throw LimitReached(
            Limit::Fuel, format("stopped after {} ({@steps} raises this)", counted(most, "step")));
      step();
    }
  } catch (const LimitReached& limit) {
    result.limit = limit;
    result.normal = false;
    result.exit = Exit::Undecided;
  }
}

// Takes back the advice to allow more steps if the strategy provably goes on for ever.
void check_for_loop(Reduced& result, std::uint64_t most, const Calculus& calculus,
                    Strategy strategy) {
  const Term& last = result.result;
  constexpr Fuel kEffort = 1'000'000;
  if (!result.limit || result.steps != most || !last) return;
  std::optional<std::string> why;
  try {
    const Budget own(limits_for_report().with_fuel(kEffort));
    const bool to_normal_form =
        calculus.name == "lambda" && calculus.rule_names() == std::vector<std::string>{"beta"} &&
        (strategy == Strategy::Normal || strategy == Strategy::Applicative ||
         strategy == Strategy::Standard);
    if (to_normal_form) why = why_no_normal_form(last, usual_model(Passing::ByName), kEffort / 4);
    std::unordered_set<Term> passed{last};
    for (Reducer reducer(last, calculus, strategy);
         !why && passed.size() < 256 && reducer.find() != nullptr;) {
      reducer.step();
      if (!passed.insert(reducer.term()).second) why = "it comes back to a term that it has passed";
    }
  } catch (const LimitReached&) {
    return;
  }
  if (why)
    result.limit = {Limit::Endless, format("stopped after {}, and it would never end: {}",
                                           counted(result.steps, "step"), *why)};
}

void explore(const Request& request, const Term& term, const Calculus& calculus, const Sink& sink) {
  ReductionGraph graph(term, calculus);
  graph.explore(request.options.count("nodes", 100));
  sink(Explored{graph.complete() ? Exit::Done : Exit::Undecided, calculus, graph});
  if (!graph.complete()) note(request.host(), format("the graph goes on ({@nodes} shows more)"));
}

Reduced developed(const Term& term, const Calculus& calculus) {
  const auto is_normal = [&](const Term& candidate) {
    return Reducer(candidate, calculus, Strategy::Normal).find() == nullptr;
  };
  Reduced result{Reduced::By::Development, calculus.name, term, develop(term, calculus)};
  result.steps = is_normal(term) ? 0 : 1;
  result.normal = is_normal(result.result);
  return result;
}

MachineKind machine_for(const Term& term, const Options& options) {
  if (const auto kind = options.choice<MachineKind>("kind")) return *kind;
  if (options.model().passing == Passing::ByValue) return MachineKind::LmmtByValue;
  for (const MachineKind kind :
       {MachineKind::Krivine, MachineKind::MuK, MachineKind::LambdaBarMu}) {
    if (calculus_of(kind).grammar.holds(calculus_of(kind).read(term))) return kind;
  }
  return MachineKind::LmmtByName;
}

}  // namespace

void run_reduce(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  options.exclude("develop", "graph output trace eta");
  const std::pair<Calculus, Term> given = request.in_calculus();
  const Calculus& calculus = given.first;
  const bool measured = options.flag("measure");
  if (measured && !calculus.grammar.allows(HasExplicit))
    throw InputError(format("{@measure} goes with {@calculus} lambda-mu-env"));
  options.exclude("redexes", "graph output trace develop latex");
  if (options.flag("redexes"))
    return sink(Offered{calculus, given.second, given.second, reducts(given.second, calculus)});
  if (options.flag("develop")) return sink(developed(given.second, calculus));
  if (options.wants_picture()) return explore(request, given.second, calculus, sink);

  const Strategy strategy =
      options.choice<Strategy>("strategy")
          .value_or(calculus.grammar.allows(HasData) ? Strategy::Value : Strategy::Normal);
  Reducer reducer(given.second, calculus, strategy);
  Reduced result{Reduced::By::Strategy, calculus.name, given.second};
  const auto measure_of = [&](const Term& term) {
    return measured ? std::optional(termination_measure(term)) : std::nullopt;
  };
  const auto record = [&, traced = options.flag("trace")](const std::string& rule) {
    if (!traced) return;
    const Term term = reducer.term();
    result.trace.push_back(
        {rule, term, reducer.find() != nullptr ? std::optional(reducer.path()) : std::nullopt,
         measure_of(term)});
  };
  record("");
  follow(
      result, most_steps(options), [&] { return reducer.find() != nullptr; },
      [&] {
        const std::string& rule = reducer.find()->name;
        reducer.step();
        record(rule);
      });
  const Budget to_finish(limits_for_report());
  result.result = reducer.term();
  result.measure = measure_of(result.result);
  check_for_loop(result, most_steps(options), calculus, strategy);
  sink(std::move(result));
}

void run_machine(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  const Term source = request.terms[0].meaningful();
  const MachineKind kind = machine_for(source, options);
  const std::string name = machine_names()[static_cast<std::size_t>(kind)];
  const Calculus& calculus = calculus_of(kind);
  Term term = calculus.read(source);
  if (kind == MachineKind::Krivine && term->has(HasControl))
    request.terms[0].require(kLambdaTerms + HasLet, "the Krivine machine runs pure terms",
                             format("; try {@kind} mu-k"));
  if (!calculus.grammar.holds(term)) {
    term = translate(source, calculus.grammar);
    note(request.host(), format("the term is translated into {}: {}", calculus.name, brief(term)));
  }
  AbstractMachine machine(kind, term);
  Reduced result{Reduced::By::Machine, name, term};
  const bool unloads = options.flag("json") || options.flag("latex") || request.host().both_forms;
  const auto record = [&, traced = options.flag("trace")](int rule) {
    if (!traced) return;
    Reduced::Stage stage{rule == 0 ? "" : std::to_string(rule),
                         unloads ? machine.unload() : Term()};
    const auto hole = [&](const Term& part) {
      stage.parts.push_back(part);
      return format("{0}{1}{0}", Reduced::kHole, stage.parts.size() - 1);
    };
    stage.state = machine.show(hole, {&Reduced::kMapsTo, 1});
    result.trace.push_back(std::move(stage));
  };
  record(0);
  follow(
      result, most_steps(options), [&] { return machine.next_rule() != 0; },
      [&] { record(machine.step()); });
  try {
    const Budget to_finish(result.limit ? limits_for_report().with_fuel(10'000'000)
                                        : current_limits());
    result.result = machine.unload();
  } catch (const LimitReached&) {
    if (!result.limit) throw;
  }
  check_for_loop(result, most_steps(options), calculus.with_rules({}), Strategy::WeakHead);
  sink(std::move(result));
}

}  // namespace mutilde::commands
