// λ̄μ and λ̄μμ̃, as in Lescanne–Likavec (sections 2.2 and 2.3) and in Viehoff (chapters 3 and 4).
#include "calculi/common_rules.hpp"
#include "calculi/tables.hpp"

namespace mutilde {
namespace {

bool is_call(const Term& c) { return c->term()->is(Kind::Lambda) && c->context()->is(Kind::Stack); }

// ⟨λx. v₁ | v₂ • e⟩ → ⟨v₁[x ← v₂] | e⟩
Term call(const Term& c) {
  return is_call(c) ? command(instantiate(c->term()->body(), c->context()->argument()),
                              c->context()->rest())
                    : Term();
}

// ⟨λx. v₁ | v₂ • e⟩ → ⟨v₂ | μ̃x. ⟨v₁ | e⟩⟩
Term call_by_binding(const Term& c) {
  if (!is_call(c)) return {};
  return command(
      c->context()->argument(),
      mu_tilde(c->term()->name, command(c->term()->body(), shift(c->context()->rest(), 1))));
}

// ⟨v | μ̃x. c⟩ → c[x ← v]
Term substitute(const Term& c) {
  return c->context()->is(Kind::MuTilde) ? instantiate(c->context()->body(), c->term()) : Term();
}
Term substitute_value(const Term& c) { return c->term()->is_value() ? substitute(c) : Term(); }

Term capture_covalue(const Term& c) { return c->context()->covalue ? capture(c) : Term(); }
Term capture_covariable(const Term& c) { return c->context()->first ? Term() : capture(c); }
Term capture_stack(const Term& c) { return c->context()->is(Kind::Stack) ? capture(c) : Term(); }

// ⟨μα. c | v • e⟩ → ⟨μα. c[α ← v • α] | e⟩
Term capture_argument(const Term& c) {
  if (!c->term()->is(Kind::Mu) || !c->context()->is(Kind::Stack)) return {};
  const Term body = instantiate(shift(c->term()->body(), 1, 1),
                                push(shift(c->context()->argument(), 1), covariable(0)));
  return command(mu(c->term()->name, body), c->context()->rest());
}

// μ̃x. ⟨x | e⟩ → e
Term eta_mu_tilde(const Term& e) {
  const Term& c = e->body();
  return c->term()->is_index() && c->term()->number == 0 && !occurs(c->context(), 0)
             ? shift(c->context(), -1)
             : Term();
}

Rule rule(const char* name, const char* law, Term (*step)(const Term&),
          const char* group = "operational") {
  return {name, group, law, Kind::Command, step};
}

}  // namespace

std::vector<Calculus> sequent_calculi() {
  const char* calls = R"(<\x. ?M[x] | ?N :: ?E> = <?M[?N] | ?E>)";
  const char* binds = R"(<\x. ?M[x] | ?N :: ?K> = <?N | mu~ x. <?M[x] | ?K>>)";
  const char* captures_covalue = "<mu a. ?C[; a] | ?E> = ?C[; ?E]";
  const char* substitutes_value = "<?V | mu~ x. ?C[x]> = ?C[?V]";
  const Rule mu_rule = rule("mu", "<mu a. ?C[; a] | ?K> = ?C[; ?K]", capture);
  const Rule mu_tilde_rule = rule("mu~", "<?M | mu~ x. ?C[x]> = ?C[?M]", substitute);
  const Rule eta_mu = eta_mu_rule("eta");
  const Rule eta_tilde{"eta_mu~",     "eta",        "mu~ x. <x | ?K> = ?K",
                       Kind::MuTilde, eta_mu_tilde, Rule::Reach::Far};
  return {
      {"lambda-bar-mu",
       "Viehoff, Definitions 16 and 23",
       Passing::ByName,
       kLambdaBarMuTerms,
       {rule("lambda", calls, call), rule("mu", captures_covalue, capture_covalue),
        rule("mu_app", "<mu a. ?C[; a] | ?N :: ?E> = <mu a. ?C[; ?N :: a] | ?E>", capture_argument,
             "split"),
        rule("mu_var", captures_covalue, capture_covariable, "split"), eta_mu},
       Parallel::RootByRoot},
      {"lmmt",
       "Lescanne-Likavec, section 2.2",
       Passing::ByName,
       kSequentTerms,
       {rule("->'", binds, call_by_binding), mu_rule, mu_tilde_rule, eta_mu, eta_tilde}},
      {"lmmt-t",
       "Lescanne-Likavec, section 2.3",
       Passing::ByName,
       kTFragment,
       {rule("->", calls, call), rule("mu", captures_covalue, capture_covalue), mu_tilde_rule,
        eta_mu, eta_tilde},
       Parallel::RootByRoot},
      {"lmmt-q",
       "Lescanne-Likavec, section 2.3",
       Passing::ByValue,
       kQFragment,
       {rule("->'", R"(<\x. ?M[x] | ?V :: ?K> = <?V | mu~ x. <?M[x] | ?K>>)", call_by_binding),
        mu_rule, rule("mu~", substitutes_value, substitute_value), eta_mu, eta_tilde},
       Parallel::RootByRoot},
      // As stated, μ′ captures any stack. Outside the T fragment, `cbn` does not validate that.
      {"lmmt-cbn",
       "Viehoff, Definition 31",
       Passing::ByName,
       kSequentTerms,
       {rule("lambda'", binds, call_by_binding), rule("mu'", captures_covalue, capture_covariable),
        rule("mu'", "<mu a. ?C[; a] | ?N :: ?K> = ?C[; ?N :: ?K]", capture_stack), mu_tilde_rule,
        eta_mu, eta_tilde},
       Parallel::RootByRoot},
      {"lmmt-cbv",
       "Viehoff, Definition 34",
       Passing::ByValue,
       kSequentTerms,
       {rule("lambda'", binds, call_by_binding), mu_rule,
        rule("mu~'", substitutes_value, substitute_value), eta_mu, eta_tilde},
       Parallel::RootByRoot},
  };
}

}  // namespace mutilde
