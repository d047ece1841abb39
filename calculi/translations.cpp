#include "calculi/translations.hpp"

#include "base/error.hpp"
#include "syntax/named.hpp"
#include "syntax/parser.hpp"
#include "syntax/printer.hpp"

namespace mutilde {
namespace {

// Into λ̄μμ̃, or the fragment of it that the grammar allows.
class ToSequents {
 public:
  ToSequents(Binders& binders, Grammar grammar) : binders_(binders), grammar_(grammar) {}

  Term convert(const Term& t) {
    if (stack_low()) return deeper([&] { return convert(t); });
    if (t->is(Kind::Command)) return cut(t->term(), context(t->context()));
    if (t->is(Kind::Apply) || t->is(Kind::Let)) {
      const Term a = marked();
      return mu(a, cut(t, a));
    }
    return t->first ? rebuild(t, convert(t->first), {}) : t;
  }

 private:
  Term marked() { return binders_.fresh_covariable(marked_); }

  Term context(const Term& e) {
    if (stack_low()) return deeper([&] { return context(e); });
    if (e->is(Kind::Stack)) return pushed(convert(e->argument()), context(e->rest()));
    return e->is(Kind::MuTilde) ? rebuild(e, convert(e->body()), {}) : e;
  }

  // In Q, v • e is μ̃f. ⟨v | μ̃w. ⟨f | w • e⟩⟩.
  Term pushed(Term v, Term e) {
    if (v->is_value() || grammar_.allows(HasLazyStack)) return push(std::move(v), std::move(e));
    const Term f = binders_.fresh_variable(Name("f"));
    const Term w = binders_.fresh_variable(Name("w"));
    return mu_tilde(f, command(std::move(v), mu_tilde(w, command(f, push(w, std::move(e))))));
  }

  // φ(M, E), where only the context has been converted.
  Term cut(Term m, Term e) {
    if (stack_low()) return deeper([&] { return cut(std::move(m), std::move(e)); });
    const bool by_value = !grammar_.allows(HasLazyStack);
    for (; m->is(Kind::Apply) && (e->covalue || by_value); m = m->function())
      e = pushed(convert(m->argument()), std::move(e));
    if (m->is(Kind::Let) && (e->covalue || by_value))
      return cut(m->value(), mu_tilde(local_of(m), cut(m->body(), std::move(e))));
    if (e->covalue || !e->is(Kind::Stack) || grammar_.allows(HasOpenStack))
      return command(convert(m), std::move(e));
    // In T, ⟨v | v′ • μ̃x. c⟩ is ⟨μα. ⟨v | v′ • α⟩ | μ̃x. c⟩.
    std::vector<Term> arguments;
    for (; e->is(Kind::Stack); e = e->rest()) arguments.push_back(e->argument());
    const Term a = marked();
    Term stack = a;
    for (; !arguments.empty(); arguments.pop_back())
      stack = push(arguments.back(), std::move(stack));
    return command(mu(a, cut(m, std::move(stack))), std::move(e));
  }

  Binders& binders_;
  Grammar grammar_;
  Name marked_{"a_"};
};

// Into λμ with let, or as much of it as the grammar allows.
class ToNatural {
 public:
  ToNatural(const Term& root, Grammar grammar) : grammar_(grammar), uses_(covariable_uses(root)) {}

  Term convert(const Term& t) {
    if (stack_low()) return deeper([&] { return convert(t); });
    switch (t->kind) {
      case Kind::Let: return binding(t, convert(t->value()), convert(t->body()));
      case Kind::Command: {
        Term m = convert(t->term());
        Term e = t->context();
        for (; e->is(Kind::Stack); e = e->rest()) m = app(std::move(m), convert(e->argument()));
        if (!e->is(Kind::MuTilde)) return named(e, std::move(m));
        const Term body = convert(e->body());
        return named(body->context(), binding(e, std::move(m), body->term()));
      }
      case Kind::Mu: {
        Term body = convert(t->body());
        const std::string& name = t->name.text();
        const std::size_t last = name.find_last_not_of("0123456789");
        const bool droppable = !grammar_.allows(HasControl) ||
                               (last != std::string::npos && last > 0 && name[last] == '_');
        return droppable && uses_[t->number] == 1 && body->context() == local_of(t)
                   ? body->term()
                   : rebuild(t, std::move(body), {});
      }
      case Kind::Lambda:
      case Kind::Apply:
      case MUTILDE_VARIABLES:
      case MUTILDE_CONTEXTS:
      case MUTILDE_OUTSIDE_CORE: break;
    }
    return t->first ? rebuild(t, convert(t->first), t->second ? convert(t->second) : Term()) : t;
  }

 private:
  [[nodiscard]] Term binding(const Term& binder, Term value, Term body) const {
    if (grammar_.allows(HasLet))
      return bind(Kind::Let, local_of(binder), std::move(value), std::move(body));
    return app(lambda(local_of(binder), std::move(body)), std::move(value));
  }

  Grammar grammar_;
  std::unordered_map<std::uint32_t, std::uint32_t> uses_;
};

void require(const Term& term, Grammar grammar, const char* translation) {
  if (const auto offence = find_offence(term, grammar))
    throw InputError(std::string(translation) + ", but " + offence->cause);
}

Term delta_of(const Term& m, Binders& binders) {
  if (stack_low()) return deeper([&] { return delta_of(m, binders); });
  const Term a = binders.fresh_covariable(Name("a"));
  if (m->is(Kind::Apply))
    return mu(a,
              command(delta_of(m->function(), binders), push(delta_of(m->argument(), binders), a)));
  return mu(a, command(m->is(Kind::Lambda) ? rebuild(m, delta_of(m->body(), binders), {}) : m, a));
}

// μα. [β] M is callcc (λk_α. abort (k_β M)), and with tp for β, callcc (λk_α. abort M).
Term callcc_of(const Term& term) {
  return replace(term, [](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (!part->is(Kind::Mu)) return {};
    const auto k = [](const Term& covariable) {
      return make(Kind::Local, {}, {}, Name("k" + covariable->name.text()), covariable->number);
    };
    const Term& target = part->body()->context();
    if (target->is(Kind::FreeCo) && target->name != top_level())
      throw InputError("callcc cannot stand for the free covariable '" + target->name.text() + "'");
    Term thrown = callcc_of(part->body()->term());
    if (target->is(Kind::LocalCo)) thrown = app(k(target), std::move(thrown));
    return app(free_variable(Name("`callcc")),
               lambda(k(part), app(free_variable(Name("`abort")), std::move(thrown))));
  });
}

}  // namespace

Term translate(const Term& term, Grammar grammar) {
  if (grammar.holds(term)) return term;
  require(term, kMeaningfulTerms, "only a term with a meaning can be translated");
  Binders binders;
  Term open = binders.open(term);
  const bool natural = grammar.allows(HasApply);
  if (natural || (!grammar.allows(HasMuTilde) && term->has(HasMuTilde | HasLet)))
    open = ToNatural(open, grammar).convert(open);
  Term result = binders.close(natural ? open : ToSequents(binders, grammar).convert(open));
  require(result, grammar, "the calculus has no control");
  return result;
}

Term delta(const Term& term) {
  const Term pure = expand_lets(term);
  require(pure, kLambdaTerms, "delta translates pure lambda-terms");
  Binders binders;
  return binders.close(delta_of(binders.open(pure), binders));
}

Term phi(const Term& term) {
  require(term, kMeaningfulTerms, "only a term with a meaning can be translated");
  Binders binders;
  const Term source = term->has(HasMuTilde | HasLet) ? translate(term, kLambdaMuTerms) : term;
  return binders.close(ToSequents(binders, kLambdaBarMuTerms).convert(binders.open(source)));
}

Term psi(const Term& term) {
  require(term, kMeaningfulTerms, "only a term with a meaning can be translated");
  Binders binders;
  const Term open = binders.open(term);
  return binders.close(ToNatural(open, kLambdaMuTerms).convert(open));
}

Term with_callcc(const Term& term) {
  if (term->is(Kind::Command))
    throw InputError("callcc and abort can stand for a term, but not for a command");
  Binders binders;
  const Term encoded = binders.close(callcc_of(binders.open(translate(term, kLambdaMuTerms))));
  return replace_free(encoded, [](const Node& name) {
    return name.name.reserved() ? prelude().at(Name(name.name.text().substr(1))) : Term();
  });
}

}  // namespace mutilde
