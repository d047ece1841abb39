#include "scheme/cps/check.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/cps/mirror.hpp"
#include "scheme/machine/run.hpp"
#include "scheme/search/judgement.hpp"
#include "scheme/syntax/layout.hpp"
#include "scheme/syntax/link.hpp"

namespace mutilde {
namespace {

using namespace scheme;
using Ending = scheme::Outcome::Ending;

std::string in_words(const scheme::Outcome& outcome) {
  const std::string printing =
      outcome.output.empty()
          ? ""
          : format("print {} and ", counted(characters(outcome.output).size(), "character"));
  if (outcome.ending == Ending::Wrong) return printing + "go wrong";
  return printing + (is_constant(outcome.value, Type::Unspecified)
                         ? "end"
                         : "give " + write_datum(outcome.value, Audience::Reader, 80));
}

std::optional<scheme::Outcome> soon(const scheme::Program& program, Fuel effort) {
  return within_fuel(effort, [&] { return std::optional(runtime::run(program)); });
}

// The procedures that a run of the program enters: each sets a flag of its own.
std::set<Name> entered_in(scheme::Program program) {
  const Term flags = free_variable(Name("%entered"));
  std::vector<Name> names;
  for (Form& form : program.forms) {
    if (!form.name || !form.term->is(Kind::Procedure)) continue;
    Abstraction parts = abstraction_of(form.term);
    parts.body =
        sequence(call_primitive("vector-set!", {flags, integer(std::ssize(names)), boolean(true)}),
                 parts.body);
    form.term = procedure(parts);
    names.push_back(form.name);
  }
  program.forms.insert(
      program.forms.begin(),
      {flags->name, call_primitive("make-vector", {integer(std::ssize(names)), boolean(false)})});
  program.forms.push_back({{}, flags});
  program.defined.insert(flags->name);
  std::set<Name> entered;
  const std::optional<scheme::Outcome> outcome = soon(program, current_limits().fuel / 8);
  const Terms set = outcome && outcome->value ? items_of(outcome->value->first) : Terms();
  for (std::size_t at = 0; at < set.size(); ++at) {
    if (set[at] == boolean(true)) entered.insert(names[at]);
  }
  return entered;
}

}  // namespace

std::vector<Form> procedures_of(const scheme::Program& program) {
  const auto may_hold_one = [&](const Form& form) {
    if (form.term->is(Kind::Procedure) || form.term->is(Kind::Primitive)) return true;
    if (is_value(*form.term) && !form.term->is_variable()) return false;
    const std::optional<scheme::Outcome> outcome =
        soon(program.asking(free_variable(form.name)), 10'000'000);
    return !outcome || !outcome->value || runtime::has_procedure(outcome->value);
  };
  std::vector<Form> forms;
  std::unordered_set<Name> passed;
  for (auto form = program.forms.rbegin(); form != program.forms.rend(); ++form) {
    if (form->name && passed.insert(form->name).second && may_hold_one(*form))
      forms.push_back(*form);
  }
  std::ranges::reverse(forms);
  return forms;
}

Coverage coverage_of(const scheme::Program& source, const std::set<Name>& proved, bool was_run) {
  const std::vector<Form> all = procedures_of(source);
  const std::set<Name> entered =
      was_run && proved.size() < all.size() ? entered_in(source) : std::set<Name>();
  Coverage counts;
  for (const Form& form : all) {
    if (proved.contains(form.name))
      ++counts.proved;
    else
      ++(entered.contains(form.name) ? counts.run : counts.neither);
  }
  return counts;
}

Attestation run_both(const scheme::Program& source, const scheme::Program& target) {
  std::vector<scheme::Outcome> outcomes;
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
  const auto seen = [](const scheme::Outcome& outcome) {
    return std::tie(outcome.ending, outcome.value, outcome.output);
  };
  if (seen(outcomes[0]) != seen(outcomes[1]))
    return {Verdict::Fails, format("the source is seen to {}, and the target to {}",
                                   in_words(outcomes[0]), in_words(outcomes[1]))};
  return {Verdict::Holds, "source and target both " + in_words(outcomes[0])};
}

Validation verify_cps(const scheme::Program& source, CpsStyle style, Solver* solver) {
  constexpr Fuel kEffort = 4'000'000;
  const Manner manner = Manner::of(style);
  const scheme::Program target = to_cps(source, manner);
  const Translated other = translated(source, {!manner.naive, manner.continuation_first});
  Mirror mirror(source, other, target);
  std::vector<Attestation> checks;
  if (std::ranges::any_of(source.forms, [](const Form& form) { return !form.name; }))
    checks.push_back(run_both(source, target));
  const bool was_run = !checks.empty() && checks[0].verdict == Verdict::Holds;
  std::set<Name> proved;
  const char* rival = manner.naive ? "one-pass" : "naive";
  const Allowance allowance(current_limits().fuel / 4);
  for (const Form& form : procedures_of(source)) {
    const Name name = form.name;
    symbolic::Judgement judgement{.obstacle = "the fuel did not reach it"};
    if (mirror.proves(name, name)) {
      judgement.proof.emplace();
    } else if (!allowance.spent()) {
      spend(100 * source.forms.size());
      const Term global = free_variable(name);
      judgement = symbolic::judge(
          {{link(target.asking(global)), link(other.program.asking(global))}}, solver, kEffort);
    }
    if (judgement.proof) proved.insert(name);
    if (judgement.proof)
      checks.push_back({Verdict::Holds,
                        format("{} equals its {} translation in the model", name.text(), rival)});
    else
      checks.push_back(
          {judgement.counterexample ? Verdict::Fails : Verdict::Open,
           format("{} against its {} translation: {}", name.text(), rival, judgement.reason())});
  }
  return {std::move(checks), coverage_of(source, proved, was_run)};
}

}  // namespace mutilde
