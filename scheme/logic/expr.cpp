#include "scheme/logic/expr.hpp"

#include <algorithm>

#include "base/stack.hpp"

namespace mutilde::logic {
namespace {

using scheme::Type;

constexpr std::uint32_t kLargestExpr = 4000;

std::uint64_t stirred(std::uint64_t hash, std::uint64_t more) {
  hash = (hash ^ more) * 0x9E3779B97F4A7C15U;
  return hash ^ (hash >> 29U);
}

Integer rounded_down(const Integer& a, const Integer& b) {
  return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
}

Exprs factors_of(Expr monomial) {
  return monomial->is(Form::Product) ? monomial->parts : Exprs{monomial};
}

}  // namespace

Exprs parts_within(const Exprs& wholes) {
  Exprs found;
  std::unordered_set<Expr> met;
  for (Exprs pending(wholes.rbegin(), wholes.rend()); !pending.empty(); spend(2)) {
    const Expr next = pending.back();
    pending.pop_back();
    if (!met.insert(next).second) continue;
    found.push_back(next);
    pending.insert(pending.end(), next->parts.rbegin(), next->parts.rend());
  }
  return found;
}

bool contains(Expr whole, Expr part) {
  if (stack_low()) return deeper([&] { return contains(whole, part); });
  return whole == part ||
         (whole->size > part->size &&
          std::ranges::any_of(whole->parts, [&](Expr inner) { return contains(inner, part); }));
}

Kinds kind_of(Expr value) {
  if (value->is(Form::Cons)) return kPair;
  if (value->is_numeral()) return value->numbers[0] < 0 ? kNegative : kNatural;
  const Type type = scheme::type_of(*value->constant);
  if (type == Type::Symbol || type == Type::Character)
    return type == Type::Symbol ? kSymbol : kCharacter;
  return type == Type::Null ? kNull : kBoolean;
}

Polynomial Polynomial::of(Expr number) {
  if (!number->is(Form::Sum)) return {{{number, 1}}};
  Polynomial made{{}, number->numbers.back()};
  for (std::size_t at = 0; at < number->parts.size(); ++at)
    made.terms.emplace_back(number->parts[at], number->numbers[at]);
  return made;
}

Polynomial Polynomial::plus(const Polynomial& other, const Integer& times) const {
  spend(2 + terms.size() + other.terms.size());
  Polynomial total{terms, constant + other.constant * times};
  for (const auto& [monomial, coefficient] : other.terms) {
    const auto like = std::ranges::find(total.terms, monomial, &std::pair<Expr, Integer>::first);
    if (like != total.terms.end())
      like->second = like->second + coefficient * times;
    else
      total.terms.emplace(std::ranges::upper_bound(total.terms, monomial, comes_before,
                                                   &std::pair<Expr, Integer>::first),
                          monomial, coefficient * times);
  }
  std::erase_if(total.terms, [](const auto& term) { return term.second == 0; });
  return total;
}

Integer Polynomial::common_factor() const {
  Integer factor = 0;
  for (const auto& term : terms) factor = gcd(factor, term.second);
  return factor;
}

Polynomial Polynomial::over(const Integer& factor) const {
  Polynomial part{terms, rounded_down(constant, factor)};
  for (auto& term : part.terms) term.second = term.second / factor;
  return part;
}

bool Table::Alike::operator()(Expr a, Expr b) const {
  return std::tie(a->form, a->index, a->parts, a->numbers, a->constant) ==
         std::tie(b->form, b->index, b->parts, b->numbers, b->constant);
}

Expr Table::made(Node node) {
  spend(6 + node.parts.size());
  node.hash = stirred(static_cast<std::uint64_t>(node.form) + 1, node.index);
  node.is_value = node.is(Form::Constant) || node.is(Form::Cons) || node.is_numeral();
  for (const Expr part : node.parts) {
    node.hash = stirred(node.hash, part->hash);
    node.size += part->size;
    node.variables |= part->variables;
    node.is_value = node.is_value && part->is_value;
  }
  for (const Integer& number : node.numbers)
    node.hash = stirred(node.hash, static_cast<std::uint64_t>(*(number % 1'000'000'007).small()));
  if (node.constant) {
    for (const char letter : node.constant->name.text())
      node.hash = stirred(node.hash, static_cast<unsigned char>(letter));
  }
  if (const auto known = known_.find(&node); known != known_.end()) return *known;
  if (node.size > kLargestExpr) throw Beyond{"a term grows too large"};
  spend(10);
  return *known_.insert(&nodes_.emplace_back(std::move(node))).first;
}

Expr Table::datum(const Term& value) {
  if (value->size > kLargestExpr) throw Beyond{"a constant is too large"};
  if (stack_low()) return deeper([&] { return datum(value); });
  if (value->is(Kind::Cons)) return cons(datum(value->car()), datum(value->cdr()));
  const Type type = scheme::type_of(*value);
  if (type == Type::Integer) return numeral(scheme::atom_of(*value).number);
  if (type == Type::Unspecified || !is_among(type, scheme::kPlainTypes))
    throw Beyond{"a value is no plain datum"};
  return made(
      {.form = Form::Constant, .index = static_cast<std::uint32_t>(type), .constant = value});
}

Expr Table::variable(std::size_t index) {
  if (index >= kMostVariables) throw Beyond{"there are too many variables"};
  return made({.form = Form::Variable,
               .index = static_cast<std::uint32_t>(index),
               .variables = std::uint64_t{1} << index});
}

Expr Table::cons(Expr head, Expr tail) {
  if (head->is(Form::Car) && tail->is(Form::Cdr) && head->parts == tail->parts)
    return head->parts[0];
  return made({Form::Cons, 0, {head, tail}});
}

Expr Table::size(Expr value) {
  if (stack_low()) return deeper([&] { return size(value); });
  if (value->is(Form::Cons))
    return plus(numeral(1), plus(size(value->parts[0]), size(value->parts[1])));
  return value->is_value ? numeral(0) : made({Form::Size, 0, {value}});
}

Expr Table::sum(const Polynomial& polynomial) {
  if (polynomial.terms.size() == 1 && polynomial.terms[0].second == 1 && polynomial.constant == 0)
    return polynomial.terms[0].first;
  Node node{Form::Sum};
  for (const auto& [monomial, coefficient] : polynomial.terms) {
    node.parts.push_back(monomial);
    node.numbers.push_back(coefficient);
  }
  node.numbers.push_back(polynomial.constant);
  return made(std::move(node));
}

Expr Table::times(Expr a, Expr b) {
  const Polynomial left = Polynomial::of(a);
  const Polynomial right = Polynomial::of(b);
  if (left.terms.size() * right.terms.size() > kLargestExpr)
    throw Beyond{"a product grows too large"};
  Polynomial total = right.times(left.constant).plus({left.terms}, right.constant);
  for (const auto& [one, coefficient] : left.terms) {
    for (const auto& [other, factor] : right.terms) {
      Exprs factors = factors_of(one);
      std::ranges::copy(factors_of(other), std::back_inserter(factors));
      std::ranges::stable_sort(factors, comes_before);
      total = total.plus({{{made({Form::Product, 0, factors}), coefficient}}}, factor);
    }
  }
  return sum(total);
}

// The multiples of a constant divisor are taken out.
Expr Table::floor(Expr dividend, Expr divisor) {
  if (!divisor->is_numeral() || divisor->numbers[0] == 0)
    return made({Form::Floor, 0, {dividend, divisor}});
  const Integer& by = divisor->numbers[0];
  const Polynomial all = Polynomial::of(dividend);
  if (by < 0) return floor(sum(all.times(-1)), numeral(0 - by));
  Polynomial whole{{}, rounded_down(all.constant, by)};
  for (const auto& [monomial, coefficient] : all.terms)
    whole = whole.plus({{{monomial, rounded_down(coefficient, by)}}});
  const Expr rest = sum(all.plus(whole, 0 - by));
  return rest->is_numeral() ? sum(whole)
                            : plus(sum(whole), made({Form::Floor, 0, {rest, divisor}}));
}

Expr Table::choice(Expr condition, Expr consequent, Expr alternative) {
  if (stack_low()) return deeper([&] { return choice(condition, consequent, alternative); });
  if (condition == no || consequent == alternative) return alternative;
  if (condition->is_value || condition->is(Form::Cons) || condition->is(Form::Sum))
    return consequent;
  if (!condition->is(Form::If))
    return made({Form::If, 0, {made({Form::Equal, 0, {condition, no}}), alternative, consequent}});
  const Expr first = choice(condition->parts[1], consequent, alternative);
  const Expr second = choice(condition->parts[2], consequent, alternative);
  return first == second ? first : made({Form::If, 0, {condition->parts[0], first, second}});
}

Expr Table::is(Kinds kinds, Expr value) {
  if (value->is_value || value->is(Form::Cons)) return (kind_of(value) & kinds) != 0 ? yes : no;
  return truth_of(made({Form::Is, kinds, {value}}));
}

Expr Table::equal(Expr a, Expr b) {
  if (stack_low()) return deeper([&] { return equal(a, b); });
  if (a == b || (a->is_value && b->is_value)) return a == b ? yes : no;
  const auto is_built = [](Expr one) { return one->is_value || one->is(Form::Cons); };
  if (is_built(a) != is_built(b) ? is_built(a) : comes_before(a, b)) std::swap(a, b);
  if (a->is(Form::If) && b->is(Form::Constant))
    return choice(truth_of(a->parts[0]), equal(a->parts[1], b), equal(a->parts[2], b));
  if (b == null) return is(kNull, a);
  if (b->is(Form::Cons) || a->is(Form::Cons)) {
    if (!b->is(Form::Cons) || (a->is_value && !a->is(Form::Cons))) return no;
    return both(is(kPair, a), both(equal(car(a), car(b)), equal(cdr(a), cdr(b))));
  }
  return truth_of(made({Form::Equal, 0, {a, b}}));
}

// A test is in lowest terms, and its last coefficient is positive.
Expr Table::zero(Expr number) {
  const Polynomial all = Polynomial::of(number);
  if (all.terms.empty()) return all.constant == 0 ? yes : no;
  const Integer factor = all.common_factor();
  if (all.constant % factor != 0) return no;
  return truth_of(
      made({Form::Zero, 0, {sum(all.over(all.terms.back().second < 0 ? 0 - factor : factor))}}));
}

Expr Table::negative(Expr number) {
  const Polynomial all = Polynomial::of(number);
  if (all.terms.empty()) return all.constant < 0 ? yes : no;
  if (all.terms.back().second < 0) return denial(negative(sum(all.times(-1).plus(-1))));
  return truth_of(made({Form::Negative, 0, {sum(all.over(all.common_factor()))}}));
}

Expr Table::rebuilt(Expr node, const Exprs& parts) {
  switch (node->form) {
    case Form::Constant:
    case Form::Variable: break;
    case Form::Cons: return cons(parts[0], parts[1]);
    case Form::Car: return car(parts[0]);
    case Form::Cdr: return cdr(parts[0]);
    case Form::Size: return size(parts[0]);
    case Form::Sum: {
      if (parts == node->parts) break;
      Polynomial total{{}, node->numbers.back()};
      for (std::size_t at = 0; at < parts.size(); ++at)
        total = total.plus(Polynomial::of(parts[at]), node->numbers[at]);
      return sum(total);
    }
    case Form::Product: {
      Expr product = parts[0];
      for (const Expr factor : std::span(parts).subspan(1)) product = times(product, factor);
      return product;
    }
    case Form::Floor: return floor(parts[0], parts[1]);
    case Form::Call: return parts == node->parts ? node : call(node->index, parts);
    case Form::If: return choice(parts[0], parts[1], parts[2]);
    case Form::Is: return is(node->index, parts[0]);
    case Form::Equal: return equal(parts[0], parts[1]);
    case Form::Zero: return zero(parts[0]);
    case Form::Negative: return negative(parts[0]);
  }
  return node;
}

Expr Table::replace(Expr whole, std::unordered_map<Expr, Expr>& done) {
  if (stack_low()) return deeper([&] { return replace(whole, done); });
  if (const auto known = done.find(whole); known != done.end()) return known->second;
  if (whole->is_value) return whole;
  Exprs parts;
  for (const Expr part : whole->parts) parts.push_back(replace(part, done));
  return done[whole] = rebuilt(whole, parts);
}

Expr Table::replaced(Expr whole, std::unordered_map<Expr, Expr> changes) {
  return replace(whole, changes);
}

Expr Table::instance(Expr whole, const Exprs& values) {
  std::unordered_map<Expr, Expr> changes;
  for (std::size_t at = 0; at < values.size(); ++at) changes[variable(at)] = values[at];
  return replace(whole, changes);
}

}  // namespace mutilde::logic
