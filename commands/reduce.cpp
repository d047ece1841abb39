// `reduce` and `machine`
#include <unordered_set>

#include "base/text.hpp"
#include "calculi/abstract_machine.hpp"
#include "calculi/explicit_terms.hpp"
#include "calculi/parallel.hpp"
#include "calculi/translations.hpp"
#include "commands/render/pictures.hpp"
#include "semantics/normalise/endless.hpp"

namespace mutilde::cli {
namespace {

// The steps of a reduction or a machine, and how they are reported.
class Course {
 public:
  Course(const Options& options, Reporter& out)
      : traced(options.flag("trace")),
        out_(out),
        most_(options.number("steps", traced ? 1000 : 10'000'000)) {}

  /// Calls `step` while `more` holds, or until a limit is reached.
  template <class More, class Step>
  void follow(More more, Step step) {
    try {
      for (; more(); ++steps_) {
        if (steps_ == most_)
          throw LimitReached(Limit::Fuel, format("stopped after {} (--steps raises this)",
                                                 counted(steps_, "step")));
        step();
      }
    } catch (const LimitReached& limit) {
      obstacle_ = limit.what();
    }
  }

  /// A row of the trace for people: what was reached, by which rule.
  void show(const std::string& rule, const std::string& state, const std::string& remark = {}) {
    if (out_.alphabet != Alphabet::Latex) {
      rows_.push_back({rule.empty() ? "" : out_.sign("-> ", "→ ") + rule, state + remark});
      return;
    }
    std::string label;
    for (const char character : rule)
      label += std::isalnum(static_cast<unsigned char>(character)) != 0
                   ? std::string(1, character)
                   : format("\\char{}{{}}", int{character});
    std::string arrow = rule.empty() ? "" : "\\to_{\\mbox{\\tt\\scriptsize " + label + "}}";
    for (const std::string& piece : latex_pieces(state))
      rows_.push_back({std::exchange(arrow, "") + " & " + piece + " \\\\"});
  }

  void record(const Json& entry) { trace_.add(entry); }

  /// Takes back the advice to allow more steps if the strategy provably goes on for ever.
  void check_for_loop(const Term& last, const Calculus& calculus, Strategy strategy) {
    constexpr Fuel kEffort = 1'000'000;
    if (ended() || steps_ != most_ || !last) return;
    std::optional<std::string> why;
    try {
      const Budget own(limits_for_report().with_fuel(kEffort));
      const bool to_normal_form =
          calculus.name == "lambda" && calculus.rule_names() == std::vector<std::string>{"beta"} &&
          (strategy == Strategy::Normal || strategy == Strategy::Applicative ||
           strategy == Strategy::Standard);
      if (to_normal_form) why = why_no_normal_form(last, Model::ByName, kEffort / 4);
      std::unordered_set<Term> passed{last};
      for (Reducer reducer(last, calculus, strategy);
           !why && passed.size() < 256 && reducer.find() != nullptr;) {
        reducer.step();
        if (!passed.insert(reducer.term()).second)
          why = "it comes back to a term that it has passed";
      }
    } catch (const LimitReached&) {
      return;
    }
    if (why)
      obstacle_ =
          format("stopped after {}, and it would never end: {}", counted(steps_, "step"), *why);
  }

  Exit report(const Term& result, const std::string& setting, const Json& more_fields) {
    out_.last_term = result;
    // A term that a limit cut short may be too large to write out.
    const bool huge = !result || (!ended() && result->size > 10'000'000);
    const auto json = [&] {
      Json fields = Json::object({{"result", huge ? Json() : out_.to_json(result)},
                                  {"steps", steps_},
                                  {"normal", ended()}})
                        .extend(more_fields);
      if (traced) fields.add("trace", trace_);
      return obstacle_.empty() ? fields : fields.add("limit", obstacle_);
    };
    const auto text = [&] {
      if (huge) return "-- " + obstacle_;
      if (out_.alphabet == Alphabet::Latex)
        return traced ? latex_trace() : out_.show_result(result);
      const std::string ending =
          obstacle_.empty() ? format("{} in {}", counted(steps_, "step"), setting) : obstacle_;
      const bool shown = traced && rows_.back().back() == out_.show(result);
      return (traced ? aligned(rows_, "") : "") + (shown ? "" : out_.show_result(result) + "\n") +
             "-- " + ending;
    };
    out_.result(json, text);
    return obstacle_.empty() ? Exit::Done : Exit::Undecided;
  }

  [[nodiscard]] bool ended() const { return obstacle_.empty(); }

  const bool traced;

 private:
  // An array cannot be broken over pages.
  [[nodiscard]] std::string latex_trace() const {
    constexpr std::size_t kRows = 40;
    std::string text;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (row % kRows == 0) text += "\\[ \\begin{array}{ll}\n";
      text += "  " + rows_[row][0] + "\n";
      if ((row + 1) % kRows == 0 || row + 1 == rows_.size()) text += "\\end{array} \\]\n";
    }
    return text;
  }

  Reporter& out_;
  std::uint64_t most_;
  std::uint64_t steps_ = 0;
  std::string obstacle_;
  std::vector<std::vector<std::string>> rows_;
  Json trace_ = Json::array();
};

Exit report_graph(const Term& term, const Calculus& calculus, const Options& options,
                  const Reporter& out) {
  ReductionGraph graph(term, calculus);
  graph.explore(options.number("nodes", 100));
  const Budget to_finish(limits_for_report());
  const std::optional<std::string> picture = deliver(reduction_picture(graph, {}, out), options);
  const auto json = [&] {
    Json nodes = Json::array();
    Json edges = Json::array();
    for (const Term& node : graph.terms) nodes.add(out.to_json(node));
    for (const auto& [from, to, rule] : graph.edges)
      edges.add(Json::object({{"from", from}, {"to", to}, {"rule", rule->name}}));
    return Json::object({{"calculus", calculus.name},
                         {"nodes", nodes},
                         {"edges", edges},
                         {"complete", graph.complete()},
                         {"dot", picture ? Json(*picture) : Json()}});
  };
  out.result(json, [&] {
    return picture.value_or(format("{} and {} in {}", counted(graph.terms.size(), "term"),
                                   counted(graph.edges.size(), "step"), calculus.name));
  });
  if (!graph.complete()) Reporter::note("the graph goes on (--nodes shows more)");
  return graph.complete() ? Exit::Done : Exit::Undecided;
}

Exit report_development(const Term& term, const Calculus& calculus, Reporter& out) {
  const auto is_normal = [&](const Term& candidate) {
    return Reducer(candidate, calculus, Strategy::Normal).find() == nullptr;
  };
  const Term result = out.last_term = develop(term, calculus);
  const Json fields = Json::object({{"steps", is_normal(term) ? 0 : 1},
                                    {"normal", is_normal(result)},
                                    {"calculus", calculus.name}});
  out.result([&] { return Json::object({{"result", out.to_json(result)}}).extend(fields); },
             [&] { return out.show_result(result); });
  return Exit::Done;
}

MachineKind machine_for(const Term& term, const Options& options) {
  if (const auto kind = options.choice<MachineKind>("kind")) return *kind;
  if (options.model() == Model::ByValue) return MachineKind::LmmtByValue;
  for (const MachineKind kind :
       {MachineKind::Krivine, MachineKind::MuK, MachineKind::LambdaBarMu}) {
    if (calculus_of(kind).grammar.holds(calculus_of(kind).read(term))) return kind;
  }
  return MachineKind::LmmtByName;
}

}  // namespace

Exit run_reduce(const Request& request, Reporter& out) {
  const Options& options = request.options;
  for (const char* other : {"graph", "output", "trace", "eta"}) options.exclude("develop", other);
  const std::pair<Calculus, Term> given = request.in_calculus();
  const Calculus& calculus = given.first;
  const bool measured = options.flag("measure");
  if (measured && !calculus.grammar.allows(HasExplicit))
    throw InputError("--measure goes with --calculus lambda-mu-env");
  if (options.flag("develop")) return report_development(given.second, calculus, out);
  Course course(options, out);
  if (course.traced || wants_picture(options, "graph")) out.use_names_in(given.second);
  if (wants_picture(options, "graph")) return report_graph(given.second, calculus, options, out);

  const Strategy strategy = options.choice<Strategy>("strategy").value_or(Strategy::Normal);
  Reducer reducer(given.second, calculus, strategy);
  const auto measure_of = [&](const Term& term) {
    const Measure measure = measured ? termination_measure(term) : Measure();
    return measured ? Json::object({{"measure", Json::array().add(measure.f).add(measure.g)}})
                    : Json::object();
  };
  const auto note_term = [&](const std::string& rule) {
    if (!course.traced) return;
    const Term term = reducer.term();
    if (out.json && !rule.empty())
      course.record(
          Json::object({{"rule", rule}, {"term", out.to_json(term)}}).extend(measure_of(term)));
    if (out.json) return;
    const Path redex = reducer.find() != nullptr ? reducer.path() : Path();
    const Measure measure = measured ? termination_measure(term) : Measure();
    course.show(rule, out.show(term, reducer.find() != nullptr ? &redex : nullptr),
                measured ? format("   ({}, {})", measure.f, measure.g) : "");
  };
  note_term("");
  course.follow([&] { return reducer.find() != nullptr; },
                [&] {
                  const std::string& rule = reducer.find()->name;
                  reducer.step();
                  note_term(rule);
                });
  const Budget to_finish(limits_for_report());
  const Term result = reducer.term();
  course.check_for_loop(result, calculus, strategy);
  return course.report(result, calculus.name,
                       Json::object({{"calculus", calculus.name}}).extend(measure_of(result)));
}

Exit run_machine(const Request& request, Reporter& out) {
  const Term source = request.terms[0].meaningful();
  const MachineKind kind = machine_for(source, request.options);
  const std::string name = machine_names()[static_cast<std::size_t>(kind)];
  const Calculus& calculus = calculus_of(kind);
  Term term = calculus.read(source);
  if (kind == MachineKind::Krivine && term->has(HasControl))
    request.terms[0].require(kLambdaTerms + HasLet, "the Krivine machine runs pure terms",
                             "; try --kind mu-k");
  if (!calculus.grammar.holds(term)) {
    term = translate(source, calculus.grammar);
    Reporter::note(format("the term is translated into {}: {}", calculus.name, brief(term)));
  }
  Course course(request.options, out);
  out.use_names_in(term);
  AbstractMachine machine(kind, term);
  const auto note_state = [&](const std::string& rule) {
    if (!course.traced) return;
    if (out.json && !rule.empty())
      course.record(Json::object(
          {{"rule", rule},
           {"term", out.to_json(machine.unload())},
           {"state", machine.show([](const Term& part) { return print(part); }, "->")}}));
    if (!out.json)
      course.show(rule, out.alphabet == Alphabet::Latex
                            ? out.show(machine.unload())
                            : machine.show([&](const Term& part) { return out.show(part); },
                                           out.sign("->", "↦")));
  };
  note_state("");
  course.follow([&] { return machine.next_rule() != 0; },
                [&] {
                  const int rule = machine.step();
                  note_state(course.traced ? std::to_string(rule) : "");
                });
  Term result;
  try {
    const Budget to_finish(course.ended() ? current_limits()
                                          : limits_for_report().with_fuel(10'000'000));
    result = machine.unload();
  } catch (const LimitReached&) {
    if (course.ended()) throw;
  }
  course.check_for_loop(result, calculus.with_rules({}), Strategy::WeakHead);
  return course.report(result, "the machine " + name, Json::object({{"kind", name}}));
}

}  // namespace mutilde::cli
