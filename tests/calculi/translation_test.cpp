#include <algorithm>

#include "calculi/abstract_machine.hpp"
#include "calculi/explicit_terms.hpp"
#include "calculi/graph.hpp"
#include "calculi/translations.hpp"
#include "semantics/equality/compare.hpp"
#include "tests/support/papers.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

bool same_meaning(const Term& left, const Term& right, const Model& model) {
  const Verdict verdict =
      compare(left, right, model, Relation::Equal, Shrinking::Off, 100'000).verdict;
  INFO(model.name << " " << print(left) << "  and  " << print(right));
  REQUIRE(verdict != Verdict::Fails);
  return verdict == Verdict::Holds;
}

bool steps_to(const Term& from, const Term& to, const Calculus& of) {
  return std::ranges::any_of(reducts(from, of),
                             [&](const Reduct& step) { return step.term == to; });
}

// Applies away the binders that the generator puts first, so that there is something to run.
Term started(Term term) {
  while (term->is(Kind::Lambda) && term->size > 3)
    term = instantiate(term->first, term->size % 2 == 0 ? "I"_t : "y"_t);
  return term;
}

TEST_CASE("each machine unloads to the result of its strategy") {
  for (const MachineKind kind : {MachineKind::Krivine, MachineKind::MuK, MachineKind::LambdaBarMu,
                                 MachineKind::LmmtByName, MachineKind::LmmtByValue}) {
    // Definition 12 counts μα. [α] M → M as a weak head step.
    const Calculus of = kind == MachineKind::MuK ? calculus("lambda-mu", {"operational", "eta_mu"})
                                                 : calculus_of(kind).with_rules({});
    std::size_t ran = 0;
    for (const Term& closed : random_terms(of, 500, 22)) {
      const Term term = started(closed);
      const std::optional<Term> expected = reduce_fully(term, of, Strategy::WeakHead, 50);
      if (!expected) continue;
      INFO(of.name << " " << print(term));
      AbstractMachine machine(kind, term);
      for (int steps = 0; machine.step() != 0; ++steps) REQUIRE(steps < 5000);
      REQUIRE(machine.unload() == *expected);
      ran += *expected != term ? 1U : 0U;
    }
    CHECK(ran >= 200);
  }
}

TEST_CASE("the machines take the steps of Examples 3, 7, 14 and 15") {
  const auto rules = [](MachineKind kind, const char* text) {
    std::string numbers;
    for (AbstractMachine machine(kind, read_term(text)); machine.next_rule() != 0;)
      numbers += std::to_string(machine.step());
    return numbers;
  };
  CHECK(rules(MachineKind::Krivine, "K I Omega") == "33221");
  CHECK(rules(MachineKind::MuK, "(mu a. [a] mu b. [a] I) I") == "3454521");
  CHECK(
      rules(MachineKind::LambdaBarMu, "mu a. <mu b. <I | I :: b> | I :: a>").starts_with("43213"));
  CHECK(rules(MachineKind::LambdaBarMu, "mu b. <mu a. <K | I :: a> | b>") == "2432");
}

TEST_CASE("the translations of Examples 8 to 11") {
  CHECK(delta("I x"_t) == R"(mu a. <mu b. <\x. mu c. <x | c> | b> | (mu d. <x | d>) :: a>)"_t);
  CHECK(print(phi("x (y z)"_t)) == "mu a_. <x | (mu a_. <y | z :: a_>) :: a_>");
  CHECK(psi("mu a_. <y | z :: a_>"_t) == "y z"_t);
  CHECK(phi("callcc"_t) == R"(\x. mu a. <x | (\y. mu b. <y | a>) :: a>)"_t);
}

TEST_CASE("each translation lands in its calculus and keeps the meaning") {
  for (const Calculus& target : pure_calculi()) {
    std::size_t decided = 0;
    for (const Term& term : random_terms(
             target.grammar.allows(HasControl) ? everything() : calculus("lambda-cbv"), 120, 20)) {
      const Term image = translate(term, target.grammar);
      REQUIRE(target.grammar.holds(image));
      decided += same_meaning(term, image, cbn) && same_meaning(term, image, cbv) ? 1U : 0U;
    }
    CHECK(decided >= 115);
  }
  std::size_t decided = 0;
  for (const Term& term : random_terms(calculus("lambda-mu-tp"), 200, 16))
    decided += same_meaning(term, with_callcc(term), cbv) && same_meaning(term, psi(phi(term)), cbn)
                   ? 1U
                   : 0U;
  for (const Term& term : random_terms(calculus("lambda"), 100, 16))
    decided += same_meaning(term, delta(term), cbn) ? 1U : 0U;
  CHECK(decided >= 290);
  CHECK(has(complaint([] { translate("callcc"_t, kLambdaTerms); }), "no control"));
}

TEST_CASE("Lemma 16: delta simulates reduction") {
  std::size_t simulated = 0;
  const Calculus beta = calculus("lambda");
  const Calculus target = calculus("lambda-bar-mu");
  for (const Term& term : random_terms(beta, 150, 6)) {
    for (const Reduct& step : reducts(term, beta)) {
      const Verdict reaches = reduces_to(delta(term), delta(step.term), target, 300);
      REQUIRE(reaches != Verdict::Fails);
      simulated += reaches == Verdict::Holds ? 1U : 0U;
    }
  }
  CHECK(simulated >= 60);
}

TEST_CASE(
    "Lemmas 19, 22 and 23: on the fragment of Definition 20, phi and psi are inverse, step by "
    "step") {
  const Calculus natural = calculus("lambda-mu");
  const Calculus split = calculus("lambda-bar-mu", {"lambda", "split"});
  std::size_t simulated = 0;
  for (const Term& sequent : random_terms(split, 400, 20)) {
    const Term term = psi(sequent);
    INFO(print(sequent));
    REQUIRE(in_viehoff_fragment(term));
    REQUIRE(phi(term) == sequent);
    for (const Reduct& step : reducts(sequent, split))
      REQUIRE(steps_to(term, psi(step.term), natural));
    for (const Reduct& step : reducts(term, natural)) {
      REQUIRE(in_viehoff_fragment(step.term));
      REQUIRE(steps_to(sequent, phi(step.term), split));
    }
    simulated += reducts(term, natural).size();
  }
  CHECK(simulated >= 400);
  CHECK(!in_viehoff_fragment("x (y z)"_t));
  CHECK(!steps_to(phi("I x"_t), phi("x"_t), split));
}

// These calculi are not confluent with their observational rules, so two convertible terms may have
// no common reduct. But they are sound, so the model must prove each pair equal.
bool convertible(const Term& left, const Term& right, const Calculus& in) {
  INFO(print(left) << "  and  " << print(right));
  REQUIRE(compare(left, right, cbv, Relation::Equal, Shrinking::Off, 1'000'000).verdict ==
          Verdict::Holds);
  return joinable(left, right, in, 100) == Verdict::Holds;
}

TEST_CASE("Proposition 7: lambda-cbv and Moggi's calculus are in equational correspondence") {
  // Each rule of one is a conversion in the other, and for most steps a common reduct shows it.
  const std::vector<std::tuple<const char*, const char*, const char*>> conversions{
      {"moggi", "(let x = m m in n x) (p p)", "let x = m m in n x (p p)"},
      {"moggi", "z (let x = m m in n x)", "let x = m m in z (n x)"},
      {"moggi", R"((\x. n x x) (m m))", "let x = m m in n x x"},
      {"moggi", "let x = m m in z x y", "z (m m) y"},
      {"lambda-cbv", "m m p", "let x = m m in x p"},
      {"lambda-cbv", R"((\y. n y y) (m m))", R"(let x = m m in (\y. n y y) x)"}};
  for (const auto& [name, left, right] : conversions)
    CHECK(joinable(read_term(left), read_term(right), calculus(name), 200) == Verdict::Holds);
  for (const auto& [from, in] : {std::pair{"lambda-cbv", "moggi"}, {"moggi", "lambda-cbv"}}) {
    const Calculus source = calculus(from);
    std::size_t steps = 0;
    std::size_t joined = 0;
    for (const Term& term : random_terms(source, 200, 12)) {
      for (const Reduct& step : reducts(term, source)) {
        ++steps;
        joined += convertible(term, step.term, calculus(in)) ? 1U : 0U;
      }
    }
    CHECK(steps >= 300);
    CHECK(joined * 100 >= steps * 95);
  }
}

TEST_CASE("Proposition 11: the axioms of Sabry and Felleisen are conversions of lambda-mu-tp") {
  std::size_t axioms = 0;
  const Calculus of = calculus("lambda-mu-tp");
  for (const auto& row : rows_of("equalities.tsv")) {
    if (!has(row.at("what"), "Sabry-Felleisen")) continue;
    ++axioms;
    INFO(row.at("what"));
    CHECK(joinable(read_term(row.at("left")), read_term(row.at("right")), of, 3000) ==
          Verdict::Holds);
  }
  CHECK(axioms == 6);
  std::size_t joined = 0;
  for (const Term& term : random_terms(of, 100, 8))
    joined += convertible(term, with_callcc(term), of) ? 1U : 0U;
  CHECK(joined >= 90);
}

// Numbers in decimal compare by their length first.
auto weight_of(const Term& term) {
  const auto [f, g] = termination_measure(term);
  return std::tuple(f.size(), f, g.size(), g);
}

TEST_CASE("lambda-mu-env keeps sorts, its measure falls, and it simulates lambda-mu") {
  const Calculus env = calculus("lambda-mu-env");
  const Calculus subst = calculus("lambda-mu-env", {"subst"});
  const Calculus natural = calculus("lambda-mu");
  const std::vector<Term> terms = random_terms(env, 1500, 16);
  std::map<std::string, std::size_t> fired;
  std::map<Verdict, std::size_t> simulated;
  for (const Term& term : terms) {
    INFO(print(term));
    const Term reading = as_lambda_mu(make(Kind::Closure, term, make(Kind::Identity)));
    REQUIRE(reduce_fully(term, subst, Strategy::Normal, 100'000) == reading);
    for (const Reduct& step : reducts(term, env)) {
      INFO(step.rule->name);
      ++fired[step.rule->name];
      REQUIRE(with_sorts(step.term) == step.term);
      const Term after = as_lambda_mu(make(Kind::Closure, step.term, make(Kind::Identity)));
      if (step.rule->group == "subst") {
        REQUIRE(after == reading);
        REQUIRE(weight_of(step.term) < weight_of(term));
      } else if (term == reading)
        REQUIRE(steps_to(reading, after, natural));  // Theorem 5.5
      else
        ++simulated[reduces_to(reading, after, natural, 30)];  // Theorem 5.6
    }
    if (term == reading) REQUIRE(reducts(term, env).size() == reducts(term, natural).size());
  }
  CHECK(simulated[Verdict::Fails] == 0);
  CHECK(simulated[Verdict::Holds] >= 300);
  CHECK(simulated[Verdict::Open] * 50 <= simulated[Verdict::Holds]);
  for (const Rule& rule : env.rules) {
    INFO(rule.name);
    CHECK(fired[rule.name] > 0);
  }
}

}  // namespace
}  // namespace mutilde
