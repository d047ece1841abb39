#include "scheme/search/judgement.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/induction/induction.hpp"
#include "scheme/plays/context.hpp"
#include "scheme/plays/sampling.hpp"
#include "scheme/search/exploration.hpp"
#include "scheme/search/prover.hpp"
#include "scheme/search/regimes.hpp"
#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using Method = Proof::Method;
using scheme::types;

// A check allows more than the search did, since Z3's count depends on what it was asked before.
constexpr smt::Effort kToSearch = 200'000;
constexpr smt::Effort kToCheck = 2'000'000;
constexpr smt::Effort kToVerify = 10'000'000;

Types types_in(const Event& event) {
  Types found = 0;
  if (event.value)
    for_each_node(event.value, [&](const Term& part) {
      found |= types(scheme::type_of(*part));
      return true;
    });
  return found;
}

// For closed terms. Nothing if either has not ended, or has something in its result that a datum
// does not show in full.
std::optional<std::array<Event, 2>> final_events(const Claim& claim, Fuel steps, Play& play) {
  constexpr Types kShown = scheme::kPlainTypes | types(Type::String, Type::Pair, Type::Vector,
                                                       Type::Values, Type::Inexact);
  if (!claim.contents().free_names.empty()) return std::nullopt;
  std::array<Event, 2> events;
  for (const std::size_t side : {0U, 1U}) {
    const Event& event = events[side] = run_in_context(claim.terms[side], play, steps);
    if ((event.form != Event::Form::Returns && event.form != Event::Form::Wrong) ||
        (types_in(event) & ~kShown) != 0)
      return std::nullopt;
  }
  const Types seen = types_in(events[0]);
  const bool has_identity =
      claim.outside.aliasing ? (seen & ~scheme::kPlainTypes) != 0 : is_among(Type::Vector, seen);
  if (!has_identity || play.watch != Watch::Nothing || events[0] != events[1]) return events;
  if (is_among(Type::Values, seen)) return std::nullopt;
  play.watch = claim.outside.aliasing ? Watch::Everything : Watch::Vectors;
  return final_events(claim, steps, play);
}

std::optional<std::string> fault_with(const Claim& claim, const Certificate& certificate,
                                      smt::Session session, std::vector<std::string>& conditions) {
  Rules rules(claim, certificate.regime, session);
  rules.arithmetic.record = &conditions;
  std::optional<std::string> fault = rules.fault_in(certificate, rules.start());
  if (fault && !session.trouble.empty()) throw LimitReached(Limit::Time, session.trouble);
  return fault;
}

class Search {
 public:
  Search(const Claim& claim, Solver* solver, smt::Session& session, const Acceptance& accepts)
      : arena_(claim, session, accepts), solver_(solver), regimes_(regimes_for(claim)) {}

  Judgement run(Fuel effort, std::span<const logic::Question> helpers) {
    const Claim& claim = arena_.claim();
    const Allowance allowance(effort);
    const Fuel size = Fuel{claim.terms[0]->size} + claim.terms[1]->size;
    Fuel share = std::min<Fuel>(200'000 + 400 * size, effort);
    for (bool is_first = true; !is_decided() && !allowance.spent(); share *= 4) {
      round(share);
      if (std::exchange(is_first, false) && !is_decided()) induct(effort / 3, helpers);
    }
    if (result_.counterexample)
      result_.counterexample = shrunk(arena_, *result_.counterexample, share);
    result_.obstacle = obstacle();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool is_decided() const { return result_.proof || result_.counterexample; }
  // The regimes after the first divide one share among them.
  [[nodiscard]] Fuel part_of(Fuel share, std::size_t regime) const {
    return regime == 0 ? share : share / std::min<Fuel>(regimes_.size() - 1, 2);
  }

  void round(Fuel share) {
    for (std::size_t at = 0; at < regimes_.size() && !is_decided(); ++at) {
      if (at == explorations_.size()) explorations_.emplace_back(arena_, regimes_[at]);
      explorations_[at].pursue(part_of(share, at));
      result_.counterexample = explorations_[at].counterexample;
      adopt(explorations_[at].proof());
      if (at == 0 && !is_decided()) run_both(16 * share);
    }
    if (!is_decided())
      result_.counterexample = (sampler_ ? *sampler_ : sampler_.emplace(arena_)).search(share / 2);
    for (std::size_t at = 0; at < explorations_.size() && !is_decided(); ++at) {
      Exploration& exploration = explorations_[at];
      if (exploration.has_recursion || !exploration.is_over())
        adopt(find_proof(exploration.scout, exploration.scout.rules.start(), part_of(share, at)));
    }
  }

  void induct(Fuel effort, std::span<const logic::Question> helpers) {
    const Claim& claim = arena_.claim();
    logic::Finding finding = logic::find_induction(claim, helpers, effort);
    stuck_ = finding.obstacle;
    for (const Terms& inputs : finding.suspects) {
      if (!is_decided())
        result_.counterexample =
            arena_.replay({.moves = {{0, "", scheme::list(inputs)}}}, effort / 16);
    }
    if (!finding.proof) return;
    if (const std::optional<std::string> fault = logic::fault_in(claim, *finding.proof))
      throw LimitReached(Limit::Time, "a proof was found, but " + *fault);
    result_.proof = {.method = Method::Total, .induction = std::move(*finding.proof)};
  }

  void run_both(Fuel steps) {
    Play play;
    const auto events = final_events(arena_.claim(), steps, play);
    if (events && refute(arena_.claim(), (*events)[0], (*events)[1]))
      result_.counterexample = {play, *events};
    if (events && (*events)[0] == (*events)[1]) result_.proof = {Method::Runs};
  }

  // The search and the check share the rules, but the check starts afresh and lists what it asked.
  void adopt(std::optional<Certificate> certificate) {
    if (!certificate) return;
    Proof proof{Method::Symbolic, std::move(*certificate)};
    if (const std::optional<std::string> fault =
            fault_with(arena_.claim(), proof.certificate, {solver_, kToCheck}, proof.conditions))
      throw LimitReached(Limit::Time, "a proof was found, but " + *fault);
    result_.proof = std::move(proof);
  }

  // Of the regime that follows the most.
  std::string obstacle() {
    if (!stuck_.empty() && arena_.session().trouble.empty()) return stuck_;
    if (!arena_.session().trouble.empty() || explorations_.empty()) return arena_.session().trouble;
    const Exploration& best =
        *std::ranges::max_element(explorations_, {}, [](const Exploration& one) {
          const Regime& regime = one.scout.rules.unknowns.setting.regime;
          return std::pair(one.obstacle.empty() && (regime.stored & kMutable) != 0,
                           std::popcount(regime.stored) +
                               std::popcount(regime.stored & regime.exact) -
                               int{regime.is_acyclic});
        });
    if (!best.obstacle.empty()) return best.obstacle;
    return format("they agree on {}, but {}", counted(best.ended, "path"),
                  best.has_recursion ? "no lemma was found for the recursion"
                                     : "there are more than the fuel allows");
  }

  Arena arena_;
  Solver* solver_;
  std::vector<Regime> regimes_;
  std::deque<Exploration> explorations_;
  std::optional<Sampler> sampler_;
  std::string stuck_;
  Judgement result_;
};

}  // namespace

std::string Judgement::reason() const {
  if (counterexample) return counterexample->explanation();
  if (!proof) return obstacle;
  if (proof->method == Method::Total) {
    const std::size_t lemmas = proof->induction.lemmas.size() - 1;
    return "a checked proof about total functions" +
           (lemmas > 0 ? ", with " + counted(lemmas, "lemma") : "");
  }
  if (proof->method != Method::Symbolic)
    return proof->method == Method::Runs ? "both were run, and end alike"
                                         : "they are the same program";
  std::vector<std::string> parts;
  if (const std::size_t lemmas = proof->certificate.lemmas.size(); lemmas > 0)
    parts.push_back(counted(lemmas, "lemma") + " about recursive calls");
  if (!proof->conditions.empty())
    parts.push_back(counted(proof->conditions.size(), "condition") + " for Z3");
  return format("a checked proof of {}{}{}",
                counted(proof->certificate.inferences.size(), "inference"),
                parts.empty() ? "" : ", with ", joined(parts, " and "));
}

Judgement judge(const Claim& claim, Solver* solver, Fuel effort, const Acceptance& accepts,
                std::span<const logic::Question> helpers) {
  if (claim.terms[0] == claim.terms[1]) return {Proof()};
  smt::Session session(solver, kToSearch);
  try {
    return Search(claim, solver, session, accepts).run(effort, helpers);
  } catch (const LimitReached& limit) {
    const bool has_both = !session.trouble.empty() && session.trouble != limit.what();
    return {.obstacle =
                has_both ? format("{}, and {}", session.trouble, limit.what()) : limit.what()};
  }
}

bool always_goes_wrong(const Claim& claim, Solver* solver) {
  const Term refuses = make(Kind::Procedure, lambda(Name("x"), scheme::going_wrong("")), {}, {},
                            static_cast<std::uint32_t>(scheme::Convention::Rest));
  smt::Session session(solver, kToSearch);
  const Claim against{{claim.terms[0], refuses}, false, claim.signature};
  Scout scout(against, regimes_for(against)[0], session);
  std::vector<Branch> open{{scout.rules.start()}};
  if (open[0].goal.sides[0].is(Halt::Form::Wrong)) return true;
  for (const Allowance allowance(200'000); !open.empty() && !allowance.spent();) {
    Branch next = std::move(open.back());
    open.pop_back();
    const Rules::Premises premises = scout.apply(next, {Inference::Rule::Step});
    if (!premises && !scout.settle(next, true)) return false;
    for (const Goal& premise : premises.value_or(std::vector<Goal>()))
      open.push_back(next.to(premise));
  }
  return open.empty();
}

bool is_endless(const Term& term, Fuel effort) {
  smt::Session none(nullptr, 0);
  const Claim claim{{term, term}};
  Scout scout(claim, regimes_for(claim)[0], none);
  return find_proof(scout, Rules::divergence_of(scout.rules.start(), 0), effort).has_value();
}

std::optional<Separation> separate(const Claim& claim, const Counterexample& found,
                                   Solver* solver) {
  const std::optional<std::string> context = stateless_context(found);
  if (!context) return std::nullopt;
  std::array<Term, 2> filled;
  for (const std::size_t side : {0U, 1U}) {
    scheme::Program program = scheme::read_program(*context);
    const Term term = as_procedure(claim.terms[side], found.play, program);
    Term& whole = program.forms.back().term;
    whole = scheme::call(whole, {found.play.names.empty() ? scheme::call(term, {}) : term});
    filled[side] = link(program);
  }
  smt::Session session(solver, kToCheck);
  Arena arena({filled, claim.below}, session);
  for (Fuel effort = 100'000; effort < current_limits().fuel / 64; effort *= 8) {
    if (const std::optional<Counterexample> run = arena.replay({}, effort))
      return {{*context, {run->outcome(0), run->outcome(1)}}};
  }
  return std::nullopt;
}

std::optional<std::string> fault_in(const Claim& claim, const Proof& proof, Solver* solver) {
  if (proof.method == Method::Identical)
    return claim.terms[0] == claim.terms[1] ? std::nullopt
                                            : std::optional("the programs are not the same");
  if (proof.method == Method::Total) return logic::fault_in(claim, proof.induction);
  if (proof.method == Method::Runs) {
    Play play;
    const auto events = final_events(claim, current_limits().fuel / 4, play);
    return events && (*events)[0] == (*events)[1] ? std::nullopt
                                                  : std::optional("the programs do not end alike");
  }
  std::vector<std::string> needed;
  const std::optional<std::string> fault =
      fault_with(claim, proof.certificate, {solver, kToVerify}, needed);
  return fault || needed == proof.conditions
             ? fault
             : "the conditions that are listed are not those that the proof needs";
}

std::optional<std::string> fault_in(const Claim& claim, const Play& play,
                                    const std::array<std::string, 2>& outcomes, Solver* solver) {
  smt::Session session(solver, kToCheck);
  Arena arena(claim, session);
  for (Fuel effort = 100'000; effort < 2 * current_limits().fuel / 8; effort *= 8) {
    if (const std::optional<Counterexample> found = arena.replay(play, effort))
      return outcomes == std::array{found->outcome(0), found->outcome(1)}
                 ? std::nullopt
                 : std::optional("the outcomes are others: " + found->explanation());
  }
  return "the play does not tell the programs apart";
}

}  // namespace mutilde::symbolic
