// λμ as in Baba, Hirokawa and Fujita, where [α]M may stand anywhere and μ may bind any term.
#include "calculi/common_rules.hpp"
#include "calculi/tables.hpp"

namespace mutilde {
namespace {

Term structural(const Term& term) { return absorb_frame(term, 0); }
Term symmetric(const Term& term) {
  return is_baba_value(term->first) ? absorb_frame(term, 1) : Term();
}
Term beta_v(const Term& term) { return is_baba_value(term->second) ? beta(term) : Term(); }
Term renaming_v(const Term& term) {
  return term->first->is(Kind::Mu) && is_baba_value(term->first->body()) ? capture(term) : Term();
}

}  // namespace

std::vector<Calculus> baba_calculi() {
  constexpr Grammar kFullSyntax = kLambdaMuTerms + HasStrayCommand;
  constexpr auto kFar = Rule::Reach::Far;
  const Rule structural_rule{"structural", "operational",
                             "(mu a. ?C[; a]) ?N = mu a. ?C[; ?N :: a]", Kind::Apply, structural};
  const std::string renaming = "[?E] mu a. ?C[; a] = ?C[; ?E]";
  return {
      {"lambda-mu",
       "Baba-Hirokawa-Fujita, section 1",
       Passing::ByName,
       kFullSyntax,
       {{"beta", "operational", R"((\x. ?M[x]) ?N = ?M[?N])", Kind::Apply, beta},
        structural_rule,
        {"renaming", "operational", renaming, Kind::Command, capture},
        {"eta", "eta", R"(\x. ?M x = ?M)", Kind::Lambda, eta, kFar},
        eta_mu_rule("eta")},
       Parallel::BabaByName},
      {"lambda-mu-v",
       "Baba-Hirokawa-Fujita, section 4",
       Passing::ByValue,
       kFullSyntax,
       {{"beta_v", "operational", R"((\x. ?M[x]) ?V = ?M[?V])", Kind::Apply, beta_v},
        structural_rule,
        {"symmetric", "operational", "?V (mu a. ?C[; a]) = mu a. ?C[; mu~ w. [a] ?V w]",
         Kind::Apply, symmetric},
        {"renaming", "operational", renaming, Kind::Command, renaming_v},
        {"eta_v", "eta", R"(\x. ?V x = ?V)", Kind::Lambda, eta_value, kFar},
        eta_mu_rule("eta")},
       Parallel::BabaByValue},
  };
}

}  // namespace mutilde
