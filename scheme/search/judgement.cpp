#include "scheme/search/judgement.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/plays/context.hpp"
#include "scheme/plays/replay.hpp"
#include "scheme/plays/sampling.hpp"
#include "scheme/search/exploration.hpp"
#include "scheme/search/prover.hpp"
#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace std::chrono_literals;
using Method = Proof::Method;

bool is_final(const Event& event) {
  bool plain = event.form == Event::Form::Returns || event.form == Event::Form::Wrong;
  if (event.value)
    for_each_node(event.value, [&](const Term& part) {
      return plain =
                 plain && !scheme::is_constant(part, Type::Procedure) && !part->is(Kind::Vector);
    });
  return plain;
}

// For closed terms. Nothing if either has not ended, or has a procedure in its result.
std::optional<std::array<Event, 2>> final_events(const Rules& rules, Fuel steps) {
  if (!rules.free_names.empty()) return std::nullopt;
  std::array<Event, 2> events;
  for (const std::size_t side : {0U, 1U}) {
    if (!is_final(events[side] = run_in_context(rules.claim.terms[side], {}, steps)))
      return std::nullopt;
  }
  return events;
}

// The search and the check share the rules, but the check starts afresh and lists what it asked.
Proof checked(const Claim& claim, Solver* solver, Derivation derivation) {
  Proof proof{Method::Symbolic, std::move(derivation)};
  Rules rules(claim, solver, 2s);
  rules.arithmetic.record = &proof.conditions;
  if (const std::optional<std::string> fault = rules.fault_in(proof.derivation, rules.start()))
    throw LimitReached(Limit::Time, rules.arithmetic.trouble.empty()
                                        ? "a proof was found, but " + *fault
                                        : rules.arithmetic.trouble);
  return proof;
}

void search(Rules& rules, Solver* solver, Fuel effort, Judgement& judgement) {
  Exploration exploration(rules);
  Sampler sampler(rules);
  const Allowance allowance(effort);
  std::optional<Derivation> derivation;
  std::optional<Counterexample>& found = judgement.counterexample;
  Fuel share = std::min<Fuel>(200'000, effort);
  for (; !derivation && !found && !allowance.spent(); share *= 4) {
    exploration.pursue(share);
    derivation = exploration.derivation();
    found = exploration.counterexample;
    if (derivation || found) break;
    if (const auto events = final_events(rules, 16 * share)) {
      if (refute(rules.claim, (*events)[0], (*events)[1])) found = {{}, *events};
      if ((*events)[0] == (*events)[1]) judgement.proof = {Method::Runs};
      if (found || judgement.proof) return;
    }
    found = sampler.search(share / 2);
    if (!found) derivation = find_derivation(rules, rules.start(), share);
  }
  if (found) found = shrunk(rules, *found, share);
  if (derivation) judgement.proof = checked(rules.claim, solver, std::move(*derivation));
  judgement.obstacle =
      rules.arithmetic.trouble.empty() ? exploration.obstacle : rules.arithmetic.trouble;
  if (judgement.obstacle.empty())
    judgement.obstacle = format("they agree on {}, but no lemma was found for the recursion",
                                counted(exploration.ended, "path"));
}

}  // namespace

std::string Judgement::reason() const {
  if (counterexample) return counterexample->explanation();
  if (!proof) return obstacle;
  if (proof->method != Method::Symbolic)
    return proof->method == Method::Runs ? "both were run, and end alike"
                                         : "they are the same program";
  const auto lemmas = static_cast<std::size_t>(
      std::ranges::count(proof->derivation, Inference::Rule::Lemma, &Inference::rule) +
      std::ranges::count(proof->derivation, Inference::Rule::Descend, &Inference::rule));
  std::vector<std::string> parts;
  if (lemmas > 0) parts.push_back(counted(lemmas, "lemma") + " about recursive calls");
  if (!proof->conditions.empty())
    parts.push_back(counted(proof->conditions.size(), "condition") + " for Z3");
  return format("a checked proof of {}{}{}", counted(proof->derivation.size(), "inference"),
                parts.empty() ? "" : ", with ", joined(parts, " and "));
}

Judgement judge(const Claim& claim, Solver* solver, Fuel effort) {
  Judgement judgement;
  if (claim.terms[0] == claim.terms[1]) return {Proof()};
  try {
    Rules rules(claim, solver, 400ms);
    search(rules, solver, effort, judgement);
  } catch (const LimitReached& limit) {
    judgement.obstacle = limit.what();
  }
  return judgement;
}

std::optional<Separation> separate(const Claim& claim, const Counterexample& found,
                                   Solver* solver) {
  const std::string context = stateless_context(found);
  Claim filled{{}, claim.below};
  for (const std::size_t side : {0U, 1U}) {
    scheme::Program program = scheme::read_program(context);
    const Term term = as_procedure(claim.terms[side], found.play, program);
    Term& whole = program.forms.back().term;
    whole = scheme::call(whole, {found.play.names.empty() ? scheme::call(term, {}) : term});
    filled.terms[side] = link(program);
  }
  Rules rules(filled, solver, 2s);
  for (Fuel effort = 100'000; effort < current_limits().fuel / 64; effort *= 8) {
    if (const std::optional<Counterexample> run = replay(rules, {}, effort))
      return {{context, {run->outcome(0), run->outcome(1)}}};
  }
  return std::nullopt;
}

std::optional<std::string> fault_in(const Claim& claim, const Proof& proof, Solver* solver) {
  if (proof.method == Method::Identical)
    return claim.terms[0] == claim.terms[1] ? std::nullopt
                                            : std::optional("the programs are not the same");
  Rules rules(claim, solver, 10s);
  if (proof.method == Method::Runs) {
    const auto events = final_events(rules, current_limits().fuel / 4);
    return events && (*events)[0] == (*events)[1] ? std::nullopt
                                                  : std::optional("the programs do not end alike");
  }
  std::vector<std::string> needed;
  rules.arithmetic.record = &needed;
  std::optional<std::string> fault = rules.fault_in(proof.derivation, rules.start());
  if (fault && !rules.arithmetic.trouble.empty())
    throw LimitReached(Limit::Time, rules.arithmetic.trouble);
  return fault || needed == proof.conditions
             ? fault
             : "the conditions that are listed are not those that the proof needs";
}

std::optional<std::string> fault_in(const Claim& claim, const Play& play,
                                    const std::array<std::string, 2>& outcomes, Solver* solver) {
  Rules rules(claim, solver, 2s);
  for (Fuel effort = 100'000; effort < 2 * current_limits().fuel / 8; effort *= 8) {
    if (const std::optional<Counterexample> found = replay(rules, play, effort))
      return outcomes == std::array{found->outcome(0), found->outcome(1)}
                 ? std::nullopt
                 : std::optional("the outcomes are others: " + found->explanation());
  }
  return "the play does not tell the programs apart";
}

}  // namespace mutilde::symbolic
