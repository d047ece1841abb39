#include "scheme/search/examples.hpp"

#include "base/stack.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

constexpr std::size_t kFewFacts = 64;
constexpr std::uint64_t kSmallGoal = 400;
constexpr std::uint64_t kCreditPerGoal = 20;

std::uint64_t size_of(const Halt& side) {
  const State& state = side.state;
  return std::uint64_t{state.focus ? state.focus->size : 0} + (state.stack ? state.stack->size : 0);
}

}  // namespace

Scout::Scout(const Claim& claim, Regime regime, smt::Session& session)
    : rules(claim, regime, session), credit_(4 * std::uint64_t{claim.terms[0]->size}) {
  rules.arithmetic.is_possible = [this](const Term& facts) {
    return current_ && meets(facts, *current_);
  };
}

Rules::Premises Scout::apply(const Branch& branch, const Inference& inference,
                             std::span<const Lemma> lemmas) {
  current_ = branch.example;
  return rules.apply(branch.goal, inference, lemmas);
}

bool Scout::entails(const Branch& branch, const Term& condition) {
  current_ = branch.example;
  Knowledge knowledge = branch.goal.knowledge;
  Inquiry inquiry(rules.unknowns, knowledge);
  return rules.arithmetic.entails(inquiry, condition);
}

std::optional<Inference> Scout::settle(Branch& branch, bool stuck) {
  using Rule = Inference::Rule;
  const auto& [left, right] = branch.goal.sides;
  const bool recurs = left.is(Halt::Form::Recurs) || right.is(Halt::Form::Recurs);
  const std::size_t count = branch.goal.knowledge.fact_count;
  if (count != branch.facts_met && (count <= kFewFacts || stuck || recurs)) {
    branch.facts_met = count;
    if (!meet(branch) && apply(branch, {Rule::Absurd})) return {{Rule::Absurd}};
  }
  const std::uint64_t size = size_of(left) + size_of(right);
  credit_ += size > kSmallGoal ? kCreditPerGoal : size;
  if (size > credit_ && !stuck && !recurs) return std::nullopt;
  credit_ -= std::min(size, credit_);
  return apply(branch, {Rule::Same}) ? std::optional(Inference{Rule::Same}) : std::nullopt;
}

Integer Scout::evaluate(const Term& leaf, const Assignment& example, Values& done) {
  if (stack_low()) return deeper([&] { return evaluate(leaf, example, done); });
  spend(4);
  if (leaf->is(Kind::Constant)) return code_of(leaf);
  const Term definition = rules.unknowns[leaf].definition;
  if (!definition) {
    Integer value = example.contains(leaf->number) ? example.at(leaf->number) : 0;
    if (value < 0 && rules.unknowns.is_natural(leaf)) throw Wrong{};
    return value;
  }
  if (const auto known = done.find(leaf->number); known != done.end()) return known->second;
  const std::array operands{
      Atom::of(evaluate(definition->operands()->first, example, done)),
      Atom::of(evaluate(definition->operands()->second->first, example, done))};
  if (operands[0].number.words() + operands[1].number.words() > 64) throw Wrong{};
  return done[leaf->number] = primitive_of(definition->function()).delta(operands)->number;
}

std::optional<Integer> Scout::value_of(const Term& leaf, const Assignment& example) try {
  Values done;
  return evaluate(leaf, example, done);
} catch (const Wrong&) {
  return std::nullopt;
}

bool Scout::meets(const Term& facts, const Assignment& example) try {
  Values done;
  for (const Node* link = facts.get(); link != nullptr; link = link->second.get()) {
    const bool denied = is_denial(link->first);
    const Term& condition = denied ? link->first->operands()->first : link->first;
    const auto order = evaluate(condition->operands()->first, example, done) <=>
                       evaluate(condition->operands()->second->first, example, done);
    if ((op_of(condition) == Op::Less ? std::is_lt(order) : std::is_eq(order)) == denied)
      return false;
  }
  return true;
} catch (const Wrong&) {
  return false;
}

// Changes one input of the latest condition, to a small value or one near a side of that condition.
bool Scout::adjust(const Term& facts, Assignment& example) {
  const Term& latest = is_denial(facts->first) ? facts->first->operands()->first : facts->first;
  std::vector<Integer> centres{0};
  for (const Term& side : items_of(latest->operands()))
    centres.push_back(value_of(side, example).value_or(0));
  for (const Term& input : Translation(rules.unknowns, prepended(latest, {})).inputs) {
    const Integer before = example[input->number];
    centres.push_back(before);
    for (const Integer& centre : centres) {
      for (const std::int64_t offset : {0, 1, -1, 2, -2}) {
        example[input->number] = centre + offset;
        if (meets(facts, example)) return true;
      }
    }
    centres.pop_back();
    example[input->number] = before;
  }
  return false;
}

bool Scout::meet(Branch& branch) {
  const Term& facts = branch.goal.knowledge.facts;
  if (meets(facts, *branch.example)) return true;
  Assignment example = *branch.example;
  if (!adjust(facts, example)) {
    const Translation translation(rules.unknowns, facts);
    const auto values = rules.arithmetic.session.solve(translation.query);
    if (!values) return false;
    for (std::size_t at = 0; at < values->size(); ++at)
      example[translation.inputs[at]->number] = (*values)[at];
  }
  branch.example = std::make_shared<const Assignment>(std::move(example));
  return true;
}

}  // namespace mutilde::symbolic
