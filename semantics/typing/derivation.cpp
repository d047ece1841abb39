#include "semantics/typing/derivation.hpp"

#include <algorithm>
#include <deque>

#include "base/stack.hpp"
#include "syntax/named.hpp"

namespace mutilde::typing {
namespace {

using Need = std::optional<Element>;

// What is asked of something, and the judgements that show it to have that.
struct Account {
  std::vector<Element> demands;
  std::vector<std::size_t> judgements;

  [[nodiscard]] Element total() const {
    Element all;
    for (const Element& demand : demands) all = join(all, demand);
    return all;
  }
};

// A computation, a value or a continuation: an element, or else a part of the term with its scope.
struct Thing {
  Element finite{};
  Term term{};
  struct Binding* scope = nullptr;
  Thing* first = nullptr;
  Thing* rest = nullptr;
  Account account{};
};

struct Binding {
  std::uint32_t number;
  Thing* thing;
  Binding* outer;
  Account account{};
};

// Each function says what it needed of the continuation or the value that it was given, if it
// answers.
class Search {
 public:
  Search(const Domain& tower, const Environment& environment, std::size_t depth)
      : result{tower}, environment_(environment), room_(depth) {}

  bool start(const Term& term, const Element& continuation, Prime prime) {
    Thing* k = finite(continuation);
    return run(term, nullptr, k, prime, k->account).has_value();
  }

  Derivation result;
  bool was_cut = false;

 private:
  Thing* thing(Thing made) { return &things_.emplace_back(std::move(made)); }
  Thing* finite(const Element& element) { return thing({element}); }
  void charge(Account& account, const Element& demand) {
    account.demands.push_back(demand);
    trail_.emplace_back(&account, false);
  }

  Binding* find(const Term& name, Binding* scope) {
    if (name->is(Kind::Local) || name->is(Kind::LocalCo)) {
      for (; scope->number != name->number; scope = scope->outer) spend(1);
      return scope;
    }
    const auto& given = name->is(Kind::Free) ? environment_.variables : environment_.covariables;
    Thing* meaning = finite(given.contains(name->name) ? given.at(name->name) : Element());
    if (name->name.reserved()) meaning->first = meaning->rest = meaning;
    if (name->name.reserved()) meaning->finite = Element::step({}, result.tower.responses.top());
    return &bindings_.emplace_back(Binding{0, meaning, nullptr});
  }

  // Adds the judgement to the account.
  Need run(const Term& term, Binding* scope, Thing* k, Prime prime, Account& account) {
    if (stack_low()) return deeper([&] { return run(term, scope, k, prime, account); });
    spend(40);
    if (room_ == 0) {
      was_cut = true;
      result.failures = {{term, {}, {}, true}};
      return std::nullopt;
    }
    --room_;
    Account& premises = thing({})->account;
    const Need need = by_rule(term, scope, k, prime, premises);
    ++room_;
    if (!need) return need;
    result.judgements.push_back({term, *need, prime, {}, premises.judgements});
    account.judgements.push_back(result.judgements.size() - 1);
    trail_.emplace_back(&account, true);
    return need;
  }

  // The body of a binder. Returns the type of its name too.
  std::optional<std::pair<Element, Element>> under(const Term& binder, Thing* meaning,
                                                   Binding* scope, Thing* k, Prime prime,
                                                   Account& account) {
    Binding& binding = bindings_.emplace_back(Binding{binder->number, meaning, scope});
    const Need need = run(binder->body(), &binding, k, prime, account);
    if (!need) return std::nullopt;
    return {{*(result.judgements.back().assumption = binding.account.total()), *need}};
  }

  static void take_over(Account& premises, const Account& other) {
    premises.judgements.insert(premises.judgements.end(), other.judgements.begin(),
                               other.judgements.end());
  }

  Need by_rule(const Term& term, Binding* scope, Thing* k, Prime prime, Account& premises) {
    if (term->is(Kind::Mu)) {
      const auto both = under(term, k, scope, nullptr, prime, premises);
      return both ? Need(both->first) : std::nullopt;
    }
    if (term->is(Kind::Command)) {
      if (term->context()->is(Kind::Stack)) return with_stack(term, scope, prime, premises);
      Binding* target = find(term->context(), scope);
      const Need need = run(term->term(), scope, target->thing, prime, premises);
      if (need) charge(target->account, *need);
      return need ? Need(Element()) : need;
    }
    return result.tower.by_value() ? by_value(term, scope, k, prime, premises)
                                   : by_name(term, scope, k, prime, premises);
  }

  // ⟨M | N :: e⟩ is ⟨M N | e⟩.
  Need with_stack(const Term& term, Binding* scope, Prime prime, Account& premises) {
    return run(command(app(term->term(), term->context()->argument()), term->context()->rest()),
               scope, nullptr, prime, premises);
  }

  // Tries the alternatives in turn, and takes back what one that fails has charged.
  template <class Items, class Try>
  Need any_of(const Items& items, Try attempt) {
    std::vector<Derivation::Failure> first;
    for (const auto& item : items) {
      const std::size_t mark = trail_.size();
      result.failures.clear();
      if (Need need = attempt(item)) return need;
      for (; trail_.size() > mark; trail_.pop_back()) {
        if (trail_.back().second)
          trail_.back().first->judgements.pop_back();
        else
          trail_.back().first->demands.pop_back();
      }
      if (first.empty()) first = std::move(result.failures);
    }
    result.failures = std::move(first);
    return std::nullopt;
  }

  template <class Ask>
  bool for_all_steps(const Element& function, Ask ask) {
    for (const Step& step : function.steps()) {
      for (const Prime prime : result.tower.responses.greatest_in(step.result)) {
        if (!ask(step.argument, prime)) return false;
      }
    }
    return true;
  }

  Need fail_at(const Term& head, const Element& type) {
    result.failures.insert(result.failures.begin(), {{}, type, head});
    return std::nullopt;
  }
  bool fail_to_have(const Thing* thing, const Element& type) {
    if (thing->term) result.failures.insert(result.failures.begin(), {thing->term, type, {}});
    return false;
  }

  // By name.

  std::pair<Thing*, Thing*> pop(Thing* k) {
    if (k->first != nullptr) return {k->first, k->rest};
    const std::vector<Element>& items = k->finite.items();
    return items.empty() ? std::pair(k, k)
                         : std::pair(finite(items[0]), finite(tail_of(k->finite)));
  }
  static Element tail_of(const Element& list) {
    return list.least() ? list : Element::list({list.items().begin() + 1, list.items().end()});
  }

  Need force(Thing* computation, Thing* k, Prime prime, const Term& name) {
    if (computation->term)
      return run(computation->term, computation->scope, k, prime, computation->account);
    const Need need = any_of(computation->finite.steps(), [&](const Step& step) -> Need {
      if (!reaches(step.result, prime)) return std::nullopt;
      Thing* rest = k;
      for (const Element& item : step.argument.items()) {
        Thing* argument = nullptr;
        std::tie(argument, rest) = pop(rest);
        const auto answers = [&](const Element& list, Prime wanted) {
          return force(argument, finite(list), wanted, {}).has_value();
        };
        if (!(argument->term ? for_all_steps(item, answers) : below(item, argument->finite)) &&
            !fail_to_have(argument, item))
          return std::nullopt;
      }
      return step.argument;
    });
    return need ? need : fail_at(name, computation->finite);
  }

  Need by_name(const Term& term, Binding* scope, Thing* k, Prime prime, Account& premises) {
    if (term->is_variable()) {
      Binding* binding = find(term, scope);
      const Need need = force(binding->thing, k, prime, term);
      if (need) charge(binding->account, Element::step(*need, result.tower.responses.prime(prime)));
      return need;
    }
    if (term->is(Kind::Lambda)) {
      const auto [argument, rest] = pop(k);
      const auto both = under(term, argument, scope, rest, prime, premises);
      std::vector<Element> items = both ? both->second.items() : std::vector<Element>();
      if (both) items.insert(items.begin(), both->first);
      return both ? Need(Element::list(std::move(items))) : std::nullopt;
    }
    Thing* argument =
        thing({.term = term->is(Kind::Let) ? term->value() : term->argument(), .scope = scope});
    Need need;
    if (term->is(Kind::Let)) {
      if (const auto both = under(term, argument, scope, k, prime, premises)) need = both->second;
    } else if ((need = run(term->function(), scope, thing({.first = argument, .rest = k}), prime,
                           premises))) {
      need = tail_of(*need);
    }
    take_over(premises, argument->account);
    return need;
  }

  // By value. A continuation that is no element waits in `term`: for the function of an
  // application, then with that as `first` for its argument; or for the value of a let. Its account
  // has what was needed of `rest`.

  Need give(Thing* k, Thing* value, Prime prime, const Term& name) {
    if (stack_low()) return deeper([&] { return give(k, value, prime, name); });
    if (!k->term) {
      const Need need = any_of(k->finite.steps(), [&](const Step& step) {
        return reaches(step.result, prime) && has_type(value, step.argument) ? Need(step.argument)
                                                                             : std::nullopt;
      });
      return need ? need : fail_at({}, k->finite);
    }
    if (k->term->is(Kind::Let)) {
      const auto both = under(k->term, value, k->scope, k->rest, prime, k->account);
      if (both) charge(k->account, both->second);
      return both ? Need(both->first) : std::nullopt;
    }
    if (k->first == nullptr) {
      Thing* call = thing({.term = k->term, .first = value, .rest = k});
      names_[call] = name;
      return run(k->term->argument(), k->scope, call, prime, k->account)
                 ? Need(call->account.total())
                 : std::nullopt;
    }
    const auto both = apply(k->first, value, k->rest->rest, prime, names_[k]);
    if (!both) return std::nullopt;
    charge(k->account,
           Element::step(both->first,
                         Element::step(both->second, result.tower.responses.prime(prime))));
    charge(k->rest->account, both->second);
    return both->first;
  }

  // What it needs of the argument, and of the continuation.
  std::optional<std::pair<Element, Element>> apply(Thing* function, Thing* argument, Thing* k,
                                                   Prime prime, const Term& name) {
    if (function->term)
      return under(function->term, argument, function->scope, k, prime, function->account);
    Element needed;
    const Need need = any_of(function->finite.steps(), [&](const Step& step) {
      return any_of(step.result.steps(), [&](const Step& inner) -> Need {
        const auto accepts = [&](const Element& value, Prime wanted) {
          return give(k, finite(value), wanted, {}).has_value();
        };
        if (!reaches(inner.result, prime) || !has_type(argument, step.argument) ||
            !for_all_steps(inner.argument, accepts))
          return std::nullopt;
        needed = inner.argument;
        return step.argument;
      });
    });
    if (!need) fail_at(name ? name : Term(), function->finite);
    return need ? std::optional(std::pair(*need, needed)) : std::nullopt;
  }

  bool has_type(Thing* value, const Element& type) {
    if (!value->term) return below(type, value->finite);
    return std::ranges::all_of(
               type.steps(),
               [&](const Step& step) {
                 return for_all_steps(step.result, [&](const Element& k, Prime prime) {
                   return apply(value, finite(step.argument), finite(k), prime, {}).has_value();
                 });
               }) ||
           fail_to_have(value, type);
  }

  Need by_value(const Term& term, Binding* scope, Thing* k, Prime prime, Account& premises) {
    if (!term->is_value()) {
      Thing* waiting = thing({.term = term, .scope = scope, .rest = k});
      const bool answers = run(term->first, scope, waiting, prime, premises).has_value();
      take_over(premises, waiting->account);
      return answers ? Need(waiting->account.total()) : std::nullopt;
    }
    Binding* binding = term->is_variable() ? find(term, scope) : nullptr;
    Thing* value = binding != nullptr ? binding->thing : thing({.term = term, .scope = scope});
    const Need need = give(k, value, prime, binding != nullptr ? term : Term());
    if (need && binding != nullptr) charge(binding->account, *need);
    if (binding == nullptr) take_over(premises, value->account);
    return need ? Need(Element::step(*need, result.tower.responses.prime(prime))) : need;
  }

  const Environment& environment_;
  std::size_t room_;
  std::deque<Thing> things_;
  std::deque<Binding> bindings_;
  std::unordered_map<const Thing*, Term> names_;  ///< By which the functions of calls were reached.
  std::vector<std::pair<Account*, bool>> trail_;  ///< Whether it was a judgement that was added.
};

}  // namespace

Derivation derive(const Term& term, const Model& model, const Domain& tower,
                  const Environment& environment, const Element& continuation, Prime prime,
                  bool answers) {
  constexpr std::size_t kDeepestFailure = 1000;
  const Term open = Binders().open(model.prepare(term));
  for (std::size_t depth = 16;; depth *= 2) {
    Search search(tower, environment, depth);
    if (search.start(open, continuation, prime))
      return {tower, std::move(search.result.judgements)};
    if (!search.was_cut ||
        (!answers && (depth > kDeepestFailure || fuel_used() > current_limits().fuel / 64)))
      return {tower, {}, std::move(search.result.failures)};
  }
}

}  // namespace mutilde::typing
