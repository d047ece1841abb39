#include <algorithm>

#include "calculi/graph.hpp"
#include "calculi/parallel.hpp"
#include "tests/support/papers.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

bool among(const std::vector<Term>& terms, const Term& term) {
  return std::ranges::find(terms, term) != terms.end();
}

// Baba's full syntax: some μs lose their command, and some terms gain one.
Term with_stray_commands(const Term& term, Random& random) {
  return replace(term, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (!part->is(Kind::Mu) || !random.percent(40)) return {};
    const Term inner = with_stray_commands(part->first->first, random);
    return mu(part->name, random.percent(50) ? inner
                                             : app(named(part->first->second, inner),
                                                   named(covariable(0), "I"_t)));
  });
}

// Plotkin's standard sequences: head steps, and then standard sequences in the parts.
bool standardly_reduces(const Term& from, const Term& to, const Calculus& of, Strategy head) {
  if (!from || !to) return !from && !to;
  Reducer reducer(from, of, head);
  for (int steps = 0; steps < 12; ++steps) {
    const Term now = reducer.term();
    if (now == to) return true;
    if (now->first && now->kind == to->kind &&
        standardly_reduces(now->first, to->first, of, head) &&
        standardly_reduces(now->second, to->second, of, head))
      return true;
    if (reducer.find() == nullptr) break;
    reducer.step();
  }
  return false;
}

Term after_steps(Term term, const Calculus& of, std::size_t steps, Random& random) {
  for (; steps > 0; --steps) {
    const std::vector<Reduct> choices = reducts(term, of);
    if (!choices.empty()) term = random.pick(choices).term;
  }
  return term;
}

TEST_CASE("the star property: if G => G', then G' => G*") {
  Random random(1);
  for (const char* name : {"lambda", "lambda-v", "lambda-mu", "lambda-mu-v", "lambda-bar-mu",
                           "lmmt-t", "lmmt-q", "lmmt-cbn", "lmmt-cbv"}) {
    const Calculus of = calculus(name);
    std::size_t checked = 0;
    for (Term term : random_terms(of, 250, 14)) {
      if (of.grammar.allows(HasStrayCommand) && random.percent(50))
        term = with_stray_commands(term, random);
      if (reducts(term, of).size() > 4) continue;
      INFO(name << " " << print(term));
      const Term complete = develop(term, of);
      REQUIRE(reduces_to(term, complete, of, 2000) == Verdict::Holds);
      const std::vector<Term> parallel = parallel_reducts(term, of);
      for (const Reduct& step : reducts(term, of)) REQUIRE(among(parallel, step.term));
      for (const Term& reduct : parallel) {
        INFO(print(reduct));
        REQUIRE(among(parallel_reducts(reduct, of), complete));
        checked += reduct != term ? 1U : 0U;
      }
    }
    CHECK(checked >= 150);
  }
}

TEST_CASE("a development pays for the parts that it leaves as they are") {
  Term doubled = free_variable(Name("x"));
  for (int level = 0; level < 20; ++level) doubled = app(doubled, doubled);
  const Calculus pure = calculus("lambda");
  const Budget budget({.fuel = 100'000});
  CHECK_THROWS_AS(develop(doubled, pure), LimitReached);
}

TEST_CASE("Parigot's parallel reduction lacks the diamond property") {
  Calculus parigot = calculus("lambda-mu");
  parigot.parallel = Parallel::RootByRoot;
  const std::array<Term, 2> sides{"(mu a. [a] x) y"_t, "mu a. [a] (mu b. [a] x y) y"_t};
  const auto joins = [&](const Calculus& of) {
    for (const Term& side : sides)
      REQUIRE(among(parallel_reducts("(mu a. [a] mu b. [a] x) y"_t, of), side));
    return std::ranges::any_of(parallel_reducts(sides[0], of), [&](const Term& term) {
      return among(parallel_reducts(sides[1], of), term);
    });
  };
  CHECK(!joins(parigot));
  CHECK(joins(calculus("lambda-mu")));
}

TEST_CASE("confluence") {
  Random random(2);
  std::vector<Calculus> confluent{calculus("lambda", {"beta", "eta"}),
                                  calculus("lambda-cbv", {"operational"}),
                                  calculus("lambda-cbv", {"operational", "structural"}),
                                  calculus("lambda-mu-tp", {"operational"}),
                                  calculus("lambda-mu-tp", {"operational", "structural"})};
  for (const char* name : {"lambda-v", "lambda-mu", "lambda-mu-v", "lambda-bar-mu", "lmmt-t",
                           "lmmt-q", "lmmt-cbn", "lmmt-cbv", "moggi", "lambda-mu-env"})
    confluent.push_back(calculus(name));
  for (const Calculus& of : confluent) {
    std::size_t joined = 0;
    for (const Term& term : random_terms(of, 200, 18)) {
      const Term left = after_steps(term, of, 3, random);
      const Term right = after_steps(term, of, 3, random);
      INFO(of.name << " " << print(term));
      const Verdict joins = joinable(left, right, of, 100);
      REQUIRE(joins != Verdict::Fails);
      joined += joins == Verdict::Holds ? 1U : 0U;
    }
    INFO(of.name);
    CHECK(joined >= 190);
  }
}

TEST_CASE("lmmt is not confluent, nor is lambda-cbv with its observational rules") {
  for (const auto& [name, text] : {std::pair{"lmmt", "<mu a. <y | b> | mu~ x. <z | c>>"},
                                   {"lambda-cbv", "let x = z y in x (let w = z y in y)"}}) {
    const Calculus of = calculus(name);
    const std::vector<Reduct> steps = reducts(read_term(text), of);
    REQUIRE(steps.size() == 2);
    CHECK(joinable(steps[0].term, steps[1].term, of, 100) == Verdict::Fails);
  }
}

TEST_CASE("standardisation") {
  Random random(3);
  const std::vector<std::pair<Calculus, Strategy>> cases{
      {calculus("lambda"), Strategy::WeakHead},
      {calculus("lambda-v"), Strategy::Value},
      {calculus("lambda-cbv", {"operational"}), Strategy::WeakHead},
      {calculus("lambda-mu-tp", {"operational"}), Strategy::WeakHead}};
  for (const auto& [of, head] : cases) {
    std::size_t moved = 0;
    for (const Term& term : random_terms(of, 300, 14)) {
      const Term reduct = after_steps(term, of, 3, random);
      INFO(of.name << " " << print(term) << "  to  " << print(reduct));
      REQUIRE(standardly_reduces(term, reduct, of, head));
      moved += reduct != term ? 1U : 0U;
    }
    CHECK(moved >= 150);
  }
  // Theorem 1 of Herbelin and Zimmermann fails with the structural rules.
  CHECK(!standardly_reduces("(let x = Omega in y) z"_t, "let x = Omega in y z"_t,
                            calculus("lambda-cbv", {"operational", "structural"}),
                            Strategy::Standard));
}

TEST_CASE("a strategy that keeps its place takes the steps of one that starts again") {
  for (const Calculus& all : pure_calculi()) {
    const Calculus of = all.with_rules({}, all.name.size() % 2 == 0);
    for (const Term& term : random_terms(of, 40, 24)) {
      for (const Strategy strategy : {Strategy::Normal, Strategy::Applicative, Strategy::Head,
                                      Strategy::WeakHead, Strategy::Value, Strategy::Standard}) {
        Reducer reducer(term, of, strategy);
        for (int steps = 0; steps < 12; ++steps) {
          const Term before = reducer.term();
          Reducer again(before, of, strategy);
          INFO(of.name << " " << static_cast<int>(strategy) << " " << print(before));
          REQUIRE(reducer.find() == again.find());
          if (reducer.find() == nullptr) break;
          REQUIRE(reducer.path() == again.path());
          reducer.step();
          if (strategy == Strategy::Normal)
            REQUIRE(reducer.term() == reducts(before, of).at(0).term);
        }
      }
    }
  }
}

TEST_CASE("the strategies differ as they should") {
  const auto result = [](const char* text, Strategy strategy) {
    return reduce_fully(read_term(text), calculus("lambda"), strategy, 50).value_or("none"_t);
  };
  CHECK(result("K I Omega", Strategy::Normal) == "I"_t);
  CHECK(result("K I Omega", Strategy::Applicative) == "none"_t);
  CHECK(result("K I Omega", Strategy::Value) == "none"_t);
  CHECK(result(R"(I (\x. I x (I x)))", Strategy::WeakHead) == R"(\x. I x (I x))"_t);
  CHECK(result(R"(I (\x. I x (I x)))", Strategy::Head) == R"(\x. x (I x))"_t);
  CHECK(result(R"(K (I y) (\x. Omega))", Strategy::Value) == "y"_t);
}

TEST_CASE("no substitution captures, whatever the shadowing") {
  const auto step = [](const char* name, const char* text) {
    return print(reducts(read_term(text), calculus(name)).at(0).term);
  };
  CHECK(step("lambda", R"((\x. \y. x y) y)") == R"(\y1. y y1)");
  CHECK(step("lambda-mu", R"((\x. mu a. [a] x) (mu b. [a] z))") == "mu a1. [a1] mu b. [a] z");
  CHECK(step("lambda-mu", R"((mu a. [a] \y. mu b. [a] y) y)") ==
        R"(mu a. [a] (\y1. mu b. [a] y1 y) y)");
  CHECK(step("lmmt", R"(<\x. x | y :: x :: a>)") == "<y | mu~ x1. <x1 | x :: a>>");
  CHECK(step("lambda-mu-tp", "let x = f (throw a y) in mu a. [a] x") ==
        "mu a1. [a1] let x = f (mu _. [a] y) in x");
}

TEST_CASE("operational completeness: a closed term that is no value has an operational head step") {
  for (const char* name : {"lambda-cbv", "moggi", "lambda-mu-tp"}) {
    const Calculus operational = calculus(name, {"operational"});
    std::size_t checked = 0;
    for (Term term : random_terms(operational, 400, 16)) {
      while (term->is(Kind::Lambda) && term->size > 3) term = instantiate(term->first, "I"_t);
      if (term->is_value()) continue;
      ++checked;
      REQUIRE(Reducer(operational.grammar.allows(HasControl)
                          ? named(free_covariable(top_level()), term)
                          : term,
                      operational, Strategy::Value)
                  .find() != nullptr);
    }
    CHECK(checked >= 200);
  }
}

TEST_CASE("the grammars of normal forms, and structural completeness") {
  const auto erased = [](const Term& term, Random& random) {
    const std::function<Term(const Term&, std::uint32_t)> erase =
        [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      return part->is(Kind::Let) && random.percent(70)
                 ? instantiate(replace(part->second, erase), "erased"_t)
                 : Term();
    };
    return replace(term, erase);
  };
  Random random(4);
  for (const char* name : {"lambda-cbv", "lambda-mu-tp", "moggi"}) {
    const Calculus of = calculus(name, {"operational", "structural"});
    const auto in_grammar = of.name == "moggi" ? is_moggi_normal : is_cbv_normal;
    std::size_t normal_forms = 0;
    for (const Term& term : random_terms(of, 500, 16)) {
      INFO(name << " " << print(term));
      REQUIRE(in_grammar(term) == reducts(term, of).empty());
      const std::optional<Term> normal = reduce_fully(term, of, Strategy::Normal, 60);
      if (!normal) continue;
      ++normal_forms;
      REQUIRE(in_grammar(*normal));
      REQUIRE(reducts(erased(*normal, random), calculus(name, {"operational"})).empty());
    }
    CHECK(normal_forms >= 450);
  }
}

}  // namespace
}  // namespace mutilde
