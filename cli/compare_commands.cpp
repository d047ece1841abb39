// `equal`, `below` and `law`
#include "base/text.hpp"
#include "checks/law.hpp"
#include "cli/commands.hpp"
#include "cli/witness_output.hpp"

namespace mutilde::cli {
namespace {

using Verdicts = std::array<const char*, 3>;
constexpr Verdicts kLawVerdicts{"valid", "refuted", "unknown"};

Exit exit_for(Finding finding) {
  return std::array{Exit::Done, Exit::Refuted, Exit::Undecided}[static_cast<std::size_t>(finding)];
}
const char* word_for(const Comparison& comparison, const Verdicts& words) {
  return words[static_cast<std::size_t>(comparison.finding)];
}

Json as_json(const Comparison& comparison, const Verdicts& words, Model model) {
  Json json = Json::object(
      {{"verdict", word_for(comparison, words)},
       {"model", name_of(model)},
       {"reason", comparison.reason()},
       {"witness", to_json(comparison.witness)},
       {"proof", comparison.finding == Finding::Holds ? to_json(comparison.proof) : Json()}});
  return comparison.finding == Finding::Open ? json.add("depth", comparison.depth) : json;
}

std::string headline(const Comparison& comparison, const Verdicts& words, Model model,
                     const Reporter& out) {
  return format(
      "{} in {}: ", out.verdict(word_for(comparison, words), exit_for(comparison.finding)),
      name_of(model));
}

Exit relate(const Request& request, const Reporter& out, Relation relation, const Verdicts& words) {
  const Model model = request.options.model();
  const Both<Term> terms{request.terms[0].meaningful(), request.terms[1].meaningful()};
  const Comparison comparison = compare(terms[0], terms[1], model, relation);
  out.result(
      [&] { return as_json(comparison, words, model); },
      [&] {
        return headline(comparison, words, model, out) + comparison.reason() + "\n" +
               (comparison.witness ? describe(*comparison.witness, terms, out, request.terms) : "");
      });
  return exit_for(comparison.finding);
}

Exit judge(const Law& law, Model model, const Rule* rule, const Reporter& out) {
  const Budget own(current_limits());
  const LawVerdict verdict = decide_law(law, model);
  const Comparison& comparison = verdict.comparison;
  const auto json = [&] {
    Json fields =
        rule != nullptr ? Json::object({{"rule", rule->name}, {"law", rule->law}}) : Json::object();
    return fields.extend(as_json(comparison, kLawVerdicts, model))
        .add("instance", Json::object({{"left", print(verdict.instance[0])},
                                       {"right", print(verdict.instance[1])}}));
  };
  const auto text = [&] {
    std::string lines = headline(comparison, kLawVerdicts, model, out);
    if (rule != nullptr)
      lines += format("{}: {} = {}", out.bold(rule->name), out.show(law.left), out.show(law.right));
    else if (comparison.finding == Finding::Holds)
      lines += "it holds of the generic instance, and so of all";
    if (comparison.finding == Finding::Holds) return lines;
    lines += (rule != nullptr ? "\n  " : "") + comparison.reason() + "\n";
    lines += format("  instance      {}  {}  {}\n", out.show(verdict.instance[0]),
                    comparison.witness ? out.sign("!=", "≠") : "=", out.show(verdict.instance[1]));
    return comparison.witness ? lines + describe(*comparison.witness, verdict.instance, out)
                              : lines;
  };
  out.result(json, text);
  return exit_for(comparison.finding);
}

}  // namespace

Exit run_equal(const Request& request, Reporter& out) {
  return relate(request, out, Relation::Equal, {"equal", "distinct", "unknown"});
}

Exit run_below(const Request& request, Reporter& out) {
  return relate(request, out, Relation::Below, {"below", "not-below", "unknown"});
}

Exit run_law(const Request& request, Reporter& out) {
  if (request.law) return judge(*request.law, request.options.model(), nullptr, out);
  if (!request.options.has("calculus"))
    throw InputError("law needs an equation 'L = R', or --calculus");
  const Calculus calculus = request.named_calculus();
  if (calculus.grammar.allows(HasExplicit))
    throw InputError(calculus.name +
                     " has no laws; `check` tests it through its reading as lambda-mu");
  Exit exit = Exit::Done;
  for (const Rule& rule : calculus.rules) {
    const Law law = [&] {
      const Budget reading(current_limits().with_fuel(kEndlessFuel));
      return parse_law(rule.law);
    }();
    exit = worst(exit, judge(law, request.options.model(calculus.own), &rule, out));
  }
  return exit;
}

}  // namespace mutilde::cli
