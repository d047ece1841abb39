#include "scheme/induction/generalisation.hpp"

#include <algorithm>
#include <bit>

namespace mutilde::logic {
namespace {

bool is_part_of_input(Expr term) {
  return term->is(Form::Variable) ||
         ((term->is(Form::Car) || term->is(Form::Cdr)) && is_part_of_input(term->parts[0]));
}

struct Choices {
  bool repeated_calls;  ///< Whether each becomes a variable,
  bool starts;          ///< and so each constant at which a counter or an accumulator starts.
  bool strips;          ///< Whether two calls that must differ give way to their operands.
};

// The parts of the inputs always become variables.
class Abstraction {
 public:
  Abstraction(Theory& theory, const std::vector<Manner>& manners, Goal& goal,
              const std::vector<Name>& names, Choices choices)
      : theory_(theory), manners_(manners), goal_(goal), names_(names), choices_(choices) {
    for (const Expr condition : goal.conditions) {
      const Expr test = condition->parts[0];
      const bool is_plain = condition->parts[1]->is_value && condition->parts[2]->is_value;
      if (is_plain && test->is(Form::Is) && is_part_of_input(test->parts[0]) &&
          says_no_more_than_its_sort(test))
        continue;
      own_.push_back(is_plain && choices.strips && condition->parts[1] == t_.no
                         ? stripped(condition)
                         : condition);
    }
    for (const Expr condition : own_) count(condition);
    for (const Expr condition : own_) conditions.push_back(general(condition));
  }

  Exprs conditions;
  Conjecture made{};

 private:
  static bool says_no_more_than_its_sort(Expr test) {
    return (test->index & ~(kPair | kNull)) == 0;
  }

  Expr stripped(Expr condition) {
    const Expr test = condition->parts[0];
    Exprs sides = test->is(Form::Equal) ? test->parts : Exprs();
    if (test->is(Form::Zero) && test->parts[0]->is(Form::Sum)) sides = test->parts[0]->parts;
    if (sides.size() != 2 || !sides[0]->is(Form::Call) || !sides[1]->is(Form::Call) ||
        sides[0]->index != sides[1]->index)
      return condition;
    Expr same = t_.yes;
    for (std::size_t at = 0; at < sides[0]->parts.size(); ++at)
      same = t_.both(t_.equal(sides[0]->parts[at], sides[1]->parts[at]), same);
    return test->is(Form::Equal) || test->parts[0] == t_.minus(sides[1], sides[0]) ? t_.denial(same)
                                                                                   : condition;
  }

  void count(Expr term) {
    if (++counts_[term] > 1) return;
    for (const Expr part : term->parts) count(part);
  }

  Expr variable_for(Expr value, Name name, Sort sort) {
    made.values.push_back(value);
    made.lemma.names.push_back(name);
    made.lemma.sorts.push_back(sort);
    return t_.variable(made.values.size() - 1);
  }

  Expr general(Expr term) {
    if (term->is_value) return term;
    if (const auto known = done_.find(term); known != done_.end()) return known->second;
    const Expr result = general_anew(term);
    return done_[term] = result;
  }

  Expr general_anew(Expr term) {
    Context& context = goal_.context;
    if (is_part_of_input(term) && context.is_safe(term)) {
      const Sort sort = context.sort_of(term);
      if (sort->is_within(kPair) && term->size < 8) {
        const Expr car = general(context.simplified(t_.car(term)));
        return t_.cons(car, general(context.simplified(t_.cdr(term))));
      }
      const Name name = names_[static_cast<std::size_t>(std::countr_zero(term->variables))];
      return variable_for(term, term->is(Form::Car) ? Name("a") : name,
                          theory_.sorts.widened(sort, true));
    }
    if (term->is(Form::Call) && choices_.repeated_calls && counts_[term] > 1 &&
        context.is_safe(term))
      return variable_for(term, Name("r"), theory_.functions[term->index].result);
    Exprs parts;
    for (const Expr part : term->parts) parts.push_back(general(part));
    for (std::size_t at = 0; term->is(Form::Call) && choices_.starts && at < parts.size(); ++at) {
      const Manner& manner = manners_[term->index];
      if (!parts[at]->is_value || !has_bit(manner.accumulators | manner.counters, at)) continue;
      const Function& function = theory_.functions[term->index];
      Expr& start = starts_[{term->index, at, parts[at]}];
      if (start == nullptr)
        start = variable_for(parts[at], function.names[at], function.parameters[at]);
      parts[at] = start;
    }
    return t_.rebuilt(term, parts);
  }

  Theory& theory_;
  Table& t_ = theory_.table;
  const std::vector<Manner>& manners_;
  Goal& goal_;
  const std::vector<Name>& names_;
  Choices choices_;
  Exprs own_;
  std::unordered_map<Expr, std::size_t> counts_;
  std::unordered_map<Expr, Expr> done_;
  std::map<std::tuple<std::size_t, std::size_t, Expr>, Expr> starts_;
};

Expr not_all(Table& t, const Exprs& conditions) {
  Expr some_fails = t.no;
  for (auto condition = conditions.rbegin(); condition != conditions.rend(); ++condition)
    some_fails = t.choice(*condition, some_fails, t.yes);
  return some_fails;
}

// The orders between two variables that hold in the goal.
Exprs orders_in(Table& t, const Conjecture& conjecture, Context& context) {
  Exprs orders;
  const std::vector<Sort>& sorts = conjecture.lemma.sorts;
  for (std::size_t low = 0; low < sorts.size(); ++low) {
    for (std::size_t high = 0; high < sorts.size(); ++high) {
      if (conjecture.values[low]->is_value && conjecture.values[high]->is_value) continue;
      if (low != high && sorts[low]->is_within(kInteger) && sorts[high]->is_within(kInteger) &&
          context.shows(t.denial(t.less(conjecture.values[high], conjecture.values[low]))))
        orders.push_back(t.denial(t.less(t.variable(high), t.variable(low))));
    }
  }
  return orders;
}

// With only the variables that it has, in the order in which it has them.
Conjecture tidied(Table& t, const Conjecture& whole, Expr formula) {
  Conjecture tidy{};
  Exprs renaming(whole.values.size(), t.null);
  for (const Expr part : parts_within({formula})) {
    if (!part->is(Form::Variable)) continue;
    renaming[part->index] = t.variable(tidy.values.size());
    tidy.values.push_back(whole.values[part->index]);
    tidy.lemma.names.push_back(whole.lemma.names[part->index]);
    tidy.lemma.sorts.push_back(whole.lemma.sorts[part->index]);
  }
  tidy.lemma.sides = {t.instance(formula, renaming), t.yes};
  return tidy;
}

}  // namespace

std::vector<Conjecture> generalisations_of(Theory& theory, const std::vector<Manner>& manners,
                                           Samples& samples, Goal& goal,
                                           const std::vector<Name>& names) {
  Table& t = theory.table;
  std::vector<Conjecture> found;
  std::vector<Exprs> tried;
  for (const Choices choices : {Choices{true, true, true},
                                {true, true, false},
                                {true, false, true},
                                {true, false, false},
                                {false, true, false},
                                {false, false, true},
                                {false, false, false}}) {
    const Abstraction general(theory, manners, goal, names, choices);
    const std::vector<Sort>& sorts = general.made.lemma.sorts;
    if (std::ranges::count(tried, general.conditions) > 0) continue;
    Exprs conditions = tried.emplace_back(general.conditions);
    const auto passes = [&](const Exprs& all) {
      const Expr formula = not_all(t, all);
      return !samples.counterexample(formula, sorts) && Context(theory, sorts).is_safe(formula);
    };
    if (choices.starts)
      std::ranges::copy(orders_in(t, general.made, goal.context), std::back_inserter(conditions));
    const Goal simple(theory, sorts, conditions);
    conditions = simple.conditions;
    if (simple.context.is_absurd() || !passes(conditions)) continue;
    for (std::size_t at = conditions.size(); at-- > 0;) {
      Exprs fewer = conditions;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
      if (passes(fewer)) conditions = fewer;
    }
    found.push_back(tidied(t, general.made, not_all(t, conditions)));
  }
  return found;
}

}  // namespace mutilde::logic
