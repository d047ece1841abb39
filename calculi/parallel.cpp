#include "calculi/parallel.hpp"

#include <span>

#include "base/error.hpp"
#include "calculi/common_rules.hpp"

namespace mutilde {
namespace {

// Develops everything but the applications on the way to the hole.
Term along(const Term& term, std::span<const std::uint8_t> hole, const Calculus& calculus) {
  if (stack_low()) return deeper([&] { return along(term, hole, calculus); });
  if (hole.empty()) return develop(term, calculus);
  Term first = along(term->first, hole[0] == 0 ? hole.subspan(1) : hole.first(0), calculus);
  return rebuild(term, std::move(first),
                 along(term->second, hole[0] == 1 ? hole.subspan(1) : hole.first(0), calculus));
}

}  // namespace

const Rule* rule_at_root(const Term& term, const Calculus& calculus) {
  std::vector<Term> results;
  for (const Rule& rule : calculus.rules) {
    if (!rule.optional() && rule.may_apply(term->kind)) rule.contract(term, results);
    if (!results.empty()) return &rule;
  }
  return nullptr;
}

std::optional<Path> jump_in(const Term& term, const Calculus& calculus) {
  if (calculus.parallel == Parallel::RootByRoot || !term->is(Kind::Command)) return std::nullopt;
  const bool by_value = calculus.parallel == Parallel::BabaByValue;
  Path hole;
  const Node* part = term->term().get();
  for (; part->is(Kind::Apply); part = part->child(hole.back()).get())
    hole.push_back(by_value && is_baba_value(part->function()) ? 1 : 0);
  return part->is(Kind::Mu) && (!by_value || is_baba_value(part->body())) ? std::optional(hole)
                                                                          : std::nullopt;
}

// It develops the parts, and then contracts the root if that was a redex before.
Term develop(const Term& term, const Calculus& calculus) {
  if (stack_low()) return deeper([&] { return develop(term, calculus); });
  if (calculus.parallel == Parallel::None)
    throw InputError(calculus.name + " has no complete development: its rules overlap");
  if (!term || !term->first) return term;
  spend(1);
  // Rule 9: [β] E[μα. M] ⇒ M′[[α]w := [β]E′[w]], a renaming after a run of structural steps.
  if (const std::optional<Path> hole = jump_in(term, calculus))
    return instantiate(absorb(along(term->term(), *hole, calculus), *hole), term->context());
  Term reduced = rebuild(term, develop(term->first, calculus), develop(term->second, calculus));
  std::vector<Term> results;
  if (const Rule* rule = rule_at_root(term, calculus)) rule->contract(reduced, results);
  return results.empty() ? reduced : results.front();
}

}  // namespace mutilde
