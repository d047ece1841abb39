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

// Why the strategy goes on for ever, if that is soon proved. `read` gives the term that it has come
// to.
std::optional<std::string> why_endless(const Term& start, const std::function<Term()>& read,
                                       const Calculus& calculus, Strategy strategy) try {
  constexpr Fuel kEffort = 1'000'000;
  const Budget own(limits_for_report().with_fuel(kEffort));
  const bool is_beta =
      (calculus.name == "lambda" && calculus.rules.size() == 1 && calculus.rules[0].name == "beta");
  if (is_beta && (strategy == Strategy::Normal || strategy == Strategy::Applicative ||
                  strategy == Strategy::Standard)) {
    if (auto why = why_no_normal_form(start, usual_model(Passing::ByName), kEffort / 4)) return why;
  }
  const Term last = read();
  if (!last) return std::nullopt;
  std::unordered_set<Term> passed{last};
  for (Reducer reducer(last, calculus, strategy);
       passed.size() < 256 && reducer.find() != nullptr;) {
    reducer.step();
    if (!passed.insert(reducer.term()).second) return "it comes back to a term that it has passed";
  }
  return std::nullopt;
} catch (const LimitReached&) {
  return std::nullopt;
}

// Calls `step` while `more` holds, or until a limit is reached. Unless a number of steps was asked
// for, a proof that there is no end is a limit too, and is looked for now and then.
template <class More, class Step, class Why>
void follow(Reduced& result, const Options& options, More more, Step step, Why endless) {
  const std::uint64_t most = options.number("steps", options.flag("trace") ? 1000 : 10'000'000);
  try {
    for (std::uint64_t look = options.has("steps") ? most : 2048; more(); ++result.steps) {
      if (result.steps == std::min(look, most)) {
        const std::string stopped = "stopped after " + counted(result.steps, "step");
        if (const std::optional<std::string> why = endless())
          throw LimitReached(Limit::Endless,
                             format("{}, and it would never end: {}", stopped, *why));
        if (result.steps == most)
          throw LimitReached(Limit::Fuel, format("{} ({@steps} raises this)", stopped));
        look *= 16;
      }
      step();
    }
  } catch (const LimitReached& limit) {
    result.limit = limit;
    result.normal = false;
    result.exit = Exit::Undecided;
  }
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
      result, options, [&] { return reducer.find() != nullptr; },
      [&] {
        const std::string& rule = reducer.find()->name;
        reducer.step();
        record(rule);
      },
      [&] {
        return why_endless(given.second, [&] { return reducer.term(); }, calculus, strategy);
      });
  const Budget to_finish(limits_for_report());
  result.result = reducer.term();
  result.measure = measure_of(result.result);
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
      result, options, [&] { return machine.next_rule() != 0; }, [&] { record(machine.step()); },
      [&] {
        return why_endless(
            {}, [&] { return machine.unload(); }, calculus.with_rules({}), Strategy::WeakHead);
      });
  try {
    const Budget to_finish(result.limit ? limits_for_report().with_fuel(10'000'000)
                                        : current_limits());
    result.result = machine.unload();
  } catch (const LimitReached&) {
    if (!result.limit) throw;
  }
  sink(std::move(result));
}

}  // namespace mutilde::commands
