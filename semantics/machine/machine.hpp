// What the evaluators have in common. Each runs a state until it must look inside an atom.
//
// They read the term as it was written, in an environment, and substitute nothing. Whoever drives
// them decides what the atoms are: elements for a denotation, unknowns for equality.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "base/blocks.hpp"
#include "base/hash.hpp"
#include "base/passing.hpp"
#include "semantics/machine/heap.hpp"

namespace mutilde {

/// `focus` runs on the continuation `stack`. A command has no stack.
struct State {
  Ref focus;
  Ref stack;
};

enum class Halt : std::uint8_t {
  Call,       ///< The focus is an atom: `x κ` by name, and `x V K` by value, with the stack V :: K.
  Return,     ///< The stack is an atom: `k V` by value; by name, a λ that waits for its argument.
  Suspended,  ///< The allowed steps are used up. The state can be run again.
};

class Machine;

/// A kind of machine.
struct Evaluator {
  std::unique_ptr<Machine> (*create)();
  /// Whether a name of the same sort can be bound to this closed term or context.
  bool (*binds)(const Node& part);
  std::optional<Passing> passing;  ///< None for the target of CPS, which runs no commands.
};
extern const Evaluator kByName;
extern const Evaluator kByValue;
extern const Evaluator kCpsTarget;

/// The terms that a machine runs must outlive it and its cells, and it must outlive its cells.
class Machine : HeapUser {
 public:
  explicit Machine(const Evaluator& kind) : evaluator(kind) {}
  virtual ~Machine() = default;
  static void* operator new(std::size_t bytes) { return take_block(bytes); }
  static void operator delete(void* block, std::size_t bytes) { return_block(block, bytes); }

  /// Halts, or suspends at the first contraction after so many steps.
  Halt run(State& state, Fuel steps) { return evaluate(state, steps, Goal::Function); }
  /// Like `run`, but by name a λ takes its argument from an atom.
  Halt run_to_head(State& state, Fuel steps) { return evaluate(state, steps, Goal::Head); }
  /// Runs until one more β-step has been made. Returns false if a head comes first.
  bool advance(State& state);

  /// The states for a computation on a continuation, a value applied, and a continuation resumed.
  [[nodiscard]] virtual State enter(Ref computation, Ref continuation) const {
    return {std::move(computation), std::move(continuation)};
  }
  [[nodiscard]] virtual State call(Ref function, Ref argument, Ref continuation) const {
    return {std::move(function), new_push(std::move(argument), std::move(continuation))};
  }
  [[nodiscard]] virtual State resume(Ref continuation, Ref value) const {
    return {std::move(value), std::move(continuation)};
  }
  /// A closed term on a continuation, or a closed command, which ignores it.
  [[nodiscard]] State start(const Term& term, Ref continuation) const;

  /// What a free name stands for: an unknown, unless it has been given something else.
  Ref& meaning(Kind free, Name name);

  /// By name: takes the first component off a continuation.
  Ref pop(Ref& continuation, Name hint = {}) {
    if (!continuation->first) {
      if (!continuation->is(Tag::Unknown))
        return continuation;  // ⊥ = ⟨⊥, ⊥⟩, and stop = ⟨⊤, stop⟩.
      take_apart(*continuation, hint);
    }
    Ref first = continuation->first;
    continuation = continuation->second;
    return first;
  }

  const Evaluator& evaluator;
  bool shares = true;            ///< By name: whether an argument is run once for all its uses.
  std::uint64_t betas = 0;       ///< How many β-steps have been made.
  std::uint64_t expansions = 0;  ///< How many unknown continuations have been taken apart.

 protected:
  enum class Goal : std::uint8_t { Function, Head };
  virtual Halt evaluate(State& state, Fuel steps, Goal goal) = 0;

  /// Counts the steps of one run, and charges them to the budget a stretch at a time.
  class Clock {
   public:
    explicit Clock(Fuel allowed) : left_(static_cast<std::int64_t>(allowed)) { wind(); }
    void tick() { --stretch_; }
    [[gnu::always_inline]] bool expired() {
      if (stretch_ >= 0) [[likely]]
        return false;
      pay();
      return left_ < 0;
    }
    [[gnu::always_inline]] void pay() {
      const std::int64_t steps = std::min(left_, kStretch) - stretch_;
      left_ -= steps;
      wind();
      spend(static_cast<Fuel>(steps));
    }

   private:
    static constexpr std::int64_t kStretch = 1024;
    void wind() { stretch_ = std::min(left_, kStretch); }

    std::int64_t left_;  ///< At the start of the stretch.
    std::int64_t stretch_ = 0;
  };

  /// What a name stands for, or else the code with its scope.
  [[gnu::always_inline]] Ref delay(const Node* code, const Ref& scope) {
    if (code->is_index()) return lookup(scope.get(), code->number);
    if (!code->first) return meaning(code->kind, code->name);
    return new_closure(code, code->loose == 0 ? Ref() : scope);
  }

  /// Moves the top of a stack into the scope. The cell is used again if nothing else holds it.
  [[gnu::always_inline]] static void bind_top(Ref& stack, Ref& scope) {
    const std::uint32_t length = scope ? scope->length() + 1 : 1;
    if (stack->references > 1 || length % kJumpEvery == 0) {
      scope = extend(stack->first, std::move(scope));
      stack = stack->second;
      return;
    }
    stack->relabel(Tag::Scope, length);
    Ref rest = std::exchange(stack->second, std::move(scope));
    scope = std::exchange(stack, std::move(rest));
  }

 private:
  void take_apart(Cell& unknown, Name hint);

  Memo<Ref> free_meanings_;
};

}  // namespace mutilde
