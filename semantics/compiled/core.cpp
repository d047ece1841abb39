#include "semantics/compiled/core.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/budget.hpp"
#include "base/stack.hpp"

namespace mutilde::compiled {
namespace {

constexpr std::uint32_t kSmallFunction = 32;
constexpr unsigned kMostInlinings = 4;  // Within each other.
constexpr Fuel kMostWork = 4'000'000;

bool may_use(const Node& term, std::uint32_t index) {
  return index < term.loose &&
         (index >= 64 || term.has(HasFarIndex) || ((term.used >> index) & 1U) != 0);
}

bool only_recurs(const Node& term, std::uint32_t index) {
  if (!may_use(term, index)) return true;
  if (stack_low()) return deeper([&] { return only_recurs(term, index); });
  spend(1);
  if (term.is_index()) return term.number != index;
  if (term.is(Kind::Apply) && term.first->is_index() && term.first == term.second) return true;
  return only_recurs(*term.first, index + (term.binds(0) ? 1 : 0)) &&
         (!term.second || only_recurs(*term.second, index + (term.binds(1) ? 1 : 0)));
}

// W W, or (λx. x x) W, where W uses its parameter only to apply it to itself.
bool is_knot(const Node& term) {
  if (!term.is(Kind::Apply) || !term.first->is(Kind::Lambda) || !term.second->is(Kind::Lambda))
    return false;
  const Node& body = *term.first->body();
  const bool doubles =
      body.is(Kind::Apply) && body.first == variable(0) && body.second == variable(0);
  return (doubles || term.first == term.second) && may_use(*term.second->body(), 0) &&
         only_recurs(*term.second->body(), 0);
}

// For a small term. A knot is compiled once.
unsigned occurrences(const Node& term, std::uint32_t index) {
  if (term.is_index() || !may_use(term, index))
    return term.is_index() && term.number == index ? 1 : 0;
  return (is_knot(term) ? 0 : occurrences(*term.first, index + (term.binds(0) ? 1 : 0))) +
         (term.second ? occurrences(*term.second, index + (term.binds(1) ? 1 : 0)) : 0);
}

class CoreBuilder {
 public:
  explicit CoreBuilder(Core& core) : core_(core) {}

  struct TooLarge {};
  const Expression* closed(const Node* term) {
    const Expression*& known = closed_[term];
    if (known == nullptr) {
      Expression whole = *build({term, nullptr}, {}, {kFirstSlot, 0, term});
      whole.is_shared = true;
      known = &core_.expressions.emplace_back(std::move(whole));
    }
    return known;
  }

 private:
  using Form = Expression::Form;
  struct Binding;
  struct Closure {
    const Node* code = nullptr;
    const Binding* scope = nullptr;
  };
  struct Binding {
    const Binding* outer;
    const Variable* variable = nullptr;  ///< None for a λ that goes into the place of its one use.
    Closure function{};                  ///< If it may be inlined.
    bool is_knot = false;                ///< The variable stands for x x.
  };
  struct Place {
    std::int32_t slot;  ///< The first that is free.
    unsigned inlinings;
    const Node* root = nullptr;

    [[nodiscard]] Place inside() const { return {slot + 1, inlinings}; }
  };
  using Arguments = std::vector<Closure>;  ///< The next is last.

  static const Binding& binding_of(const Node& index, const Binding* scope) {
    spend(index.number / 4);
    for (std::uint32_t skipped = 0; skipped < index.number; ++skipped) scope = scope->outer;
    return *scope;
  }
  const Binding* bound(Binding binding) { return &bindings_.emplace_back(binding); }
  const Variable* fresh(Place place, Name name) {
    return &core_.variables.emplace_back(Variable{place.slot, name});
  }

  const Expression* made(Expression expression) {
    std::vector<const Variable*>& uses = expression.uses;
    std::vector<const Expression*> parts = expression.arguments;
    parts.insert(parts.end(), {expression.body, expression.value});
    for (const Expression* part : parts) {
      if (part != nullptr) uses.insert(uses.end(), part->uses.begin(), part->uses.end());
    }
    spend(8 + 2 * uses.size());
    std::erase(uses, expression.variable);
    if (expression.is(Form::Variable) && !expression.variable->is_free)
      uses.push_back(expression.variable);
    std::ranges::sort(uses, {}, &Variable::slot);
    uses.erase(std::unique(uses.begin(), uses.end()), uses.end());
    return &core_.expressions.emplace_back(std::move(expression));
  }

  const Expression* applied(const Expression* head, Arguments arguments, Place place) {
    while (!arguments.empty()) {
      Expression call{Form::Apply, nullptr, head};
      for (; !arguments.empty() && call.arguments.size() < kMostArguments; arguments.pop_back())
        call.arguments.push_back(build(arguments.back(), {}, {place.slot, place.inlinings}));
      head = made(std::move(call));
    }
    return head;
  }
  const Expression* applied(const Variable* head, Arguments arguments, Place place) {
    return applied(made({Form::Variable, head}), std::move(arguments), place);
  }

  const Variable* free_variable_named(Name name) {
    const Variable*& known = free_[name];
    return known =
               known != nullptr ? known : &core_.variables.emplace_back(Variable{0, name, true});
  }

  const Expression* substituted(const Node& binder, const Binding* scope, Closure argument,
                                Arguments rest, Place place) {
    const Node& body = *binder.body();
    Binding binding{scope};
    if (argument.code->is_index()) {
      binding = binding_of(*argument.code, argument.scope);
      binding.outer = scope;
      if (binding.variable == nullptr) argument = binding.function;
    }
    if (argument.code->is(Kind::Free)) binding.variable = free_variable_named(argument.code->name);
    const bool is_function = argument.code->is(Kind::Lambda);
    const bool moves = is_function && body.size <= kSmallFunction && occurrences(body, 0) <= 1;
    if (is_function)
      binding.function = moves || argument.code->size <= kSmallFunction ? argument : Closure();
    if (moves || binding.variable != nullptr || !may_use(body, 0))
      return build({&body, bound(binding)}, std::move(rest), {place.slot, place.inlinings});
    binding.variable = fresh(place, binder.name);
    const Expression* value = build(argument, {}, place.inside());
    return made({Form::Let, binding.variable,
                 build({&body, bound(binding)}, std::move(rest), place.inside()), value});
  }

  const Expression* build(Closure closure, Arguments arguments, Place place) {
    if (stack_low()) return deeper([&] { return build(closure, std::move(arguments), place); });
    if (allowance_.spent()) throw TooLarge();
    spend(4);
    const auto [code, scope] = closure;
    if (code->loose == 0 && code->size > kSmallFunction && code->references > 1 &&
        code != place.root)
      return applied(closed(code), std::move(arguments), place);
    if (code->is(Kind::Free))
      return applied(free_variable_named(code->name), std::move(arguments), place);
    if (code->is(Kind::Let))
      return substituted(*code, scope, {code->value().get(), scope}, std::move(arguments), place);
    if (code->is(Kind::Lambda) && arguments.empty()) {
      const Variable* parameter = fresh(place, code->name);
      return made({Form::Lambda, parameter,
                   build({code->body().get(), bound({scope, parameter})}, {}, place.inside())});
    }
    if (code->is(Kind::Lambda)) {
      const Closure argument = arguments.back();
      arguments.pop_back();
      return substituted(*code, scope, argument, std::move(arguments), place);
    }
    if (code->is_index()) {
      const Binding& binding = binding_of(*code, scope);
      if (binding.variable == nullptr) return build(binding.function, std::move(arguments), place);
      if (binding.function.code != nullptr && !arguments.empty() &&
          place.inlinings < kMostInlinings)
        return build(binding.function, std::move(arguments), {place.slot, place.inlinings + 1});
      return applied(binding.variable, std::move(arguments), place);
    }
    if (is_knot(*code)) {
      core_.recurs = true;
      const Variable* self = fresh(place, {});
      const Expression* value = build(
          {code->argument()->body().get(), bound({scope, self, {}, true})}, {}, place.inside());
      return made({Form::Let, self, applied(self, std::move(arguments), place.inside()), value});
    }
    if (const Node& head = *code->function(); head.is_index() && binding_of(head, scope).is_knot)
      return applied(binding_of(head, scope).variable, std::move(arguments), place);
    arguments.push_back({code->argument().get(), scope});
    return build({code->function().get(), scope}, std::move(arguments),
                 {place.slot, place.inlinings});
  }

  Core& core_;
  Allowance allowance_{kMostWork};
  std::deque<Binding> bindings_;
  std::unordered_map<const Node*, const Expression*> closed_;
  std::unordered_map<Name, const Variable*> free_;
};

}  // namespace

bool is_pure(const Term& term) {
  return term->sort() == Sort::Term &&
         !term->has(~unsigned{HasFree | HasApply | HasLet | HasFarIndex});
}

Core core_of(const std::vector<Term>& terms) {
  Core core;
  try {
    CoreBuilder builder(core);
    for (const Term& term : terms) core.roots.push_back(builder.closed(term.get()));
  } catch (const CoreBuilder::TooLarge&) {
    return {};
  }
  return core;
}

}  // namespace mutilde::compiled
