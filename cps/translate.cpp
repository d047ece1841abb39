#include "cps/translate.hpp"

#include "cps/vocabulary.hpp"

namespace mutilde {
namespace {

// The translations that go clause by clause. ⟦M⟧ is a function of a continuation, ⟦e⟧ is a
// continuation, and ⟦c⟧ is an answer. No clause uses a continuation twice.
class Compositional {
 public:
  Compositional(Vocabulary& words, Passing passing, CpsStyle style)
      : words_(words),
        by_value_(passing == Passing::ByValue),
        pairs_(style == CpsStyle::Model && !by_value_),
        continuation_first_(style == CpsStyle::Fischer) {}

  Term translate(const Term& source) {
    return source->is(Kind::Command) ? answer(source) : computation(source);
  }

 private:
  Term computation(const Term& m) {
    if (stack_low()) return deeper([&] { return computation(m); });
    if (m->is(Kind::Mu)) return lambda(words_.variable_for(m), answer(m->body()));
    const Term k = words_.continuation();
    if (m->is(Kind::Apply))
      return lambda(k, app(computation(m->function()), applying(m->argument(), k)));
    if (m->is(Kind::Let))
      return lambda(k, binding(m->value(), lambda(local_of(m), app(computation(m->body()), k))));
    if (!pairs_) return lambda(k, by_value_ || m->is(Kind::Lambda) ? app(k, value(m)) : app(m, k));
    // Lafont–Reus–Streicher: ⟦x⟧ = x, and ⟦λx. M⟧ = λ⟨x, k⟩. ⟦M⟧ k.
    return m->is_variable()
               ? m
               : make(Kind::Unpair, lambda(local_of(m), lambda(k, app(computation(m->body()), k))));
  }

  Term value(const Term& v) {
    if (v->is_variable()) return v;
    if (!continuation_first_) return lambda(local_of(v), computation(v->body()));
    const Term k = words_.continuation();
    return lambda(k, lambda(local_of(v), app(computation(v->body()), k)));
  }

  // The continuation that applies what it gets to N, and goes on with `rest`.
  Term applying(const Term& n, Term rest) {
    if (pairs_) return make(Kind::Pair, computation(n), std::move(rest));
    const Term f = words_.function();
    const auto call = [&](Term argument) {
      return continuation_first_ ? app(f, rest, std::move(argument))
                                 : app(f, std::move(argument), rest);
    };
    if (!by_value_) return lambda(f, call(computation(n)));
    const Term v = words_.value();
    return lambda(f, app(computation(n), lambda(v, call(v))));
  }

  // By value the binder is M's continuation; by name it takes M unevaluated.
  Term binding(const Term& m, Term binder) {
    return by_value_ ? app(computation(m), std::move(binder))
                     : app(std::move(binder), computation(m));
  }

  Term continuation(const Term& e) {
    if (stack_low()) return deeper([&] { return continuation(e); });
    if (e->is(Kind::Stack)) return applying(e->argument(), continuation(e->rest()));
    return e->is(Kind::MuTilde) ? lambda(local_of(e), answer(e->body())) : words_.variable_for(e);
  }

  Term answer(const Term& c) {
    if (stack_low()) return deeper([&] { return answer(c); });
    if (by_value_ || c->context()->covalue)
      return app(computation(c->term()), continuation(c->context()));
    // By name, ⟨M | N :: μ̃x. c⟩ binds x to M N.
    const auto [m, e] = fold_stack(*c);
    return binding(m, continuation(e));
  }

  Vocabulary& words_;
  bool by_value_;
  bool pairs_;
  bool continuation_first_;
};

Term exchanged(const Term& term) {
  return replace(term, [](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (part->is(Kind::Lambda) && part->body()->is(Kind::Lambda)) {
      return lambda(local_of(part->body()),
                    lambda(local_of(part), exchanged(part->body()->body())));
    }
    if (part->is(Kind::Apply) && part->function()->is(Kind::Apply)) {
      return app(exchanged(part->function()->function()), exchanged(part->argument()),
                 exchanged(part->function()->argument()));
    }
    return {};
  });
}

}  // namespace

Translation to_cps(const Term& term, Passing passing, CpsStyle style) {
  Vocabulary words(term);
  return words.finish(style == CpsStyle::OnePass
                          ? one_pass(words, passing)
                          : Compositional(words, passing, style).translate(words.source()));
}

Term with_arguments_exchanged(const Term& program) {
  Binders binders;
  return binders.close(exchanged(binders.open(program)));
}

}  // namespace mutilde
