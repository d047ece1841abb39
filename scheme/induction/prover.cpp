// Which lemmas are tried, and with which measures.
#include "scheme/induction/prover.hpp"

#include <algorithm>
#include <bit>
#include <ranges>

#include "scheme/induction/synthesis.hpp"

namespace mutilde::logic {
namespace {

constexpr std::size_t kDeepestLemma = 3;
constexpr std::size_t kRoundsOfDiscovery = 12;
constexpr Fuel kPlainAttempt = 400'000;
constexpr std::size_t kOpen = SIZE_MAX;

}  // namespace

// What the calls in it recur on, and then any variable; with the variables that others wait for
// first.
Exprs Prover::measures_for(const Lemma& lemma) {
  Context context(theory_, lemma.sorts);
  std::vector<std::pair<Expr, std::size_t>> votes;
  for (const Expr call : calls_within({lemma.sides[0], lemma.sides[1]})) {
    for (const Expr own : theory_.functions[call->index].measures) {
      Expr measure = t_.instance(own, call->parts);
      if (measure->variables == 0 || !calls_within({measure}).empty() || !context.is_safe(measure))
        continue;
      if (std::has_single_bit(measure->variables) &&
          Polynomial::of(measure).terms.back().second > 0) {
        const Expr variable =
            t_.variable(static_cast<std::size_t>(std::countr_zero(measure->variables)));
        if ((context.sort_of(variable)->kinds & kNegative) == 0 ||
            (context.sort_of(variable)->kinds & kPair) != 0)
          measure = (context.sort_of(variable)->kinds & kPair) != 0 ? t_.size(variable) : variable;
      }
      auto entry = std::ranges::find(votes, measure, &std::pair<Expr, std::size_t>::first);
      ++(entry == votes.end() ? votes.emplace_back(measure, 0) : *entry).second;
    }
  }
  std::ranges::stable_sort(votes, std::greater(), &std::pair<Expr, std::size_t>::second);
  Exprs measures;
  for (const auto& entry : votes) measures.push_back(entry.first);
  if (measures.empty()) measures.push_back(nullptr);
  return measures;
}

bool Prover::attempt(Attempt& attempt, bool rewrites) {
  std::optional<Goal> goal = Rules(theory_, proved_, attempt.lemma).start();
  attempt.triggers =
      attempt.fertilises ? Exprs{attempt.lemma.sides[0]} : triggers_in(attempt.lemma);
  if (!attempt.generalises)
    attempt.share.emplace(attempt.depth < kDeepestLemma ? kPlainAttempt : 5 * kPlainAttempt);
  try {
    if (!goal || !close(attempt, std::move(*goal), {})) return false;
  } catch (const Beyond&) {
    return false;
  }
  const auto is_induction = [](const Step& step) { return step.lemma == Rules::kItself; };
  if (std::ranges::none_of(attempt.lemma.steps, is_induction)) attempt.lemma.measure = nullptr;
  uses_.push_back({rewrites, attempt.triggers});
  proved_.push_back(std::move(attempt.lemma));
  return true;
}

// Plain induction comes first; then again with what was discovered about the calls at which it
// stuck; and last with generalisation.
bool Prover::establish(const Lemma& lemma, bool rewrites, std::size_t depth) {
  const auto [entry, is_new] = tried_.try_emplace(lemma.sides, kOpen);
  if (depth > 0 && !is_new && (entry->second == kOpen || entry->second == proved_.size()))
    return false;
  entry->second = kOpen;
  bool generalises = false;
  for (std::size_t round = 0; !allowance_->spent(); ++round) {
    Exprs stuck_calls = calls_within({lemma.sides[0], lemma.sides[1]});
    const std::size_t known = proved_.size();
    for (const Expr measure : measures_for(lemma)) {
      for (const bool fertilises : {false, true}) {
        if (fertilises && (!lemma.sides[0]->is(Form::Call) || lemma.sides[1]->is_value)) continue;
        Attempt own{lemma, depth, generalises, fertilises};
        own.lemma.measure = measure;
        if (attempt(own, rewrites)) return true;
        stuck_calls.insert(stuck_calls.end(), own.stuck_calls.begin(), own.stuck_calls.end());
      }
    }
    if (depth >= kDeepestLemma ||
        (generalises && (known == proved_.size() || round > kRoundsOfDiscovery)))
      break;
    if (round >= kRoundsOfDiscovery || !discover(stuck_calls, depth + 1)) generalises = true;
  }
  entry->second = proved_.size();
  return false;
}

// A function by itself is put in terms of arithmetic; or, if it accumulates, of those that do not.
bool Prover::explain(Lemma shape, std::size_t depth) {
  const Expr call = shape.sides[0];
  const Manner& manner = manners_[call->index];
  const bool is_bare =
      std::ranges::all_of(call->parts, [](Expr part) { return part->is(Form::Variable); });
  const bool is_nested = calls_within({call}).size() > 1;
  std::vector<std::size_t> usable;
  for (std::size_t at = 0; at < manners_.size(); ++at) {
    const bool is_simpler = manner.accumulators != 0 && manners_[at].accumulators == 0;
    const bool is_no_harder =
        is_nested && (manners_[at].accumulators == 0 ||
                      std::ranges::count(calls_within({call}), at, &Node::index) > 0);
    if (manners_[at].is_called && !eliminated_.contains(at) && (is_no_harder || is_simpler))
      usable.push_back(at);
  }
  const auto is_proved_as = [&](Expr right) {
    shape.sides[1] = right;
    return right != nullptr && !samples_.counterexample(t_.equal(call, right), shape.sorts) &&
           establish(shape, true, depth);
  };
  if (is_proved_as(synthesised(theory_, samples_, shape, {})) ||
      (!usable.empty() && is_proved_as(synthesised(theory_, samples_, shape, usable)))) {
    if (is_bare) eliminated_.insert(call->index);
    return true;
  }
  // A loop that counts up is better generalised as it stands.
  return is_bare && manner.counters == 0 && is_proved_as(linear_form(theory_, manner, shape));
}

// The functions that others use come first, and all by themselves before any are nested.
bool Prover::discover(const Exprs& calls, std::size_t depth) {
  Exprs all = calls;
  for (std::size_t at = 0; at < all.size(); ++at) {
    const Function& function = theory_.functions[all[at]->index];
    for (const Expr inner : function.is_outside ? Exprs() : calls_within({function.body})) {
      if (std::ranges::count(all, inner->index, &Node::index) == 0) all.push_back(inner);
    }
  }
  std::ranges::stable_sort(all, std::greater(), &Node::index);
  const std::size_t known = proved_.size();
  for (const bool only_bare : {true, false}) {
    for (const Expr call : only_bare ? all : calls) {
      for (const Lemma& shape : shapes_of(theory_, manners_, call)) {
        const auto is_gone = [&](Expr inner) { return eliminated_.contains(inner->index); };
        const auto is_covered = [&](std::size_t at) {
          Exprs values(proved_[at].sorts.size());
          return uses_[at].rewrites &&
                 match(t_, nullptr, proved_[at].sides[0], shape.sides[0], values);
        };
        if (!allowance_->spent() && std::ranges::none_of(calls_within({shape.sides[0]}), is_gone) &&
            std::ranges::none_of(std::views::iota(std::size_t{0}, proved_.size()), is_covered) &&
            shapes_.insert(shape.sides[0]).second)
          explain(shape, depth);
        if (only_bare) break;
        if (proved_.size() > known) return true;
      }
    }
    if (proved_.size() > known) return true;
  }
  return false;
}

bool Prover::prove(const Function& claim, Fuel effort) {
  allowance_.emplace(effort);
  stuck.clear();
  const auto [left, right] = claim.sides;
  const bool rewrites = left->is(Form::Call) && (right->variables & ~left->variables) == 0 &&
                        right->size <= left->size + 2;
  try {
    return establish({claim.names, claim.parameters, claim.sides}, rewrites, 0);
  } catch (const Beyond&) {
    return false;
  }
}

std::vector<Lemma> Prover::proof() const {
  std::map<std::size_t, std::size_t> numbers{{proved_.size() - 1, 0}};
  const auto names_another = [](const Step& step) {
    return step.rule >= Step::Rule::Rewrite && step.lemma != Rules::kItself;
  };
  for (std::size_t at = proved_.size(); at-- > 0;) {
    for (const Step& step : proved_[at].steps) {
      if (numbers.contains(at) && names_another(step)) numbers.emplace(step.lemma, 0);
    }
  }
  std::vector<Lemma> lemmas;
  for (auto& [old, number] : numbers) {
    number = lemmas.size();
    for (Step& step : lemmas.emplace_back(proved_[old]).steps) {
      if (names_another(step)) step.lemma = numbers[step.lemma];
    }
  }
  return lemmas;
}

}  // namespace mutilde::logic
