#include "semantics/models/stop_clauses.hpp"

#include "base/stack.hpp"
#include "syntax/named.hpp"

namespace mutilde {
namespace {

class StopClauses {
 public:
  Term translate(const Term& term) {
    const Term opened = binders_.open(term);
    return binders_.close(term->is(Kind::Command) ? capsule(opened) : caller(opened));
  }

 private:
  // ⟦v⟧ = λ⟨s, k⟩. s ⟨|v|, k⟩, the shape of all three clauses for callers.
  Term caller(const Term& v) {
    const Term s = binders_.fresh_variable(s_);
    return lambda(s, app(s, content(v)));
  }

  Term content(const Term& v) {
    if (stack_low()) return deeper([&] { return content(v); });
    switch (v->kind) {
      case Kind::Lambda: return rebuild(v, caller(v->body()), {});  // λ⟨s₁, k₁⟩. ⟦v⟧[x := s₁] k₁
      case Kind::Mu: return rebuild(v, capsule(v->body()), {});     // λh. ⟦c⟧[α := h]
      case Kind::Apply:
      case Kind::Let: {
        const Term a = binders_.fresh_covariable(a_);
        return content(mu(
            a,
            command(v->first, v->is(Kind::Apply) ? push(v->argument(), a)
                                                 : mu_tilde(local_of(v), command(v->second, a)))));
      }
      case MUTILDE_VARIABLES: return v;  // ρ(x)
      case Kind::Command:
      case MUTILDE_CONTEXTS:
      case MUTILDE_OUTSIDE_CORE: break;
    }
    unexpected(v->kind);
  }

  // ⟦e⟧ = ⟨λ⟨s, k⟩. …, stop⟩
  Term callee(const Term& e) {
    if (stack_low()) return deeper([&] { return callee(e); });
    const Term s = e->is(Kind::MuTilde) ? local_of(e) : binders_.fresh_variable(s_);
    Term response;
    switch (e->kind) {
      case Kind::Stack:
        response = command(caller(e->argument()), push(s, callee(e->rest())));
        break;                                                    // ⟦v⟧ ⟨s, ⟦E⟧⟩
      case Kind::MuTilde: response = capsule(e->body()); break;   // ⟦c⟧[x := s]
      case MUTILDE_COVARIABLES: response = command(s, e); break;  // s ρ(α)
      case Kind::Command:
      case MUTILDE_VARIABLES:
      case MUTILDE_COMPOUND_TERMS:
      case MUTILDE_OUTSIDE_CORE: unexpected(e->kind);
    }
    return push(lambda(s, mu(binders_.fresh_covariable(a_), std::move(response))), stop_);
  }

  // ⟦v⟧ ⟦e⟧
  Term capsule(const Term& c) { return command(caller(c->first), callee(c->second)); }

  Binders binders_;
  Name s_{"s"};
  Name a_{"a"};
  Term stop_ = free_covariable(stop_name());
};

}  // namespace

Term with_stop_clauses(const Term& term) { return StopClauses().translate(term); }

}  // namespace mutilde
