#include "scheme/logic/context.hpp"

#include <algorithm>

#include "base/stack.hpp"
#include "scheme/logic/linear.hpp"

namespace mutilde::logic {

Context Context::with(Expr condition) const {
  spend(20 + 4 * (truths_.size() + bounds_.size()) + simplified_.size() + sorts_.size());
  Context inner = *this;
  inner.assume(condition);
  return inner;
}

void Context::assume(Expr condition, Exprs* kept) {
  Table& t = table();
  condition = t.choice(condition, t.yes, t.no);
  while (!is_absurd_) {
    // An equation may put any term for a test.
    condition = t.choice(simplified(condition), t.yes, t.no);
    is_absurd_ = condition == t.no;
    if (condition->is_value) return;
    const Expr test = condition->parts[0];
    const bool truth = condition->parts[2] == t.no;
    if (!truth && condition->parts[1] != t.no) {
      if (kept != nullptr) kept->push_back(condition);
      return;
    }
    if (kept != nullptr) kept->push_back(truth ? t.truth_of(test) : t.denial(t.truth_of(test)));
    learn(test, truth);
    condition = condition->parts[truth ? 1 : 2];
  }
}

void Context::learn(Expr test, bool truth) {
  const Expr first = test->parts[0];
  truths_[test] = truth;
  if (test->is(Form::Is)) {
    excluded_[first] |= truth ? ~test->index : test->index;
  } else if (test->is(Form::Equal)) {
    if (truth) learn_equation(first, test->parts[1]);
    if (!truth && test->parts[1] == table().no && sort_of(first)->is_within(kBoolean))
      equations_[first] = table().yes;
  } else if (const Polynomial number = Polynomial::of(first); test->is(Form::Negative)) {
    const Polynomial bound = truth ? number.times(-1).plus(-1) : number;
    if (is_natural(bound.times(-1)))
      learn_zero(bound);
    else
      add_bound(bound, bounds_, bounded_);
  } else if (truth) {
    learn_zero(number);
  } else {
    not_zero_.push_back(number);
  }
  simplified_ = {};
  sorts_ = {};
  // A number that is not 0, and lies on one side of it, is at least 1 away.
  for (std::size_t at = 0; at < not_zero_.size();) {
    const Polynomial number = not_zero_[at].times(is_natural(not_zero_[at]) ? 1 : -1);
    if (!is_natural(number)) {
      ++at;
      continue;
    }
    add_bound(number.plus(-1), bounds_, bounded_);
    not_zero_.erase(not_zero_.begin() + static_cast<std::ptrdiff_t>(std::exchange(at, 0)));
  }
  is_absurd_ = !test->is(Form::Equal) && !allows({});
}

// A variable gives way to a term, and otherwise the larger of two to the smaller.
void Context::learn_equation(Expr a, Expr b) {
  if (b->is(Form::Variable) && !a->is(Form::Variable) && !contains(a, b)) std::swap(a, b);
  if (!contains(b, a)) equations_[a] = b;
}

void Context::learn_zero(const Polynomial& number) {
  add_bound(number, bounds_, bounded_);
  add_bound(number.times(-1), bounds_, bounded_);
  for (const bool wants_variable : {true, false}) {
    for (auto term = number.terms.rbegin(); term != number.terms.rend(); ++term) {
      const auto& [unknown, coefficient] = *term;
      if (coefficient * coefficient != 1 || unknown->is(Form::Variable) != wants_variable) continue;
      const Expr rest = table().sum(Polynomial::of(unknown).plus(number, 0 - coefficient));
      if (contains(rest, unknown)) continue;
      equations_[unknown] = rest;
      return;
    }
  }
}

// With what is known of each of its unknowns by itself.
void Context::add_bound(const Polynomial& bound, std::vector<Polynomial>& bounds, Exprs& bounded) {
  if (stack_low()) return deeper([&] { add_bound(bound, bounds, bounded); });
  bounds.push_back(bound);
  for (const auto& [unknown, coefficient] : bound.terms) {
    if (std::ranges::count(bounded, unknown) > 0) continue;
    bounded.push_back(unknown);
    if (sort_of(unknown)->is_within(kNatural)) bounds.push_back(Polynomial::of(unknown));
    for (const Expr factor : unknown->is(Form::Product) ? unknown->parts : Exprs{unknown}) {
      if (!factor->is(Form::Floor) ||
          (factor != unknown && std::ranges::count(bounded, factor) > 0))
        continue;
      const Polynomial divisor = Polynomial::of(factor->parts[1]);
      bounded.push_back(factor);
      if (!is_positive(divisor)) continue;
      const Polynomial rest =
          Polynomial::of(table().minus(factor->parts[0], table().times(factor->parts[1], factor)));
      add_bound(rest, bounds, bounded);
      add_bound(divisor.plus(rest, -1).plus(-1), bounds, bounded);
    }
  }
}

// Only by the bounds as they stand, so that finding more of them comes to an end.
bool Context::is_positive(const Polynomial& number) const {
  if (number.terms.empty()) return number.constant > 0;
  std::vector<Polynomial> bounds = bounds_;
  bounds.push_back(number.times(-1));
  return are_impossible(std::move(bounds));
}

bool Context::allows(std::initializer_list<Polynomial> more) {
  spend(10 + 2 * bounds_.size());
  std::vector<Polynomial> bounds = bounds_;
  Exprs bounded = bounded_;
  for (const Polynomial& bound : more) add_bound(bound, bounds, bounded);
  return !are_impossible(std::move(bounds));
}

std::optional<bool> Context::truth_of(Expr test) {
  if (const auto known = truths_.find(test); known != truths_.end()) return known->second;
  const Expr first = test->parts[0];
  if (test->is(Form::Is)) {
    const Sort sort = sort_of(first);
    if (sort->is_within(test->index) || sort->is_within(~test->index))
      return sort->is_within(test->index);
  } else if (test->is(Form::Equal)) {
    if ((sort_of(first)->kinds & sort_of(test->parts[1])->kinds) == 0) return false;
  } else if (const Polynomial number = Polynomial::of(first); test->is(Form::Negative)) {
    if (is_natural(number) || !allows({number})) return !is_natural(number);
  } else if (!allows({number, number.times(-1)})) {
    return false;
  } else if (is_natural(number) && is_natural(number.times(-1))) {
    return true;
  }
  return std::nullopt;
}

// For what a test has become, whose operands are simplified.
Expr Context::decided(Expr condition) {
  if (stack_low()) return deeper([&] { return decided(condition); });
  if (!condition->is(Form::If)) return condition;
  Table& t = table();
  const Expr test = condition->parts[0];
  Expr plainer = t.truth_of(test);
  if (test->is(Form::Equal)) {
    const Expr a = test->parts[0];
    const Expr b = test->parts[1];
    if (sort_of(a)->is_within(kInteger) && sort_of(b)->is_within(kInteger))
      plainer = t.zero(t.minus(a, b));
    if (b == t.yes && sort_of(a)->is_within(kBoolean)) plainer = t.choice(a, t.yes, t.no);
  }
  if (plainer != t.truth_of(test))
    return decided(t.choice(plainer, condition->parts[1], condition->parts[2]));
  if (const std::optional<bool> truth = truth_of(test))
    return decided(condition->parts[*truth ? 1 : 2]);
  return t.choice(plainer, decided(condition->parts[1]), decided(condition->parts[2]));
}

// While a term is being simplified it stands for itself, so equations cannot lead in a circle.
Expr Context::simplified(Expr term) {
  if (term->is_value) return term;
  if (stack_low()) return deeper([&] { return simplified(term); });
  spend(4);
  if (const auto [known, is_new] =
          simplified_.try_emplace(term, term->form >= Form::Is ? table().truth_of(term) : term);
      !is_new)
    return known->second;
  Table& t = table();
  Exprs parts;
  for (const Expr part : term->parts) {
    parts.push_back(simplified(part));
    if (term->is(Form::If) && parts[0]->is_value)
      return simplified_[term] = simplified(term->parts[parts[0] == t.yes ? 1 : 2]);
  }
  Expr result = t.rebuilt(term, parts);
  if (term->form >= Form::Is) {
    result = decided(result);
    if (term->is(Form::Equal) && result->is(Form::If) && result->parts[0] != term)
      result = simplified(result);
  } else if (const auto equation = equations_.find(result); equation != equations_.end()) {
    result = simplified(equation->second);
  } else if (result->is(Form::Size)) {
    const Expr whole = result->parts[0];
    if (sort_of(whole)->is_within(~kPair))
      result = t.numeral(0);
    else if (sort_of(whole)->is_within(kPair) && whole->size < 40)
      result = simplified(t.plus(t.numeral(1), t.plus(t.size(t.car(whole)), t.size(t.cdr(whole)))));
  } else if (result != term && result->is(Form::Sum)) {
    result = simplified(result);
  } else if (!result->is(Form::If) && sort_of(result)->kinds == kNull) {
    result = t.null;
  }
  return simplified_[term] = result;
}

Sort Context::own_sort_of(Expr term) {
  Sorts& sorts = theory_->sorts;
  const auto is_not_negative = [&](Expr part) { return sort_of(part)->is_within(kNatural); };
  if (term->is(Form::Cons))
    return sorts.pair(finest_sort_of(term->parts[0]), finest_sort_of(term->parts[1]));
  if (term->is_value) return sorts.atoms(kind_of(term));
  if (term->is(Form::Variable))
    return term->index < variables_.size() ? variables_[term->index] : sorts.any;
  if (term->is(Form::Car)) return sort_of(term->parts[0])->car;
  if (term->is(Form::Cdr)) return sort_of(term->parts[0])->cdr;
  if (term->is(Form::Call)) return theory_->functions[term->index].result;
  if (term->is(Form::If)) {
    Sort all = sorts.none;
    for (const std::size_t branch : {1U, 2U}) {
      const Expr condition = table().truth_of(term->parts[0]);
      if (term->parts[branch]->is_value) {
        all = sorts.join(all, sort_of(term->parts[branch]));
      } else if (Context inner = with(branch == 1 ? condition : table().denial(condition));
                 !inner.is_absurd_) {
        all = sorts.join(all, inner.finest_sort_of(term->parts[branch]));
      }
    }
    return all;
  }
  const bool is_known =
      term->is(Form::Size) ||
      (std::ranges::all_of(term->parts, is_not_negative) &&
       std::ranges::none_of(term->numbers, [](const Integer& number) { return number < 0; }));
  return sorts.atoms(is_known ? kNatural : kInteger);
}

Sort Context::sort_of(Expr term) {
  if (stack_low()) return deeper([&] { return sort_of(term); });
  if (const auto known = sorts_.find(term); known != sorts_.end()) return known->second;
  Sort sort = own_sort_of(term);
  if (const auto narrowed = excluded_.find(term); narrowed != excluded_.end())
    sort = theory_->sorts.only(~narrowed->second, sort);
  return sorts_[term] = sort;
}

Sort Context::finest_sort_of(Expr term) {
  const Sort sort = sort_of(term);
  const bool may_be_finer =
      sort->is_within(kInteger) && !sort->is_within(kNatural) && !term->is_value;
  return may_be_finer && is_natural(Polynomial::of(term)) ? theory_->sorts.atoms(kNatural) : sort;
}

bool Context::fits(Expr term, Sort sort) {
  return is_absurd_ || theory_->sorts.is_subsort(finest_sort_of(term), sort) ||
         theory_->sorts.is_subsort(finest_sort_of(simplified(term)), sort);
}

bool Context::fit(const Exprs& terms, const std::vector<Sort>& sorts) {
  return std::ranges::equal(terms, sorts, [&](Expr term, Sort sort) { return fits(term, sort); });
}

bool Context::is_safe(Expr term) {
  if (is_absurd_ || term->is_value) return true;
  if (stack_low()) return deeper([&] { return is_safe(term); });
  spend(2);
  Table& t = table();
  const Exprs& parts = term->parts;
  if (term->is(Form::If)) {
    const Expr condition = t.truth_of(parts[0]);
    return is_safe(parts[0]) && (parts[1]->is_value || with(condition).is_safe(parts[1])) &&
           (parts[2]->is_value || with(t.denial(condition)).is_safe(parts[2]));
  }
  if (!std::ranges::all_of(parts, [&](Expr part) { return is_safe(part); })) return false;
  const auto are_all = [&](Kinds kinds) {
    return std::ranges::all_of(parts, [&](Expr part) {
      return sort_of(part)->is_within(kinds) || shows(t.is(kinds, part));
    });
  };
  switch (term->form) {
    case Form::Variable: return term->index < variables_.size();
    case Form::Car:
    case Form::Cdr: return are_all(kPair);
    case Form::Floor: return are_all(kInteger) && shows(t.denial(t.zero(parts[1])));
    case Form::Sum:
    case Form::Product:
    case Form::Zero:
    case Form::Negative: return are_all(kInteger);
    case Form::Call: {
      // One that no run reaches has no result, and has not been proved total.
      const Function& function = theory_->functions[term->index];
      return function.result->kinds != 0 && fit(parts, function.parameters);
    }
    case Form::Constant:
    case Form::Cons:
    case Form::Size:
    case Form::If:
    case Form::Is:
    case Form::Equal: break;
  }
  return true;
}

}  // namespace mutilde::logic
