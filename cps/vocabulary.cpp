#include "cps/vocabulary.hpp"

#include <algorithm>

namespace mutilde {

Vocabulary::Vocabulary(const Term& term) : source_(binders_.open(term)) {
  FreshNames fresh({term});
  const auto pick = [&](std::initializer_list<const char*> hints) {
    for (const char* hint : hints) {
      if (const Name name = fresh.take(hint); name.text() == hint) return name;
    }
    return fresh.take(*hints.begin());
  };
  k_ = pick({"k", "c", "q"});
  f_ = pick({"m", "g", "h"});
  v_ = pick({"v", "w", "u"});
  const FreeNames free = free_names({term});
  for (const Name name : free.covariables) {
    const bool clashes = std::binary_search(free.variables.begin(), free.variables.end(), name);
    covariables_.emplace_back(name, clashes ? fresh.take(name.text()) : name);
    renamed_.insert(covariables_.back());
  }
}

Term Vocabulary::variable_for(const Term& covariable) const {
  if (covariable->is(Kind::FreeCo)) return free_variable(renamed_.at(covariable->name));
  return make(Kind::Local, {}, {}, covariable->name, covariable->number);
}

Translation Vocabulary::finish(const Term& program) {
  return {binders_.close(program), covariables_};
}

}  // namespace mutilde
