// Along the path of a witness, each answer is just that to one further question. Such a chain is
// followed in constant memory, where the solver would keep each link.
#pragma once

#include "semantics/denotation/answers.hpp"

namespace mutilde {

class SoleQuestion {
 public:
  /// Moves the question on, at most so many times. Its answer stays the same.
  static void follow(Machine& machine, FiniteAtoms& atoms, State& state, Prime& prime,
                     std::size_t times, Fuel effort) {
    SoleQuestion asker;
    for (; times > 0; --times) {
      State head = state;
      const Halt halt = machine.run_to_head(head, effort);
      if (halt == Halt::Suspended) return;
      asker.asked_.clear();
      const Truth truth = Answers(asker, machine, atoms).at_head(halt, head, prime);
      if (truth < kFirstQuestion) return;
      std::tie(state, prime) = std::move(asker.asked_[truth - kFirstQuestion]);
    }
  }

 private:
  friend Answers<SoleQuestion>;
  using Truth = std::size_t;
  static constexpr Truth kNowhere = 0;
  static constexpr Truth kEverywhere = 1;
  static constexpr Truth kCompound = 2;
  static constexpr Truth kFirstQuestion = 3;

  static Truth both_or(Truth a, Truth b, Truth otherwise) {
    if (a == kNowhere || b == kNowhere || otherwise == kEverywhere) return otherwise;
    if (a == kEverywhere && b == kEverywhere) return kEverywhere;
    if (otherwise != kNowhere || (a != kEverywhere && b != kEverywhere)) return kCompound;
    return a == kEverywhere ? b : a;
  }
  static Truth input(std::size_t /*factor*/, std::size_t /*prime*/) { return kCompound; }
  Truth ask(State state, Prime prime) {
    asked_.emplace_back(std::move(state), prime);
    return kFirstQuestion + asked_.size() - 1;
  }
  template <class Compute>
  static Truth remembered(const Element& /*element*/, Carrier /*carrier*/, const Ref& /*cell*/,
                          Compute compute) {
    return compute();
  }

  std::vector<std::pair<State, Prime>> asked_;
};

}  // namespace mutilde
