#include "semantics/denotation/program.hpp"

namespace mutilde {

Program::Program(const Term& term, const Model& in, Route by)
    : model(in),
      route(by),
      evaluator(by == Route::Cps ? kCpsTarget : in.evaluator()),
      is_command(term->is(Kind::Command)),
      free(free_names({term})) {
  if (route == Route::Cps) {
    Translation translation = model.to_cps(term);
    code = std::move(translation.program);
    covariables = std::move(translation.covariables);
    std::erase(covariables, std::pair(stop_name(), stop_name()));
  } else {
    code = route == Route::Direct ? model.prepare(term) : term;
    for (const Name name : free.covariables) covariables.emplace_back(name, name);
  }
}

}  // namespace mutilde
