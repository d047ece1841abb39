#include "scheme/induction/samples.hpp"

#include <algorithm>

#include "base/stack.hpp"

namespace mutilde::logic {
namespace {

constexpr std::size_t kCallsPerValue = 1500;
constexpr std::uint32_t kLargestValue = 600;

}  // namespace

Samples::Samples(Theory& theory) : theory_(theory) {
  Exprs all;
  for (const Function& claim : theory.claims)
    all.insert(all.end(), claim.sides.begin(), claim.sides.end());
  for (const Function& function : theory.functions) {
    if (!function.is_outside) all.push_back(function.body);
  }
  for (const Expr part : parts_within(all)) {
    if (part->is(Form::Constant)) constants_.push_back(part);
    if (!part->is(Form::Sum) || part->numbers.back().bits() < 3) continue;
    for (const int offset : {-1, 0, 1}) {
      constants_.push_back(theory.table.numeral(part->numbers.back() + offset));
      constants_.push_back(theory.table.numeral(offset - part->numbers.back()));
    }
  }
}

Expr Samples::draw(Sort sort, std::size_t reach, Random& random, std::size_t depth) {
  Table& t = theory_.table;
  const Kinds atoms = sort->kinds & ~kPair;
  const std::size_t chance = (sort->car->kinds & kPair) != 0 ? 3 * depth + 2 : depth + 1;
  if ((sort->kinds & kPair) != 0 && depth < 30 &&
      (atoms == 0 || random.below(reach + chance) >= chance - 1 + reach / 8)) {
    const Expr car =
        draw(sort->car, reach, random, (sort->car->kinds & kPair) != 0 ? depth + 1 : 0);
    return t.cons(car, draw(sort->cdr, reach, random, depth + 1));
  }
  if (!constants_.empty() && random.percent(10)) {
    if (const Expr own = random.pick(constants_); (kind_of(own) & atoms) != 0) return own;
  }
  const auto number = static_cast<std::int64_t>(random.below(2 + reach));
  Exprs choices;
  if ((atoms & kNatural) != 0) choices.assign(3, t.numeral(number));
  if ((atoms & kNegative) != 0) choices.push_back(t.numeral(-1 - number / 2));
  if ((atoms & kBoolean) != 0) choices.push_back(number % 2 == 0 ? t.yes : t.no);
  if ((atoms & (kSymbol | kOpaque)) != 0)
    choices.push_back(t.datum(scheme::symbol(number % 2 == 0 ? "a" : "b")));
  if ((atoms & kCharacter) != 0)
    choices.push_back(
        t.datum(scheme::constant(scheme::Type::Character, number % 2 == 0 ? "a" : "b")));
  if ((atoms & kNull) != 0 || choices.empty()) choices.push_back(t.null);
  return random.pick(choices);
}

std::span<const Exprs> Samples::inputs(const std::vector<Sort>& sorts, std::size_t count) {
  std::deque<std::vector<Exprs>>& known = inputs_[sorts];
  if (known.empty() || known.back().size() < count) {
    Random random(1);
    std::vector<Exprs>& all = known.emplace_back(count);
    for (std::size_t at = 0; at < count; ++at) {
      for (const Sort sort : sorts)
        all[at].push_back(draw(sort, 1 + at % 4 + (at % 3 == 0 ? at / 100 : 0), random));
    }
  }
  return std::span(known.back()).first(count);
}

// A function of the outside gives what its operands happen to draw.
Expr Samples::call(Expr term) {
  if (const auto known = calls_.find(term); known != calls_.end()) return known->second;
  if (calls_left_ == 0) return nullptr;
  --calls_left_;
  const Function& function = theory_.functions[term->index];
  Random random(term->hash);
  const Expr result =
      function.is_outside ? draw(function.result, 3, random) : evaluate(function.body, term->parts);
  if (result != nullptr) calls_[term] = result;
  return result;
}

Expr Samples::evaluate(Expr term, const Exprs& input) {
  if (term->is_value) return term;
  if (term->is(Form::Variable)) return input[term->index];
  if (stack_low()) return deeper([&] { return evaluate(term, input); });
  spend(3);
  Exprs parts;
  for (const Expr part : term->parts) {
    if (parts.emplace_back(evaluate(part, input)) == nullptr) return nullptr;
    if (term->is(Form::If))
      return evaluate(term->parts[parts[0] == theory_.table.yes ? 1 : 2], input);
  }
  const Expr made = theory_.table.rebuilt(term, parts);
  if (term->is(Form::Call)) return call(made);
  return made->is_value && made->size < kLargestValue &&
                 (!made->is_numeral() || made->numbers[0].bits() < 200)
             ? made
             : nullptr;
}

Expr Samples::value(Expr term, const Exprs& input) {
  calls_left_ = kCallsPerValue;
  return evaluate(term, input);
}

// It stops early if runs take long.
std::optional<Exprs> Samples::counterexample(Expr condition, const std::vector<Sort>& sorts,
                                             std::size_t count) {
  std::size_t failures = 0;
  for (const Exprs& input : inputs(sorts, count)) {
    const Expr result = value(condition, input);
    if (result == theory_.table.no) return input;
    if (result == nullptr && ++failures > 10) break;
  }
  return std::nullopt;
}

}  // namespace mutilde::logic
