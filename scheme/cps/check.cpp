#include "scheme/cps/check.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/machine/run.hpp"
#include "scheme/search/judgement.hpp"
#include "scheme/syntax/layout.hpp"
#include "scheme/syntax/link.hpp"

namespace mutilde {
namespace {

using namespace scheme;
using Ending = runtime::Outcome::Ending;

std::string in_words(const runtime::Outcome& outcome) {
  const std::string printing =
      outcome.output.empty()
          ? ""
          : format("print {} and ", counted(characters(outcome.output).size(), "character"));
  if (outcome.ending == Ending::Wrong) return printing + "go wrong";
  return printing + (is_constant(outcome.value, Type::Unspecified)
                         ? "end"
                         : "give " + write_datum(outcome.value, Audience::Reader, 80));
}

std::vector<Name> procedures_of(const scheme::Program& program) {
  std::vector<Name> names;
  for (const Form& form : program.forms) {
    if (form.name && form.term->is(Kind::Procedure)) names.push_back(form.name);
  }
  return names;
}

}  // namespace

Attestation run_both(const scheme::Program& source, const scheme::Program& target) {
  std::vector<runtime::Outcome> outcomes;
  for (const scheme::Program* program : {&source, &target}) {
    try {
      const Budget share(
          current_limits().with_fuel(current_limits().fuel / (program == &source ? 32 : 2)));
      outcomes.push_back(runtime::run(*program));
    } catch (const LimitReached& limit) {
      return {Verdict::Open, format("the {} was not run to its end: {}",
                                    program == &source ? "source" : "target", limit.what())};
    }
    if (outcomes.back().ending > Ending::Wrong)
      return {Verdict::Open, "the program cannot be run here: " + outcomes.back().why};
  }
  const auto seen = [](const runtime::Outcome& outcome) {
    return std::tie(outcome.ending, outcome.value, outcome.output);
  };
  if (seen(outcomes[0]) != seen(outcomes[1]))
    return {Verdict::Fails, format("the source is seen to {}, and the target to {}",
                                   in_words(outcomes[0]), in_words(outcomes[1]))};
  return {Verdict::Holds, "source and target both " + in_words(outcomes[0])};
}

std::vector<Attestation> verify_cps(const scheme::Program& source, CpsStyle style, Solver* solver) {
  constexpr Fuel kEffort = 4'000'000;
  const Manner manner = Manner::of(style);
  const scheme::Program target = to_cps(source, manner);
  const scheme::Program other = to_cps(source, {!manner.naive, manner.continuation_first});
  std::vector<Attestation> checks;
  if (std::ranges::any_of(source.forms, [](const Form& form) { return !form.name; }))
    checks.push_back(run_both(source, target));
  const char* rival = manner.naive ? "one-pass" : "naive";
  const Allowance allowance(current_limits().fuel / 4);
  for (const Name name : procedures_of(source)) {
    if (allowance.spent()) {
      checks.push_back(
          {Verdict::Open,
           format("the fuel did not reach {} and the definitions after it", name.text())});
      break;
    }
    spend(100 * source.forms.size());
    const Term global = free_variable(name);
    const symbolic::Judgement judgement = symbolic::judge(
        {{link(target.asking(global)), link(other.asking(global))}}, solver, kEffort);
    if (judgement.proof)
      checks.push_back({Verdict::Holds,
                        format("{} equals its {} translation in the model", name.text(), rival)});
    else
      checks.push_back(
          {judgement.counterexample ? Verdict::Fails : Verdict::Open,
           format("{} against its {} translation: {}", name.text(), rival, judgement.reason())});
  }
  return checks;
}

}  // namespace mutilde
