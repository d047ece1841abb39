#include "commands/demonstrate.hpp"

#include "calculi/translations.hpp"
#include "checks/runnable/runnable.hpp"
#include "commands/output.hpp"
#include "scheme/syntax/link.hpp"

namespace mutilde::commands {
namespace {

Demonstration wanted_in(const Options& options, const Model& model) {
  options.exclude("emit", "latex");
  if (options.has("emit") && !model.has_pure_cps)
    throw InputError(
        format("{@emit} does not work in {}, whose `stop` no program has", model.name));
  return {.language = options.choice<Language>("emit"), .wants_context = options.flag("context")};
}

// The verdict stands, even if a limit is reached here.
template <class Work>
void attempt(const Request& request, const char* what, Work work) {
  try {
    const Budget own(current_limits());
    work();
  } catch (const LimitReached& limit) {
    note(request.host(), format("no {} was made: {}", what, limit.what()));
  }
}

}  // namespace

Demonstration demonstrate(const Request& request, const Both<Term>& terms, const Model& model,
                          const Comparison& comparison, Relation relation) {
  Demonstration made = wanted_in(request.options, model);
  if (comparison.witness && made.language) {
    attempt(request, "program", [&] {
      made.program =
          runnable(terms, model, comparison, *made.language, request.workspace.definitions);
    });
  }
  if (comparison.witness && made.wants_context)
    attempt(request, "context", [&] { made.separation = separate(terms, model, relation); });
  return made;
}

Demonstration demonstrate(const Request& request, const symbolic::Claim& claim,
                          const symbolic::Judgement& judgement) {
  Demonstration made = wanted_in(request.options, model_with_data());
  const std::optional<symbolic::Counterexample>& found = judgement.counterexample;
  if (found && made.language)
    attempt(request, "program", [&] { made.program = runnable(claim, *found, *made.language); });
  if (found && made.wants_context)
    attempt(request, "context",
            [&] { made.with_data = separate(claim, *found, request.host().solver()); });
  return made;
}

// A report keeps no path, so the two sides of the step are compared again.
Demonstration demonstrate(const Request& request, const Checked& checked) {
  Demonstration none = wanted_in(request.options, *checked.model);
  if (none.language && checked.property != "invariance")
    throw InputError(
        format("{@emit} shows a step that changes the meaning, and so not {}", checked.property));
  if (!none.language || checked.report.violations.empty()) return none;
  const Violation step = checked.report.smallest_first()[0];
  const Budget own(request.workspace.limits(request.options).with_fuel(Limits().fuel));
  if (checked.model->has_data()) {
    const symbolic::Claim claim{{with_data(step.from), with_data(step.to)}};
    return demonstrate(request, claim, judge(claim, request.host().solver(), Limits().fuel / 8));
  }
  const Both<Term> terms{as_lambda_mu(step.from), as_lambda_mu(step.to)};
  return demonstrate(request, terms, *checked.model, compare(terms[0], terms[1], *checked.model));
}

}  // namespace mutilde::commands
