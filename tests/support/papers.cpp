#include "tests/support/papers.hpp"

#include <span>
#include <unordered_set>

#include "calculi/common_rules.hpp"
#include "calculi/parallel.hpp"

namespace mutilde {
namespace {

bool is_neutral(const Term& s) {
  return s->is_variable() ||
         (s->is(Kind::Apply) && is_neutral(s->function()) && is_cbv_normal(s->argument()));
}

bool is_q(const Term& q) {
  if (q->is(Kind::Lambda)) return is_cbv_normal(q->body());
  return q->is(Kind::Let) ? q->value()->is(Kind::Apply) && is_neutral(q->value()) && is_q(q->body())
                          : is_neutral(q);
}

// Reduces the parts, but for the applications on the way to the hole.
std::vector<Term> with_reduced_parts(const Term& term, const Calculus& calculus,
                                     std::span<const std::uint8_t> hole = {}) {
  const auto reduced = [&](unsigned position) {
    return hole.size() > 1 && hole[0] == position
               ? with_reduced_parts(term->child(position), calculus, hole.subspan(1))
               : parallel_reducts(term->child(position), calculus);
  };
  std::vector<Term> results;
  const std::vector<Term> seconds = reduced(1);
  for (const Term& first : reduced(0)) {
    for (const Term& second : seconds) results.push_back(rebuild(term, first, second));
  }
  return results;
}

}  // namespace

bool is_cbv_normal(const Term& term) {
  const Term& body = term->is(Kind::Mu) ? term->body() : term;
  return is_q(body->is(Kind::Command) ? body->term() : body);
}

bool is_moggi_normal(const Term& term) {
  if (term->is(Kind::Lambda)) return is_moggi_normal(term->body());
  if (term->is(Kind::Apply))
    return term->function()->is_variable() && term->argument()->is_value() &&
           is_moggi_normal(term->argument());
  if (term->is(Kind::Let))
    return term->value()->is(Kind::Apply) && is_moggi_normal(term->value()) &&
           is_moggi_normal(term->body());
  return term->is_variable();
}

bool in_viehoff_fragment(const Term& term) {
  bool inside = kLambdaMuTerms.holds(term) && !term->is(Kind::Apply);
  for_each_node(term, [&](const Term& part) {
    if ((part->is(Kind::Lambda) && part->body()->is(Kind::Apply)) ||
        (part->is(Kind::Apply) && part->argument()->is(Kind::Apply)))
      inside = false;
    return inside;
  });
  return inside;
}

std::vector<Term> parallel_reducts(const Term& term, const Calculus& calculus) {
  if (!term || !term->first) return {term};
  std::vector<Term> results;
  if (const std::optional<Path> hole = jump_in(term, calculus)) {
    for (const Term& reduced : hole->empty() ? parallel_reducts(term->term(), calculus)
                                             : with_reduced_parts(term->term(), calculus, *hole))
      results.push_back(instantiate(absorb(reduced, *hole), term->context()));
  }
  const Rule* rule = rule_at_root(term, calculus);
  for (const Term& reduced : with_reduced_parts(term, calculus)) {
    if (rule != nullptr) rule->contract(reduced, results);
    results.push_back(reduced);
  }
  std::unordered_set<Term> seen;
  std::erase_if(results, [&](const Term& result) { return !seen.insert(result).second; });
  return results;
}

}  // namespace mutilde
