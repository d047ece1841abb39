#include "scheme/denotation/approximant.hpp"

#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

Term unfolded_group(const Term& fix, std::size_t unfoldings) {
  const Term half = make(Kind::Procedure, lambda(Name("x"), call(variable(0), {variable(0)})));
  const Term never = make(Kind::Procedure, lambda(Name("x"), call(half, {half})), {}, {},
                          static_cast<std::uint32_t>(Convention::Rest));
  Terms procedures = recursion_of(fix).procedures;
  Terms calls(procedures.size(), never);
  for (Term& procedure : procedures) procedure = scheme::approximant(procedure, unfoldings);
  for (std::size_t turn = 0; turn < unfoldings; ++turn) {
    Terms next;
    for (const Term& procedure : procedures) next.push_back(instantiate_all(procedure, calls));
    calls = std::move(next);
  }
  return calls[fix->number];
}

}  // namespace

Term approximant(const Term& term, std::size_t unfoldings) {
  return replace(term, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (part->is(Kind::Letrec)) return scheme::approximant(unfolded(part), unfoldings);
    return part->is(Kind::Fix) ? unfolded_group(part, unfoldings) : Term();
  });
}

}  // namespace mutilde::scheme
