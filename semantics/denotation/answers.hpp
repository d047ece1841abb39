// Evaluation at finite points, driven by demand.
//
// The question is always "does this state answer at least the prime p?". The state runs to a head,
// which is a finite function, and the answer is yes if one of its steps reaches p and has its
// argument below what the head was applied to. That is again a few such questions.
#pragma once

#include <algorithm>

#include "semantics/denotation/finite_atoms.hpp"
#include "semantics/machine/machine.hpp"

namespace mutilde {

/// An answer is a `Truth`, which stands for a set of points. The asker says how they are made:
///
///     kNowhere, kEverywhere                   no point, and all
///     both_or(a, b, otherwise)                (a ∧ b) ∨ otherwise
///     input(factor, prime)                    where that component of the point is above the prime
///     ask(state, prime)                       where the state answers at least the prime
///     remembered(element, carrier, cell, f)   f(), which says where the element is below the cell
template <class Asker>
class Answers {
 public:
  using Truth = typename Asker::Truth;

  Answers(Asker& asker, Machine& machine, FiniteAtoms& atoms)
      : asker_(asker),
        machine_(machine),
        atoms_(atoms),
        by_value_(atoms.points().domain().by_value()) {}

  /// Where a state that has reached its head answers at least the prime.
  Truth at_head(Halt halt, const State& state, Prime prime) {
    const auto& [focus, stack] = state;
    if (halt == Halt::Return) return head_answers(stack, focus, prime);
    const bool is_function =
        focus->is(Tag::Finite) && FiniteAtoms::given(focus).carrier == Carrier::W;
    return is_function ? function_answers(focus, stack, prime) : head_answers(focus, stack, prime);
  }

 private:
  static constexpr Truth kNowhere = Asker::kNowhere;
  static constexpr Truth kEverywhere = Asker::kEverywhere;

  Truth both(Truth a, Truth b) { return asker_.both_or(a, b, kNowhere); }

  // The head is a computation by name, or a continuation by value.
  Truth head_answers(const Ref& head, const Ref& argument, Prime prime) {
    const Carrier carrier = by_value_ ? Carrier::W : Carrier::K;
    if (head->is(Tag::Top)) return kEverywhere;
    Truth any = kNowhere;
    const auto try_step = [&](Truth present, const Element& pattern) {
      if (any != kEverywhere)
        any = asker_.both_or(present, is_below(pattern, carrier, argument), any);
    };
    if (head->is(Tag::Varying)) {
      const Points& points = atoms_.points();
      const std::size_t factor = FiniteAtoms::factor(head);
      const std::vector<Element>& steps = points.factors()[factor]->primes().elements;
      for (std::size_t at = prime; at < steps.size(); at += points.domain().responses.primes())
        try_step(asker_.input(factor, at), steps[at].steps()[0].argument);
      return any;
    }
    const FiniteAtoms::Given& given = FiniteAtoms::given(head);
    if (given.by_atom.empty()) {
      for (const Step& step : given.element.steps()) {
        if (reaches(step.result, prime)) try_step(kEverywhere, step.argument);
      }
    }
    for (const auto& entry :
         std::ranges::equal_range(given.by_atom, prime, {}, &std::pair<Prime, const Step*>::first))
      try_step(kEverywhere, entry.second->argument);
    return any;
  }

  // By value: a finite function applied to `call`, which is V :: K.
  Truth function_answers(const Ref& function, const Ref& call, Prime prime) {
    Truth any = kNowhere;
    for (const Step& step : FiniteAtoms::given(function).element.steps()) {
      Truth returns = kNowhere;
      for (const Step& inner : step.result.steps()) {
        spend(1);
        if (reaches(inner.result, prime))
          returns = asker_.both_or(kEverywhere, is_below(inner.argument, Carrier::K, call->second),
                                   returns);
      }
      if (returns != kNowhere)
        any = asker_.both_or(returns, is_below(step.argument, Carrier::W, call->first), any);
    }
    return any;
  }

  Truth is_below(const Element& element, Carrier carrier, const Ref& cell) {
    if (element.least() || cell->is(Tag::Top)) return kEverywhere;
    if (carrier == Carrier::K && !by_value_) return list_is_below(element, cell);
    if (cell->is(Tag::Finite))
      return below(element, FiniteAtoms::given(cell).element) ? kEverywhere : kNowhere;
    spend(4);
    return asker_.remembered(element, carrier, cell,
                             [&] { return function_is_below(element, carrier, cell); });
  }

  Truth list_is_below(const Element& list, Ref continuation) {
    Truth all = kEverywhere;
    for (const Element& item : list.items()) {
      all = both(all, is_below(item, Carrier::C, machine_.pop(continuation)));
      if (all == kNowhere) break;
    }
    return all;
  }

  Truth function_is_below(const Element& function, Carrier carrier, const Ref& cell) {
    if (carrier == Carrier::C)
      return steps_hold(function, Carrier::K,
                        [&](const Ref& k) { return machine_.enter(cell, k); });
    if (carrier == Carrier::K)
      return steps_hold(function, Carrier::W,
                        [&](const Ref& w) { return machine_.resume(cell, w); });
    Truth all = kEverywhere;
    for (const Step& step : function.steps()) {
      const Ref& w = atoms_.cell_for(step.argument, Carrier::W);
      all = both(all, steps_hold(step.result, Carrier::K,
                                 [&](const Ref& k) { return machine_.call(cell, w, k); }));
    }
    return all;
  }

  // A step a ↦ r of the element lies below a function if the function answers r at a.
  template <class Start>
  Truth steps_hold(const Element& function, Carrier arguments, Start start) {
    Truth all = kEverywhere;
    for (const Step& step : function.steps()) {
      for_each_prime(step.result, [&](Prime prime) {
        all = both(all, asker_.ask(start(atoms_.cell_for(step.argument, arguments)), prime));
      });
    }
    return all;
  }

  Asker& asker_;
  Machine& machine_;
  FiniteAtoms& atoms_;
  bool by_value_;
};

}  // namespace mutilde
