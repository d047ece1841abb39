// Terms with named binders, in which translations are written as on paper and in linear time.
//
// `open` gives every binder an identity and refers to it by a Local node. Such terms move under
// other binders with no shifting, and `close` computes the indices once, at the end.
#pragma once

#include <unordered_map>

#include "base/blocks.hpp"
#include "syntax/term.hpp"

namespace mutilde {

class Binders {
 public:
  /// The term must have no loose index.
  Term open(const Term& term);
  Term close(const Term& term) const;

  Term fresh_variable(Name name) { return make(Kind::Local, {}, {}, name, ++count_); }
  Term fresh_covariable(Name name) { return make(Kind::LocalCo, {}, {}, name, ++count_); }

 private:
  std::uint32_t count_ = 0;
};

/// The name that an open binder binds.
Term local_of(const Term& binder);

/// How often each bound covariable of an open term occurs, by the number of its binder.
std::unordered_map<std::uint32_t, std::uint32_t> covariable_uses(const Term& term);

/// A binder of this kind for the local name.
inline Term bind(Kind kind, const Term& local, Term first, Term second = {}) {
  return make(kind, std::move(first), std::move(second), local->name, local->number);
}
inline Term lambda(const Term& local, Term body) {
  return bind(Kind::Lambda, local, std::move(body));
}
inline Term mu(const Term& local, Term body) { return bind(Kind::Mu, local, std::move(body)); }
inline Term mu_tilde(const Term& local, Term body) {
  return bind(Kind::MuTilde, local, std::move(body));
}
inline Term app(Term function, Term first, Term second) {
  return app(app(std::move(function), std::move(first)), std::move(second));
}

}  // namespace mutilde
