// Danvy and Filinski's one-pass translation ("Representing control", 1992), extended to control.
//
// A continuation is a variable of the target, or is known now and applied during the translation.
// A known one is used once: where μ needs it more often, it is named.
#include <deque>

#include "cps/vocabulary.hpp"

namespace mutilde {
namespace {

class OnePass {
 public:
  OnePass(Vocabulary& words, Passing passing)
      : words_(words), by_value_(passing == Passing::ByValue) {}

  Term translate(const Term& source) {
    uses_ = covariable_uses(source);
    return source->is(Kind::Command) ? answer(source) : computation(source);
  }

 private:
  struct Continuation {
    enum class Form : std::uint8_t {
      Variable,  // `term` itself
      Argument,  // apply the value to `term`, then `rest`
      Function,  // apply `term`, a value of the target, to the value, then `rest`
      Binder,    // `term` is a μ̃, or a let whose body goes to `rest`
    };
    Form form;
    Term term;
    const Continuation* rest = nullptr;
  };
  using Form = Continuation::Form;

  const Continuation* continuation(Form form, Term term, const Continuation* rest = nullptr) {
    return &continuations_.emplace_back(Continuation{form, std::move(term), rest});
  }

  Term computation(const Term& m) {
    const Term k = m->is(Kind::Mu) ? words_.variable_for(m) : words_.continuation();
    return lambda(
        k, m->is(Kind::Mu) ? answer(m->body()) : evaluate(m, continuation(Form::Variable, k)));
  }

  // By name, a variable already stands for a computation.
  Term suspended(const Term& m) { return m->is_variable() ? m : computation(m); }
  Term value(const Term& v) {
    return v->is_variable() ? v : lambda(local_of(v), computation(v->body()));
  }

  Term evaluate(const Term& m, const Continuation* k) {
    if (stack_low()) return deeper([&] { return evaluate(m, k); });
    switch (m->kind) {
      case Kind::Apply:
        return evaluate(m->function(), continuation(Form::Argument, m->argument(), k));
      case Kind::Let: return bind_to(m->value(), continuation(Form::Binder, m, k));
      case Kind::Mu:
        if (k->form != Form::Variable && uses_[m->number] > 1) return app(computation(m), reify(k));
        captured_[m->number] = k;
        return answer(m->body());
      case Kind::Lambda:
      case MUTILDE_VARIABLES:
        return by_value_ || m->is(Kind::Lambda) ? resume(k, value(m)) : app(m, reify(k));
      case Kind::Command:
      case MUTILDE_CONTEXTS:
      case MUTILDE_OUTSIDE_CORE: break;
    }
    unexpected(m->kind);
  }

  Term bind_to(const Term& m, const Continuation* binder) {
    return by_value_ ? evaluate(m, binder) : resume(binder, suspended(m));
  }

  Term resume(const Continuation* k, const Term& v) {
    if (stack_low()) return deeper([&] { return resume(k, v); });
    switch (k->form) {
      case Form::Argument:
        return by_value_ ? evaluate(k->term, continuation(Form::Function, v, k->rest))
                         : app(v, suspended(k->term), reify(k->rest));
      case Form::Function: return app(k->term, v, reify(k->rest));
      case Form::Variable:
      case Form::Binder: break;
    }
    return app(reify(k), v);  // For a binder, this is the source's own redex.
  }

  Term reify(const Continuation* k) {
    if (stack_low()) return deeper([&] { return reify(k); });
    if (k->form == Form::Variable) return k->term;
    if (k->form == Form::Binder) {
      return lambda(local_of(k->term), k->term->is(Kind::Let) ? evaluate(k->term->body(), k->rest)
                                                              : answer(k->term->body()));
    }
    const Term v = k->form == Form::Argument ? words_.function() : words_.value();
    return lambda(v, resume(k, v));
  }

  const Continuation* context(const Term& e) {
    if (stack_low()) return deeper([&] { return context(e); });
    if (e->is(Kind::Stack)) return continuation(Form::Argument, e->argument(), context(e->rest()));
    if (e->is(Kind::MuTilde)) return continuation(Form::Binder, e);
    const auto known = e->is(Kind::LocalCo) ? captured_.find(e->number) : captured_.end();
    return known != captured_.end() ? known->second
                                    : continuation(Form::Variable, words_.variable_for(e));
  }

  Term answer(const Term& c) {
    if (by_value_ || c->context()->covalue) return evaluate(c->term(), context(c->context()));
    const auto [m, e] = fold_stack(*c);
    return bind_to(m, context(e));
  }

  Vocabulary& words_;
  bool by_value_;
  std::deque<Continuation, Metered<Continuation>> continuations_;
  std::unordered_map<std::uint32_t, std::uint32_t> uses_;
  std::unordered_map<std::uint32_t, const Continuation*> captured_;
};

}  // namespace

Term one_pass(Vocabulary& words, Passing passing) {
  return OnePass(words, passing).translate(words.source());
}

}  // namespace mutilde
