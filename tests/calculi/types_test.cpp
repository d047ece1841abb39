#include "calculi/types.hpp"

#include "calculi/reduction.hpp"
#include "calculi/translations.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

std::string type_of(const Term& term) {
  const Typing typing = infer_type(term);
  return typing.error ? "none" : print(typing.conclusion.type);
}

bool is_instance(const Term& general, const Term& special, std::map<Name, Term>& bindings) {
  if (general->is(Kind::Free))
    return bindings.try_emplace(general->name, special).first->second == special;
  return special->is(Kind::Apply) && is_instance(general->first, special->first, bindings) &&
         is_instance(general->second, special->second, bindings);
}

bool is_subformula(const Term& part, const Term& whole) {
  return part == whole || (whole->first && (is_subformula(part, whole->first) ||
                                            is_subformula(part, whole->second)));
}

bool has_only_subformulas(const Judgement& judgement, const Term& of) {
  if (judgement.type.shape && !is_subformula(judgement.type.shape, of)) return false;
  return std::ranges::all_of(judgement.premises, [&](const Judgement& premise) {
    return has_only_subformulas(premise, of);
  });
}

TEST_CASE("principal types") {
  CHECK(type_of("callcc"_t) == "((A -> B) -> A) -> A");
  CHECK(type_of(phi("callcc"_t)) == "((A -> B) -> A) -> A");
  CHECK(type_of("K I"_t) == "A -> B -> B");
  CHECK(type_of("S"_t) == "(A -> B -> C) -> (A -> B) -> A -> C");
  CHECK(type_of(R"(\f x. mu a. <x | mu~ y. <f | y :: a>>)"_t) == "(A -> B) -> A -> B");
  CHECK(type_of("let i = I in i i"_t) == "none");
  const Term term = R"(\f. f (\x. x x))"_t;
  const TypeError error = infer_type(term).error.value_or(TypeError{});
  CHECK(print(opened_subterm(term, error.path)) == "x x");
  CHECK(print(error.left) + " = " + print(error.right) == "A = A -> B");
}

TEST_CASE("subject reduction, and typed terms normalise") {
  for (const Calculus& all : pure_calculi()) {
    if (all.grammar.allows(HasExplicit)) continue;
    const Calculus of = all.with_rules({});
    std::size_t steps = 0;
    for (const Term& term : random_terms(of, 500, 14)) {
      const Typing typing = infer_type(term);
      if (typing.error) continue;
      INFO(of.name << " " << print(term));
      for (const Strategy strategy : {Strategy::Normal, Strategy::Applicative})
        REQUIRE(reduce_fully(term, of, strategy, 10'000));
      for (const Reduct& step : reducts(term, of)) {
        const Typing after = infer_type(step.term);
        std::map<Name, Term> bindings;
        REQUIRE(!after.error);
        REQUIRE(is_instance(after.conclusion.type.shape, typing.conclusion.type.shape, bindings));
        ++steps;
      }
    }
    CHECK(steps >= 80);
  }
}

TEST_CASE("delta, phi and psi preserve types") {
  std::size_t typed = 0;
  for (const auto& [name, translation] :
       {std::pair{"lambda", &delta}, {"lambda-mu", phi}, {"lambda-bar-mu", psi}}) {
    for (const Term& term : random_terms(calculus(name), 300, 12)) {
      REQUIRE(type_of(translation(term)) == type_of(term));
      typed += type_of(term) != "none" ? 1U : 0U;
    }
  }
  CHECK(typed >= 300);
}

TEST_CASE("Propositions 5 and 10: the subformula property") {
  for (const char* name : {"lambda-cbv", "lambda-mu-tp"}) {
    const Calculus of = calculus(name, {"operational", "structural"});
    std::size_t typed = 0;
    for (const Term& term : random_terms(of, 600, 14)) {
      if (infer_type(term).error) continue;
      const Term normal = reduce_fully(term, of, Strategy::Normal, 10'000).value_or(Term());
      const Judgement derivation = infer_type(normal, Derivation::Keep).conclusion;
      INFO(print(normal));
      REQUIRE(has_only_subformulas(derivation, derivation.type.shape));
      ++typed;
    }
    CHECK(typed >= 150);
  }
  const Judgement pseudo_redex =
      infer_type(R"(\y z. (\x. x) (y z))"_t, Derivation::Keep).conclusion;
  CHECK(!has_only_subformulas(pseudo_redex, pseudo_redex.type.shape));
}

}  // namespace
}  // namespace mutilde
