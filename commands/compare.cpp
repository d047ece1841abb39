// `equal`, `below` and `law`
#include "base/text.hpp"
#include "checks/law.hpp"
#include "commands/commands.hpp"
#include "commands/render/comparison.hpp"

namespace mutilde::cli {
namespace {

using Words = std::array<const char*, 3>;
constexpr Words kLawWords{"valid", "refuted", "unknown"};

Exit exit_for(Verdict verdict) {
  return std::array{Exit::Done, Exit::Refuted, Exit::Undecided}[static_cast<std::size_t>(verdict)];
}
const char* word_for(const Comparison& comparison, const Words& words) {
  return words[static_cast<std::size_t>(comparison.verdict)];
}

Json as_json(const Comparison& comparison, const Words& words, Model model) {
  Json json = Json::object(
      {{"verdict", word_for(comparison, words)},
       {"model", name_of(model)},
       {"reason", comparison.reason()},
       {"witness", to_json(comparison.witness)},
       {"proof", comparison.verdict == Verdict::Holds ? to_json(comparison.proof) : Json()}});
  return comparison.verdict == Verdict::Open ? json.add("depth", comparison.depth) : json;
}

std::string headline(const Comparison& comparison, const Words& words, Model model,
                     const Reporter& out) {
  return format(
      "{} in {}: ", out.verdict(word_for(comparison, words), exit_for(comparison.verdict)),
      name_of(model));
}

Exit relate(const Request& request, const Reporter& out, Relation relation, const Words& words) {
  const Model model = request.options.model();
  const Both<Term> terms{request.terms[0].meaningful(), request.terms[1].meaningful()};
  const Comparison comparison = compare(terms[0], terms[1], model, relation);
  out.result(
      [&] { return as_json(comparison, words, model); },
      [&] {
        return headline(comparison, words, model, out) + comparison.reason() + "\n" +
               (comparison.witness ? describe(*comparison.witness, terms, out, request.terms) : "");
      });
  return exit_for(comparison.verdict);
}

Exit judge(const Law& law, Model model, const Rule* rule, const Reporter& out) {
  const Budget own(current_limits());
  const LawVerdict decided = decide_law(law, model);
  const Comparison& comparison = decided.comparison;
  const auto json = [&] {
    Json fields =
        rule != nullptr ? Json::object({{"rule", rule->name}, {"law", rule->law}}) : Json::object();
    return fields.extend(as_json(comparison, kLawWords, model))
        .add("instance", Json::object({{"left", print(decided.instance[0])},
                                       {"right", print(decided.instance[1])}}));
  };
  const auto text = [&] {
    std::string lines = headline(comparison, kLawWords, model, out);
    if (rule != nullptr)
      lines += format("{}: {} = {}", out.bold(rule->name), out.show(law.left), out.show(law.right));
    else if (comparison.verdict == Verdict::Holds)
      lines += "it holds of the generic instance, and so of all";
    if (comparison.verdict == Verdict::Holds) return lines;
    lines += (rule != nullptr ? "\n  " : "") + comparison.reason() + "\n";
    lines += format("  instance      {}  {}  {}\n", out.show(decided.instance[0]),
                    comparison.witness ? out.sign("!=", "≠") : "=", out.show(decided.instance[1]));
    return comparison.witness ? lines + describe(*comparison.witness, decided.instance, out)
                              : lines;
  };
  out.result(json, text);
  return exit_for(comparison.verdict);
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
