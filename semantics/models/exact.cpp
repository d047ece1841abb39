#include "semantics/models/exact.hpp"

#include "base/stack.hpp"

namespace mutilde {
namespace {

constexpr Fuel kStepCost = 100;  // Every meaning is kept, so a step costs memory too.

}  // namespace

Exact::Exact(const Model& model, const Domain& tower, const Environment& environment)
    : equations(model.equations()), tower_(tower) {
  equations->set_up(tower, environment);
}

std::pair<Element, Element> Exact::respond(const Term& term, const Element& continuation,
                                           Fuel steps) {
  const Response start = equations->start(*term, equations->embed(continuation, Carrier::K));
  std::vector<Prime> surely;
  std::vector<Prime> possibly;
  ++round_;
  for (Prime prime = 0; prime < tower_.responses.primes(); ++prime) {
    allowance_ = Allowance(32 * kStepCost * steps);  // For all the branches together.
    const Truth truth = answers(start, prime, steps);
    if (truth == Truth::Yes) surely.push_back(prime);
    if (truth != Truth::No) possibly.push_back(prime);
  }
  return {tower_.responses.join_of(surely), tower_.responses.join_of(possibly)};
}

// Whether the response is at least the prime.
Exact::Truth Exact::answers(Response response, Prime prime, Fuel steps) {
  if (stack_low()) return deeper([&] { return answers(response, prime, steps); });
  const Meaning question = equations->pair(response.function, response.argument);
  const auto known = [&]() -> std::uint32_t& { return known_(address(question.object), prime); };
  if (known() == 1 || known() == 2) return known() == 1 ? Truth::No : Truth::Yes;
  if (std::exchange(known(), round_) == round_) return Truth::Unknown;
  for (;; --steps, response = response.step()) {
    spend(kStepCost);
    if (steps == 0 || allowance_.spent()) return Truth::Unknown;
    if (response.function->finite != nullptr) break;
  }
  const Truth truth = finite_answers(response, prime, steps - 1);
  if (truth != Truth::Unknown) known() = truth == Truth::No ? 1 : 2;
  return truth;
}

Exact::Truth Exact::finite_answers(Response response, Prime prime, Fuel steps) {
  const auto [function, argument] = response;
  const Carrier takes = tower_.with(function->carrier).arguments().carrier;
  Truth any = Truth::No;
  for (const Step& step : function->finite->steps()) {
    spend(1);
    if (function->carrier == Carrier::W) {  // It is applied to a value and a continuation.
      const Response result = equations->embed(step.result, Carrier::C)(argument.rest());
      if (const Truth returns = finite_answers(result, prime, steps); returns != Truth::No)
        any = std::max(any,
                       std::min(returns, is_below(step.argument, takes, argument.first(), steps)));
    } else if (reaches(step.result, prime)) {
      any = std::max(any, is_below(step.argument, takes, argument, steps));
    }
    if (any == Truth::Yes) break;
  }
  return any;
}

Exact::Truth Exact::is_below(const Element& element, Carrier carrier, Meaning meaning, Fuel steps) {
  Truth all = Truth::Yes;
  for (const Element& item : element.items()) {
    if (all != Truth::No) all = std::min(all, is_below(item, Carrier::C, meaning.first(), steps));
    meaning = meaning.rest();
  }
  const auto require = [&](Meaning argument, const Element& response) {
    for_each_prime(response, [&](Prime prime) {
      if (all != Truth::No) all = std::min(all, answers(meaning(argument), prime, steps));
    });
  };
  for (const Step& step : element.steps()) {
    const Meaning argument =
        equations->embed(step.argument, tower_.with(carrier).arguments().carrier);
    require(argument, step.result);
    for (const Step& inner : step.result.steps())  // The result of a value is a computation.
      require(equations->pair(argument, equations->embed(inner.argument, Carrier::K)),
              inner.result);
  }
  return all;
}

}  // namespace mutilde
