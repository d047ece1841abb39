// The pure λ-calculus, with Church's β and with Plotkin's βv.
#include "calculi/common_rules.hpp"
#include "calculi/tables.hpp"

namespace mutilde {

std::vector<Calculus> lambda_calculi() {
  constexpr auto kFar = Rule::Reach::Far;
  return {
      {"lambda",
       "Church",
       Passing::ByName,
       kLambdaTerms,
       {{"beta", "operational", R"((\x. ?M[x]) ?N = ?M[?N])", Kind::Apply, beta},
        {"eta", "eta", R"(\x. ?M x = ?M)", Kind::Lambda, eta, kFar}},
       Parallel::RootByRoot},
      {"lambda-v",
       "Plotkin",
       Passing::ByValue,
       kLambdaTerms,
       {{"beta_v", "operational", R"((\x. ?M[x]) ?V = ?M[?V])", Kind::Apply, beta_value},
        {"eta_v", "eta", R"(\x. ?V x = ?V)", Kind::Lambda, eta_value, kFar}},
       Parallel::RootByRoot},
  };
}

}  // namespace mutilde
