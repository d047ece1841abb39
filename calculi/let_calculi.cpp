// The calculi of Herbelin and Zimmermann.
#include "calculi/common_rules.hpp"
#include "calculi/tables.hpp"

namespace mutilde {
namespace {

// (λx. N) M → let x = M in N
Term open_call(const Term& t) {
  return t->function()->is(Kind::Lambda)
             ? let(t->function()->name, t->argument(), t->function()->body())
             : Term();
}

Term let_value(const Term& t) {
  return t->value()->is_value() ? instantiate(t->body(), t->value()) : Term();
}

// F[let x = M in N] → let x = M in F[N], where F is one node with the let as this child.
Term lift_let(const Term& frame, std::uint8_t hole) {
  const Term& inner = frame->child(hole);
  if (!inner->is(Kind::Let)) return {};
  const Term emptied = shift(replace_at(frame, {hole}, variable(0)), 1);
  return let(inner->name, inner->value(), replace_at(emptied, {hole}, inner->body()));
}
Term lift_left(const Term& t) { return lift_let(t, 0); }
Term let_var(const Term& t) { return t->function()->is_variable() ? lift_let(t, 1) : Term(); }

// let x = M in E[x] → E[M], where E ::= [] | z E | E N | let y = E in N.
Term eta_let(const Term& t) {
  const auto is_x = [](const Node& node) { return node.is_index() && node.number == 0; };
  Path hole;
  const Node* part = t->body().get();
  for (; part->is(Kind::Apply) || part->is(Kind::Let); part = part->child(hole.back()).get()) {
    hole.push_back(
        part->is(Kind::Apply) && part->function()->is_variable() && !is_x(*part->function()) ? 1
                                                                                             : 0);
  }
  if (!is_x(*part)) return {};
  const Term filled = replace_at(t->body(), hole, shift(t->value(), 1));
  return occurs(filled, 0) ? Term() : shift(filled, -1);
}

Term eta_variable(const Term& t) {
  return t->body()->is(Kind::Apply) && t->body()->function()->is_variable() ? eta(t) : Term();
}

Term let_1(const Term& t) {
  return t->function()->is_value()
             ? Term()
             : let(Name("x"), t->function(), app(variable(0), shift(t->argument(), 1)));
}

Term let_2(const Term& t) {
  return t->function()->is_value() && !t->argument()->is_value()
             ? let(Name("x"), t->argument(), app(shift(t->function(), 1), variable(0)))
             : Term();
}

// Figure 2 prints no right side; it is M.
Term let_id(const Term& t) {
  return t->body()->is_index() && t->body()->number == 0 ? t->value() : Term();
}

Term mu_left(const Term& t) { return absorb_frame(t, 0); }
Term mu_var(const Term& t) { return t->function()->is_variable() ? absorb_frame(t, 1) : Term(); }

// let x = M in μα. [q] N → μα. [q] let x = M in N
Term let_mu(const Term& t) {
  const Term exchanged = replace_loose(
      t->body()->body(), [](const Term& name, std::uint32_t index, std::uint32_t depth) {
        return index > 1 ? name : bound(name->kind, depth + 1 - index);
      });
  return mu(t->body()->name,
            rebuild(t->body()->body(), let(t->name, shift(t->value(), 1), exchanged->term()),
                    shift(exchanged->context(), -1)));
}
bool binds_mu(const Term& t) {
  return t->body()->is(Kind::Mu) && t->body()->body()->is(Kind::Command);
}
Term let_catch(const Term& t) {
  return binds_mu(t) && t->body()->body()->context() == covariable(0) ? let_mu(t) : Term();
}
Term let_throw(const Term& t) {
  return binds_mu(t) && !occurs(t->body()->body()->context(), 0) &&
                 !occurs(t->body()->body()->context(), 1)
             ? let_mu(t)
             : Term();
}

}  // namespace

std::vector<Calculus> let_calculi() {
  constexpr auto kFar = Rule::Reach::Far;
  const char* associates =
      "let z = (let x = ?M in ?N[x]) in ?M2[z] = let x = ?M in let z = ?N[x] in ?M2[z]";
  const char* eta_law = R"(\x. ?V x = ?V)";
  const Rule let_v{"let_v", "operational", "let x = ?V in ?N[x] = ?N[?V]", Kind::Let, let_value};
  const std::vector<Rule> figure_1{
      {"=>", "operational", R"((\x. ?N[x]) ?M = let x = ?M in ?N[x])", Kind::Apply, open_call},
      let_v,
      {"let_let", "structural", associates, Kind::Let, lift_left},
      {"let_app", "structural", "(let x = ?M in ?N[x]) ?M2 = let x = ?M in ?N[x] ?M2", Kind::Apply,
       lift_left},
      {"eta_=>", "observational", eta_law, Kind::Lambda, eta_variable, kFar},
      {"eta_let", "observational", "let x = ?M in ?F[x] = ?F[?M]", Kind::Let, eta_let, kFar},
      {"let_var", "observational", "?V (let x = ?M in ?N[x]) = let x = ?M in ?V ?N[x]", Kind::Apply,
       let_var},
  };
  std::vector<Rule> figure_3 = figure_1;
  figure_3.insert(figure_3.begin() + 4,
                  {{"let_mu", "structural",
                    "let x = ?M in mu a. [a] ?N[x; a] = mu a. [a] let x = ?M in ?N[x; a]",
                    Kind::Let, let_catch},
                   {"let_mu", "structural",
                    "let x = ?M in mu a. [?E] ?N[x; a] = mu a. [?E] let x = ?M in ?N[x; a]",
                    Kind::Let, let_throw}});
  figure_3.insert(
      figure_3.begin() + 2,
      {{"mu_v", "operational", "(mu a. ?C[; a]) ?N = mu a. ?C[; ?N :: a]", Kind::Apply, mu_left},
       {"mu_v", "operational", "let x = mu a. ?C[; a] in ?N[x] = mu a. ?C[; mu~ x. [a] ?N[x]]",
        Kind::Let, mu_left},
       {"mu_base", "operational", "[?E] mu a. ?C[; a] = ?C[; ?E]", Kind::Command, capture}});
  figure_3.push_back(eta_mu_rule("observational"));
  figure_3.emplace_back("mu_var", "observational",
                        "?V (mu a. ?C[; a]) = mu a. ?C[; mu~ w. [a] ?V w]", Kind::Apply, mu_var);
  return {
      {"lambda-cbv", "Herbelin-Zimmermann, Figure 1", Passing::ByValue, kLambdaTerms + HasLet,
       figure_1},
      {"moggi",
       "Herbelin-Zimmermann, Figure 2",
       Passing::ByValue,
       kLambdaTerms + HasLet,
       {{"beta_v", "operational", R"((\x. ?M[x]) ?V = ?M[?V])", Kind::Apply, beta_value},
        let_v,
        {"let.1", "structural", "?T ?M = let x = ?T in x ?M", Kind::Apply, let_1},
        {"let.2", "structural", "?V ?T = let x = ?T in ?V x", Kind::Apply, let_2},
        {"let.let", "structural", associates, Kind::Let, lift_left},
        {"eta_=>", "observational", eta_law, Kind::Lambda, eta_value, kFar},
        {"let_id", "observational", "let x = ?M in x = ?M", Kind::Let, let_id}}},
      {"lambda-mu-tp", "Herbelin-Zimmermann, Figure 3", Passing::ByValue, kLambdaMuTerms + HasLet,
       figure_3},
  };
}

}  // namespace mutilde
