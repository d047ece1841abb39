#include "scheme/induction/calls.hpp"

#include <algorithm>
#include <bit>

namespace mutilde::logic {
namespace {

bool is_selection(Expr term) {
  return term->is(Form::Variable) ||
         ((term->is(Form::Car) || term->is(Form::Cdr)) && is_selection(term->parts[0]));
}

bool may_steer(Expr test) {
  if (test->is(Form::Is)) return is_selection(test->parts[0]);
  return std::ranges::none_of(parts_within({test}), [](Expr part) {
    return part->is(Form::Call) || part->is(Form::Car) || part->is(Form::Cdr);
  });
}

class Matcher {
 public:
  Matcher(Table& table, Context* context, Exprs& values)
      : t_(table), context_(context), values_(values) {}

  // Sums come last, when as many of their variables as can be have values.
  bool matches(Expr pattern, Expr term) {
    return walk(pattern, term) && std::ranges::all_of(sums_, [&](const auto& pair) {
             return solve(pair.first, pair.second);
           });
  }

 private:
  bool walk(Expr pattern, Expr term) {
    spend(2);
    if (pattern->variables == 0) return pattern == term;
    if (pattern->is(Form::Variable)) {
      Expr& value = values_[pattern->index];
      return value == nullptr ? (value = term) != nullptr : value == term;
    }
    if (pattern->is(Form::Sum) || pattern->is(Form::Product) || pattern->is(Form::If)) {
      sums_.emplace_back(pattern, term);
      return true;
    }
    if (pattern->is(Form::Cons) && context_ != nullptr && context_->sort_of(term)->is_within(kPair))
      return walk(pattern->parts[0], context_->simplified(t_.car(term))) &&
             walk(pattern->parts[1], context_->simplified(t_.cdr(term)));
    return pattern->form == term->form && pattern->index == term->index &&
           std::ranges::equal(pattern->parts, term->parts,
                              [&](Expr a, Expr b) { return walk(a, b); });
  }

  bool solve(Expr pattern, Expr term) {
    Exprs known = values_;
    std::optional<std::pair<std::size_t, Integer>> open;
    for (const auto& [monomial, coefficient] : Polynomial::of(pattern).terms) {
      if (monomial->is(Form::Variable) && values_[monomial->index] == nullptr &&
          coefficient * coefficient == 1)
        open = {monomial->index, coefficient};
    }
    for (std::size_t at = 0; at < known.size(); ++at) {
      if (known[at] == nullptr)
        known[at] = open && open->first == at ? t_.numeral(0) : t_.variable(at);
    }
    Expr rest = t_.instance(pattern, known);
    if (context_ != nullptr && context_->is_safe(rest)) rest = context_->simplified(rest);
    if (open) values_[open->first] = t_.times(t_.minus(term, rest), t_.numeral(open->second));
    return open || rest == term;
  }

  Table& t_;
  Context* context_;
  Exprs& values_;
  std::vector<std::pair<Expr, Expr>> sums_;
};

}  // namespace

Exprs calls_within(const Exprs& wholes) {
  Exprs calls = parts_within(wholes);
  std::erase_if(calls, [](Expr part) { return !part->is(Form::Call); });
  return calls;
}

std::vector<Manner> manners_of(Theory& theory) {
  std::vector<Manner> manners(theory.functions.size());
  for (std::size_t at = 0; at < manners.size(); ++at) {
    const Function& function = theory.functions[at];
    Manner& manner = manners[at];
    manner.is_called = function.result->kinds != 0;
    if (function.is_outside || !manner.is_called) continue;
    std::uint64_t changing = 0;
    bool calls_itself = false;
    for (const Expr call : calls_within({function.body})) {
      calls_itself = calls_itself || call->index == at;
      for (std::size_t which = 0; call->index == at && which < call->parts.size(); ++which)
        changing |=
            call->parts[which] != theory.table.variable(which) ? std::uint64_t{1} << which : 0;
    }
    for (const Expr part : parts_within({function.body})) {
      const Expr test = part->is(Form::If) ? part->parts[0] : nullptr;
      if (test == nullptr || !may_steer(test) ||
          (calls_itself && (test->variables & changing) == 0))
        continue;
      manner.steering.push_back(test);
      manner.inspected |= test->variables;
      if (std::popcount(test->variables) > 1) manner.counters |= test->variables & changing;
    }
    manner.accumulators = changing & ~manner.inspected;
  }
  return manners;
}

// A counter that has not left its start would only move further from the shape of a hypothesis.
Expr awaited_by(Theory& theory, const Manner& manner, Expr call, Context& context) {
  Table& t = theory.table;
  const Function& function = theory.functions[call->index];
  if (function.is_outside) return t.no;
  bool recurs = false;
  for (Exprs pending{function.body}; !pending.empty(); spend(4)) {
    const Expr part = pending.back();
    pending.pop_back();
    recurs = recurs || (part->is(Form::Call) && part->index == call->index);
    const bool steers =
        part->is(Form::If) && std::ranges::count(manner.steering, part->parts[0]) > 0;
    if (!steers) {
      pending.insert(pending.end(), part->parts.begin(), part->parts.end());
      continue;
    }
    const Expr condition =
        t.choice(context.simplified(t.instance(part->parts[0], call->parts)), t.yes, t.no);
    if (!condition->is_value) return t.truth_of(condition->parts[0]);
    pending.push_back(part->parts[condition == t.yes ? 1 : 2]);
  }
  bool is_at_start = false;
  bool has_open_bound = false;
  for (std::size_t at = 0; at < call->parts.size(); ++at) {
    const bool is_known = call->parts[at]->is_value;
    is_at_start = is_at_start || (is_known && has_bit(manner.counters, at));
    has_open_bound = has_open_bound || (!is_known && has_bit(manner.inspected, at));
  }
  return recurs && is_at_start && has_open_bound ? t.no : t.yes;
}

bool match(Table& table, Context* context, Expr pattern, Expr term, Exprs& values) {
  return Matcher(table, context, values).matches(pattern, term);
}

}  // namespace mutilde::logic
