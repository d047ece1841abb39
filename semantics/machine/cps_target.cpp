// The evaluator for the target of CPS: the λ-calculus with pairs. It knows nothing of the source.
//
// `stack` holds the arguments of the call in progress, and is empty once an answer is due.
#include "base/stack.hpp"
#include "semantics/machine/machine.hpp"

namespace mutilde {
namespace {

class CpsTarget final : public Machine {
 public:
  CpsTarget() : Machine(kCpsTarget) {}

  [[nodiscard]] State enter(Ref computation, Ref continuation) const override {
    return {std::move(computation), new_push(std::move(continuation), {})};
  }
  [[nodiscard]] State call(Ref function, Ref argument, Ref continuation) const override {
    return {std::move(function),
            new_push(std::move(argument), new_push(std::move(continuation), {}))};
  }
  [[nodiscard]] State resume(Ref continuation, Ref value) const override {
    return enter(std::move(continuation), std::move(value));
  }

 private:
  Halt evaluate(State& state, Fuel steps, Goal /*goal*/) override {
    Clock clock(steps);
    auto& [focus, stack] = state;
    while (!focus->is_atom()) {
      const Node* code = focus->code();
      Ref scope = focus->first;
      for (; code->is(Kind::Apply) || code->is(Kind::Lambda) || code->is(Kind::Unpair);
           code = code->first.get()) {
        clock.tick();
        if (code->is(Kind::Apply)) {
          stack = new_push(value(code->argument().get(), scope), std::move(stack));
          continue;
        }
        if (code->is(Kind::Unpair)) {
          Ref pair = stack->first;
          scope = extend(pop(pair), std::move(scope));
          stack = new_push(std::move(pair), stack->second);
          code = code->first->first.get();
        }
        bind_top(stack, scope);
        ++betas;
        if (clock.expired()) {
          focus = new_closure(code->first.get(), std::move(scope));
          return Halt::Suspended;
        }
      }
      focus = delay(code, scope);
    }
    clock.pay();
    // An atom with two arguments is a function by value. With one, it is a computation by name or a
    // continuation by value, which the driver tells apart.
    stack = stack->second ? new_push(stack->first, stack->second->first) : stack->first;
    return Halt::Call;
  }

  Ref value(const Node* code, const Ref& scope) {
    if (stack_low()) return deeper([&] { return value(code, scope); });
    if (!code->is(Kind::Pair)) return delay(code, scope);
    spend(1);
    return new_push(value(code->first.get(), scope), value(code->second.get(), scope));
  }
};

}  // namespace

constinit const Evaluator kCpsTarget{
    []() -> std::unique_ptr<Machine> { return std::make_unique<CpsTarget>(); },
    [](const Node& part) { return !part.is(Kind::Apply); }, std::nullopt};

}  // namespace mutilde
