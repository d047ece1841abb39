// The model `cbn`: Lescanne–Likavec, Definition 5.7, with `code` for the term, `scope` for ρ and
// `stack` for k. A computation is a closure, and a continuation a list of Push cells.
#include "semantics/machine/machine.hpp"

namespace mutilde {
namespace {

class ByName final : public Machine {
 public:
  ByName() : Machine(kByName) {}

 private:
  Halt evaluate(State& state, Fuel steps, Goal goal) override {
    Clock clock(steps);
    Ref stack = std::move(state.stack);
    Ref focus = std::move(state.focus);
    if (!updates_.empty()) updates_.clear();  // A limit ended the last run.
    const auto stop = [&](Halt halt, Ref last) __attribute__((always_inline)) {
      state.focus = std::move(last);
      state.stack = std::move(stack);
      if (!updates_.empty()) updates_.clear();
      clock.pay();
      return halt;
    };
    for (; !focus->is_atom(); clock.tick()) {
      const Node* code = focus->code();
      if (focus->is(Tag::Applied)) {
        stack = push_all(code->second.get(), focus->first, std::move(stack));
        code = code->first.get();
      } else if (focus->references > 1 && !code->is(Kind::Lambda) && shares) {
        updates_.push_back({focus, stack.get()});
      }
      Ref scope = focus.into_first();
      for (; !focus; clock.tick()) {
        switch (code->kind) {
          // ⟦x⟧ρ = ρ(x)
          case Kind::Variable: focus = lookup(scope.get(), code->number); continue;

          // ⟦λx. v⟧ρ = λ⟨s, k⟩. ⟦v⟧ρ[x := s] k
          case Kind::Lambda:
            share(code, scope, stack);
            if (stack->is(Tag::Push))
              bind_top(stack, scope);
            else if (goal == Goal::Head)
              scope = extend(pop(stack, code->name), std::move(scope));
            else
              return stop(Halt::Return, new_closure(code, std::move(scope)));
            code = code->body().get();
            ++betas;
            break;

          // ⟦μα. c⟧ρ = λk. ⟦c⟧ρ[α := k]
          case Kind::Mu:
            updates_.clear();
            scope = extend(std::move(stack), std::move(scope));
            stack = {};
            code = code->body().get();
            break;

          // ⟦⟨v | e⟩⟧ρ = ⟦e⟧ρ (⟦v⟧ρ)
          case Kind::Command:
            if (code->context()->covalue) {  // ⟦E⟧ρ = λs. s (⟦E⟧_K ρ)
              stack = push_all(code->context().get(), scope,
                               delay(end_of(code->context().get()), scope));
              code = code->term().get();
              continue;
            }
            // ⟦μ̃x. c⟧ρ = λs. ⟦c⟧ρ[x := s], and ⟦v • e⟧ρ = λs. ⟦e⟧ρ (λk. s ⟨⟦v⟧ρ, k⟩)
            scope = extend(code->second->is(Kind::Stack) ? new_cell(Tag::Applied, code, scope)
                                                         : delay(code->first.get(), scope),
                           scope);
            code = end_of(code->second.get())->first.get();
            break;

          // M N is μα. ⟨M | N • α⟩
          case Kind::Apply:
            stack = new_push(delay(code->argument().get(), scope), std::move(stack));
            code = code->function().get();
            continue;

          // let x = M in N is μα. ⟨M | μ̃x. ⟨N | α⟩⟩
          case Kind::Let:
            scope = extend(delay(code->value().get(), scope), scope);
            code = code->body().get();
            break;

          case Kind::Free:
          case Kind::Local: focus = meaning(Kind::Free, code->name); continue;
          case MUTILDE_CONTEXTS:
          case MUTILDE_OUTSIDE_CORE: unexpected(code->kind);
        }
        clock.tick();
        if (clock.expired()) return stop(Halt::Suspended, new_closure(code, std::move(scope)));
      }
    }
    return stop(Halt::Call, std::move(focus));
  }

  /// A thunk that is being run, and the continuation that it was given.
  struct Update {
    Ref thunk;
    const Cell* stack;
  };

  // A thunk that reaches a λ without having touched its continuation is that λ, for all its users.
  // μ touches it, and so drops the waiting updates.
  [[gnu::always_inline]] void share(const Node* function, const Ref& scope, const Ref& stack) {
    for (; !updates_.empty() && updates_.back().stack == stack.get(); updates_.pop_back()) {
      updates_.back().thunk->datum = function;
      updates_.back().thunk->first = scope;
    }
  }

  static const Node* end_of(const Node* context) {
    for (; context->is(Kind::Stack); context = context->rest().get()) spend(1);
    return context;
  }

  // ⟦v • E⟧_K ρ = ⟨⟦v⟧ρ, ⟦E⟧_K ρ⟩
  Ref push_all(const Node* context, const Ref& scope, Ref rest) {
    Ref list;
    Ref* end = &list;
    for (; context->is(Kind::Stack); context = context->rest().get()) {
      *end = new_push(delay(context->argument().get(), scope), {});
      end = &(*end)->second;
    }
    *end = std::move(rest);
    return list;
  }

  MeteredVector<Update> updates_;
};

}  // namespace

constinit const Evaluator kByName{
    []() -> std::unique_ptr<Machine> { return std::make_unique<ByName>(); },
    [](const Node& part) { return part.sort() == Sort::Term || part.covalue; }, Passing::ByName};

}  // namespace mutilde
