// The model `cbv`: Lescanne–Likavec, Definition 5.3, with `code` for the term, `scope` for ρ and
// `stack` for k. A value is the closure of a λ, and each form of continuation has its tag.
#include "semantics/machine/machine.hpp"

namespace mutilde {
namespace {

class ByValue final : public Machine {
 public:
  ByValue() : Machine(kByValue) {}

 private:
  Halt evaluate(State& state, Fuel steps, Goal /*goal*/) override {
    Clock clock(steps);
    Ref stack = std::move(state.stack);
    Ref value =
        std::move(state.focus);  // While it is set, `stack` is applied to it; else `code` runs.
    const Node* code = nullptr;
    Ref scope;
    if (value->is(Tag::Closure) && !value->code()->is(Kind::Lambda)) {
      code = value->code();
      scope = value.into_first();
    }
    const auto stop = [&](Halt halt, Ref last) __attribute__((always_inline)) {
      state = {std::move(last), std::move(stack)};
      clock.pay();
      return halt;
    };
    for (;;) {
      clock.tick();
      if (!value) {
        switch (code->kind) {
          // ⟦μα. c⟧ρ = λk. ⟦c⟧ρ[α := k]
          case Kind::Mu: scope = extend(std::exchange(stack, {}), std::move(scope)); break;
          // ⟦⟨v | e⟩⟧ρ = ⟦v⟧ρ (⟦e⟧ρ)
          case Kind::Command: stack = continuation(code->context().get(), scope); break;
          // M N is μα. ⟨M | N • α⟩
          case Kind::Apply:
            stack = applying(code->argument().get(), scope, std::move(stack));
            break;
          // let x = M in N is μα. ⟨M | μ̃x. ⟨N | α⟩⟩
          case Kind::Let:
            stack = new_cell(Tag::Bind, code, scope, std::move(stack));
            break;
            // ⟦V⟧ρ = λk. k (⟦V⟧_W ρ), where ⟦x⟧_W ρ = ρ(x) and ⟦λx. v⟧_W ρ = λw. ⟦v⟧ρ[x := w]
          case Kind::Lambda:
          case MUTILDE_VARIABLES: value = delay(code, scope); continue;
          case MUTILDE_CONTEXTS:
          case MUTILDE_OUTSIDE_CORE: unexpected(code->kind);
        }
        code = code->first.get();
        continue;
      }
      switch (stack->tag()) {
        // ⟦V • e⟧ρ = λw. w (⟦V⟧_W ρ) (⟦e⟧ρ)
        case Tag::Push:
          if (value->is_atom()) return stop(Halt::Call, std::move(value));
          code = value->code()->first.get();
          scope = value.into_first();
          bind_top(stack, scope);
          ++betas;
          break;

        // ⟦v • e⟧ρ = λf. ⟦v⟧ρ (λw. f w (⟦e⟧ρ)): first f arrives, then w.
        case Tag::Operand:
          code = stack->code();
          scope = stack->first;
          stack = new_cell(Tag::Call, nullptr, std::exchange(value, {}), stack->second);
          continue;
        case Tag::Call: {
          Ref function = stack->first;
          stack = new_push(std::exchange(value, std::move(function)), stack->second);
          continue;
        }

        // ⟦μ̃x. c⟧ρ = λw. ⟦c⟧ρ[x := w]
        case Tag::Bind:
          code = stack->code()->child(stack->code()->is(Kind::Let) ? 1 : 0).get();
          scope = extend(std::exchange(value, {}), stack->first);
          stack = stack->second;
          break;

        case Tag::Closure:
        case Tag::Applied:
        case Tag::Scope:
        case Tag::Unknown:
        case Tag::Finite:
        case Tag::Varying:
        case Tag::Top: return stop(Halt::Return, std::move(value));
      }
      if (clock.expired()) return stop(Halt::Suspended, new_closure(code, std::move(scope)));
    }
  }

  [[gnu::always_inline]] Ref applying(const Node* argument, const Ref& scope, Ref rest) {
    if (argument->is_value()) return new_push(delay(argument, scope), std::move(rest));
    return new_cell(Tag::Operand, argument, scope, std::move(rest));
  }

  Ref continuation(const Node* context, const Ref& scope) {
    Ref list;
    Ref* end = &list;
    for (; context->is(Kind::Stack); context = context->rest().get()) {
      spend(1);
      *end = applying(context->argument().get(), scope, {});
      end = &(*end)->second;
    }
    *end = context->is(Kind::MuTilde) ? new_cell(Tag::Bind, context, scope)
                                      : delay(context, scope);  // ⟦α⟧ρ = ρ(α)
    return list;
  }
};

}  // namespace

constinit const Evaluator kByValue{
    []() -> std::unique_ptr<Machine> { return std::make_unique<ByValue>(); },
    [](const Node& part) { return part.sort() == Sort::Context || part.is_value(); },
    Passing::ByValue};

}  // namespace mutilde
