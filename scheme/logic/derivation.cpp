#include "scheme/logic/derivation.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace mutilde::logic {

// Each condition is simplified by those that are smaller; and again, if that has changed their
// order.
Goal::Goal(Theory& theory, const std::vector<Sort>& sorts, Exprs all)
    : conditions(std::move(all)), context(theory, sorts) {
  std::ranges::stable_sort(conditions, comes_before);
  for (std::size_t round = 0;; ++round) {
    for (const Expr condition : std::exchange(conditions, {}))
      context.assume(condition, &conditions);
    if (context.is_absurd() || std::ranges::is_sorted(conditions, comes_before) || round == 3)
      return;
    std::ranges::stable_sort(conditions, comes_before);
    context = {theory, sorts};
  }
}

std::optional<Goal> Rules::start() const {
  Context context(theory_, lemma_.sorts);
  const auto [left, right] = lemma_.sides;
  if (!context.is_safe(left) || !context.is_safe(right)) return std::nullopt;
  if (lemma_.measure != nullptr &&
      !(context.is_safe(lemma_.measure) && context.sort_of(lemma_.measure)->is_within(kInteger)))
    return std::nullopt;
  return Goal(theory_, lemma_.sorts, {theory_.table.denial(theory_.table.equal(left, right))});
}

bool Rules::may_use(Goal& goal, const Step& step) const {
  Table& t = theory_.table;
  Context& context = goal.context;
  if (step.lemma == kItself ? lemma_.measure == nullptr : step.lemma >= proved_.size())
    return false;
  if (!std::ranges::all_of(step.terms, [&](Expr term) { return context.is_safe(term); }) ||
      !context.fit(step.terms, step.lemma == kItself ? lemma_.sorts : proved_[step.lemma].sorts))
    return false;
  return step.lemma != kItself ||
         (context.shows(t.less(t.instance(lemma_.measure, step.terms), lemma_.measure)) &&
          context.shows(t.denial(t.negative(lemma_.measure))));
}

std::optional<std::vector<Goal>> Rules::apply(Goal& goal, const Step& step) const {
  Table& t = theory_.table;
  const auto with = [&](Expr condition) {
    Exprs all = goal.conditions;
    all.push_back(condition);
    return Goal(theory_, lemma_.sorts, std::move(all));
  };
  const auto replacing = [&](Expr old, Expr term) {
    Exprs all = goal.conditions;
    for (Expr& condition : all) condition = t.replaced(condition, {{old, term}});
    return std::vector{Goal(theory_, lemma_.sorts, std::move(all))};
  };
  if (step.rule == Step::Rule::Cases || step.rule == Step::Rule::Unfold) {
    if (step.terms.size() != 1 || !goal.context.is_safe(step.terms[0])) return std::nullopt;
    const Expr term = step.terms[0];
    if (step.rule == Step::Rule::Cases) return std::vector{with(term), with(t.denial(term))};
    if (!term->is(Form::Call) || theory_.functions[term->index].is_outside) return std::nullopt;
    return replacing(term, t.instance(theory_.functions[term->index].body, term->parts));
  }
  if (!may_use(goal, step)) return std::nullopt;
  const std::array<Expr, 2>& sides = (step.lemma == kItself ? lemma_ : proved_[step.lemma]).sides;
  const Expr left = t.instance(sides[0], step.terms);
  const Expr right = t.instance(sides[1], step.terms);
  if (step.rule == Step::Rule::Assume) return std::vector{with(t.equal(left, right))};
  return replacing(left, right);
}

std::optional<std::string> fault_in(Theory& theory, const std::vector<Lemma>& lemmas) {
  std::vector<Lemma> proved;
  for (const Lemma& lemma : lemmas) {
    const std::string which = format("the {} lemma", ordinal(proved.size() + 1));
    const Rules rules(theory, proved, lemma);
    std::optional<Goal> first = rules.start();
    if (!first) return which + " has a term that may go wrong";
    auto step = lemma.steps.begin();
    for (std::vector<Goal> open{std::move(*first)}; !open.empty();) {
      Goal goal = std::move(open.back());
      open.pop_back();
      if (goal.context.is_absurd()) continue;
      if (step == lemma.steps.end()) return which + " leaves a goal open";
      std::optional<std::vector<Goal>> premises = rules.apply(goal, *step++);
      if (!premises)
        return format("the {} step of {} does not apply",
                      ordinal(static_cast<std::size_t>(step - lemma.steps.begin())), which);
      std::move(premises->rbegin(), premises->rend(), std::back_inserter(open));
    }
    if (step != lemma.steps.end()) return which + " is proved before its last step";
    proved.push_back(lemma);
  }
  const Function& claim = theory.claims.back();
  const auto is_within = [&](Sort own, Sort stated) {
    return theory.sorts.is_subsort(own, stated);
  };
  if (lemmas.empty() || lemmas.back().sides != claim.sides ||
      !std::ranges::equal(claim.parameters, lemmas.back().sorts, is_within))
    return "the last lemma is not the claim";
  return std::nullopt;
}

}  // namespace mutilde::logic
