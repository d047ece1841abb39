#include "scheme/induction/synthesis.hpp"

#include <algorithm>

namespace mutilde::logic {
namespace {

constexpr std::size_t kInputs = 40;
constexpr std::size_t kLargestCost = 5;
constexpr std::size_t kMostTerms = 900;

class Shape {
 public:
  /// Inside, `keeps` is whether constants stay and equal operands share a variable.
  Shape(Theory& theory, bool keeps_outer, bool keeps_inner)
      : theory_(theory), keeps_{keeps_outer, keeps_inner} {}

  Lemma of(Expr call, std::optional<std::size_t> nested) {
    lemma_.sides[0] = general(call, nested, 0);
    return lemma_;
  }

 private:
  Expr general(Expr call, std::optional<std::size_t> nested, std::size_t depth) {
    const Function& function = theory_.functions[call->index];
    Exprs operands;
    for (std::size_t at = 0; at < call->parts.size(); ++at) {
      const Expr operand = call->parts[at];
      if (at == nested) {
        operands.push_back(general(operand, std::nullopt, 1));
      } else if (keeps_[depth] && operand->is_value) {
        operands.push_back(operand);
      } else {
        Expr& variable = variables_[operand];
        if (variable == nullptr || !keeps_[1]) {
          variable = theory_.table.variable(lemma_.sorts.size());
          lemma_.names.push_back(function.is_outside ? Name("x") : function.names[at]);
          lemma_.sorts.push_back(function.parameters[at]);
        }
        operands.push_back(variable);
      }
    }
    return theory_.table.call(call->index, operands);
  }

  Theory& theory_;
  std::array<bool, 2> keeps_;
  Lemma lemma_{};
  std::unordered_map<Expr, Expr> variables_;
};

// Terms by rising cost, of which only the first with each list of values is kept.
class Pool {
 public:
  Pool(Theory& theory, Samples& samples, const Lemma& shape, const std::vector<std::size_t>& usable)
      : theory_(theory),
        samples_(samples),
        shape_(shape),
        usable_(usable),
        context_(theory, shape.sorts) {
    for (const Exprs& input : samples.inputs(shape.sorts, kInputs)) {
      if (const Expr value = samples.value(shape.sides[0], input)) {
        inputs_.push_back(input);
        wanted_.push_back(value);
      }
    }
  }

  Expr search() {
    if (inputs_.size() < kInputs / 2) return nullptr;
    for (std::size_t at = 0; at < shape_.sorts.size(); ++at) add(t_.variable(at), 1);
    for (const Expr constant : {t_.numeral(0), t_.numeral(1), t_.null, t_.yes, t_.no})
      add(constant, 1);
    for (std::size_t cost = 2; cost <= kLargestCost && found_ == nullptr; ++cost) {
      for (const std::size_t function : usable_) {
        Exprs operands;
        add_calls(function, operands, cost - 1, cost);
      }
      add_operations(cost);
      if (cost >= 3) combine();
    }
    return found_;
  }

 private:
  struct Entry {
    Expr term;
    Sort sort;
    std::size_t cost;
    Exprs values;
    [[nodiscard]] bool is(Kinds kinds) const { return sort->is_within(kinds); }
  };

  void add(Expr term, std::size_t cost) {
    if (found_ != nullptr || entries_.size() >= kMostTerms || !tried_.insert(term).second) return;
    for (const Expr call : calls_within({term})) {
      Exprs values(shape_.sorts.size());
      if (match(t_, nullptr, shape_.sides[0], call, values)) return;
    }
    Entry entry{term, nullptr, cost, {}};
    for (const Exprs& input : inputs_) {
      if (entry.values.emplace_back(samples_.value(term, input)) == nullptr) return;
    }
    if (entry.values == wanted_) offer(term);
    if (!by_values_.emplace(entry.values, term).second) return;
    entry.sort = context_.finest_sort_of(term);
    entries_.push_back(std::move(entry));
  }

  void offer(Expr term) {
    if (found_ == nullptr &&
        !samples_.counterexample(t_.equal(shape_.sides[0], term), shape_.sorts))
      found_ = term;
  }

  void add_calls(std::size_t function, Exprs& operands, std::size_t left, std::size_t cost) {
    const std::vector<Sort>& sorts = theory_.functions[function].parameters;
    if (operands.size() == sorts.size()) {
      if (left == 0) add(t_.call(function, operands), cost);
      return;
    }
    for (std::size_t at = 0; at < entries_.size() && entries_[at].cost <= left; ++at, spend(2)) {
      if (!theory_.sorts.is_subsort(entries_[at].sort, sorts[operands.size()])) continue;
      operands.push_back(entries_[at].term);
      add_calls(function, operands, left - entries_[at].cost, cost);
      operands.pop_back();
    }
  }

  void add_operations(std::size_t cost) {
    const Sort result = theory_.functions[shape_.sides[0]->index].result;
    for (std::size_t first = 0; first < entries_.size() && entries_[first].cost < cost; ++first) {
      const Entry& a = entries_[first];
      if (a.cost + 1 == cost && a.is(kInteger) && !a.term->is_value && usable_.empty()) {
        const Expr half = t_.floor(a.term, t_.numeral(2));
        add(half, cost);
        add(t_.zero(t_.plus(a.term, half, -2)), cost);
      }
      for (std::size_t second = 0;
           second < entries_.size() && entries_[second].cost + a.cost < cost; ++second, spend(1)) {
        const Entry& b = entries_[second];
        if (a.cost + b.cost + 1 != cost) continue;
        if ((result->kinds & kPair) != 0 &&
            theory_.sorts.is_subsort(theory_.sorts.pair(a.sort, b.sort), result))
          add(t_.cons(a.term, b.term), cost);
        if (!a.is(kInteger) || !b.is(kInteger)) continue;
        add(t_.plus(a.term, b.term), cost);
        add(t_.less(a.term, b.term), cost);
        add(t_.zero(t_.minus(a.term, b.term)), cost);
        if (!result->is_within(kInteger)) continue;
        add(t_.minus(a.term, b.term), cost);
        add(t_.times(a.term, b.term), cost);
      }
    }
  }

  // A sum of two terms, or a choice between two.
  void combine() {
    const bool is_number = std::ranges::all_of(wanted_, &Node::is_numeral);
    for (const Entry& entry : entries_) {
      if (found_ != nullptr || !is_number || !entry.is(kInteger)) continue;
      Exprs rest;
      for (std::size_t at = 0; at < wanted_.size(); ++at)
        rest.push_back(t_.minus(wanted_[at], entry.values[at]));
      if (const auto other = by_values_.find(rest); other != by_values_.end())
        offer(t_.plus(entry.term, other->second));
    }
    for (const Entry& test : entries_) {
      if (found_ != nullptr || !test.is(kBoolean) || test.term->is_value || test.cost > 4) continue;
      const Expr consequent = first_where(test, t_.yes);
      const Expr alternative = consequent != nullptr ? first_where(test, t_.no) : nullptr;
      if (alternative != nullptr) offer(t_.choice(test.term, consequent, alternative));
    }
  }

  Expr first_where(const Entry& test, Expr truth) {
    spend(entries_.size());
    for (const Entry& entry : entries_) {
      std::size_t at = 0;
      while (at < wanted_.size() && (test.values[at] != truth || entry.values[at] == wanted_[at]))
        ++at;
      if (at == wanted_.size()) return entry.term;
    }
    return nullptr;
  }

  Theory& theory_;
  Table& t_ = theory_.table;
  Samples& samples_;
  const Lemma& shape_;
  const std::vector<std::size_t>& usable_;
  Context context_;
  std::vector<Exprs> inputs_;
  Exprs wanted_;
  std::deque<Entry> entries_;
  std::unordered_set<Expr> tried_;
  std::map<Exprs, Expr> by_values_;
  Expr found_ = nullptr;
};

}  // namespace

std::vector<Lemma> shapes_of(Theory& theory, const std::vector<Manner>& manners, Expr call) {
  std::vector<Lemma> shapes;
  const auto add = [&](bool keeps_outer, bool keeps_inner, std::optional<std::size_t> nested) {
    Lemma shape = Shape(theory, keeps_outer, keeps_inner).of(call, nested);
    if (std::ranges::count(shapes, shape.sides, &Lemma::sides) == 0 &&
        Context(theory, shape.sorts).is_safe(shape.sides[0]))
      shapes.push_back(std::move(shape));
  };
  if (theory.functions[call->index].is_outside) return shapes;
  add(false, false, std::nullopt);
  add(true, false, std::nullopt);
  for (std::size_t at = 0; at < call->parts.size(); ++at) {
    const Expr operand = call->parts[at];
    if (!has_bit(manners[call->index].inspected, at) || !operand->is(Form::Call) ||
        theory.functions[operand->index].is_outside)
      continue;
    add(false, false, at);
    add(true, false, at);
    add(true, true, at);
  }
  return shapes;
}

Expr synthesised(Theory& theory, Samples& samples, const Lemma& shape,
                 const std::vector<std::size_t>& usable) {
  return Pool(theory, samples, shape, usable).search();
}

Expr linear_form(Theory& theory, const Manner& manner, const Lemma& shape) {
  Table& t = theory.table;
  const Expr call = shape.sides[0];
  Exprs zeros = call->parts;
  for (std::size_t at = 0; at < zeros.size(); ++at) {
    if (has_bit(manner.accumulators, at) && shape.sorts[at]->is_within(kInteger))
      zeros[at] = t.numeral(0);
  }
  if (zeros == call->parts || !theory.functions[call->index].result->is_within(kInteger))
    return nullptr;
  const Expr origin = t.call(call->index, zeros);
  Expr total = origin;
  for (std::size_t at = 0; at < zeros.size(); ++at) {
    if (zeros[at] == call->parts[at]) continue;
    Exprs unit = zeros;
    unit[at] = t.numeral(1);
    total = t.plus(total, t.times(call->parts[at], t.minus(t.call(call->index, unit), origin)));
  }
  return total;
}

}  // namespace mutilde::logic
