#include <algorithm>

#include "calculi/common_rules.hpp"
#include "calculi/explicit_terms.hpp"
#include "checks/law.hpp"
#include "checks/monotonicity.hpp"
#include "checks/sweep.hpp"
#include "semantics/models/truncated.hpp"
#include "syntax/named.hpp"
#include "tests/support/plain.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

Criterion criterion(const Model& model, Property property = Property::Invariance) {
  return {property, &model, {}, previous(model.usual_rank), 500'000};
}

Verdict law(const std::string& text, const Model& model) {
  return decide_law(parse_law(text), model, Shrinking::Off).comparison.verdict;
}

void require_witness(const Violation& violation, const Model& model) {
  REQUIRE(violation.witness);
  const Witness witness = violation.witness.value_or(Witness{});
  REQUIRE(witness.left != witness.right);
  for (const auto& [term, response] :
       {std::pair{violation.from, witness.left}, {violation.to, witness.right}}) {
    const Bounds<Element> plain = unfold_plainly(as_lambda_mu(term), model, witness.tower,
                                                 witness.environment, witness.continuation, 300);
    REQUIRE(below(plain.lower, response));
    REQUIRE(below(response, plain.upper));
  }
}

Calculus declared(const char* base, const std::string& rule) {
  const Source source("", rule);
  Tokens tokens(source, Dialect::Term);
  return declare_calculus("mine", &find_calculus(base),
                          {{"mine", parse_law(tokens, prelude(), Symbol::Rewrites)}})
      .with_rules({"mine"});
}

Calculus coded(const char* base, const char* near_law, Kind root, Term (*step)(const Term&)) {
  Calculus broken = calculus(base);
  broken.rules = {{"mine", "operational", near_law, root, step}};
  return broken;
}

// Substitutes as if a body that starts with a λ gave it the name of the nearest one outside.
Term capturing(const Term& body, const Term& argument) {
  const bool shadows = body->is(Kind::Lambda);
  return replace_loose(body, [&](const Term& name, std::uint32_t index, std::uint32_t depth) {
    if (index > 0) return bound(name->kind, name->number - 1);
    return replace_loose(
        argument, [&](const Term& free, std::uint32_t outer, std::uint32_t /*depth*/) {
          return bound(free->kind, free->number + depth -
                                       (shadows && outer == 0 && free->is(Kind::Variable) ? 1 : 0));
        });
  });
}

TEST_CASE("the expected soundness, by laws and by random sweeps") {
  for (const auto& row : rows_of("soundness.tsv")) {
    const Calculus of = calculus(row.at("calculus"));
    CHECK(usual_model(of.passing).name == row.at("own"));
    for (const Model& model : kBothModels) {
      INFO(of.name << " in " << model.name);
      const bool sound = row.at(model.name) == "sound";
      if (of.name != "lambda-mu-env") {
        const auto count = [&](Verdict verdict) {
          return std::ranges::count(of.rules, verdict,
                                    [&](const Rule& rule) { return law(rule.law, model); });
        };
        CHECK(count(Verdict::Open) == 0);
        CHECK((count(Verdict::Fails) == 0) == sound);
      }
      const Report report = run_sweep(of, criterion(model), {.random = 3000, .jobs = 2});
      CHECK(report.terms == 3000);
      CHECK(report.total().unknown == 0);
      CHECK((report.total().violated == 0) == sound);
      CHECK(report.violations.empty() == sound);
      for (const Violation& violation : report.violations) require_witness(violation, model);
      for (const auto& [rule, tally] : report.rules)
        CHECK(tally.steps() >= (of.name == "lambda-mu-env" ? 5 : 30));
    }
  }
  for (const Rule& rule : calculus("lmmt-t").rules)
    CHECK(law(rule.law, cbn_stop) == Verdict::Holds);
}

// `[a] V w` is short for the stack V :: a, and so for `let x = w in V x`.
Term unabbreviated(const Term& term) {
  return replace(term, [](const Term& part, std::uint32_t /*depth*/) -> Term {
    const bool names_argument = part->is(Kind::Let) && part->name.text() == "w" &&
                                part->second->is(Kind::Apply) &&
                                part->second->second == variable(0);
    return names_argument
               ? app(unabbreviated(shift(part->second->first, -1)), unabbreviated(part->first))
               : Term();
  });
}

TEST_CASE("each step that the code takes is an instance of the rule's law") {
  for (const Calculus& of : pure_calculi()) {
    std::map<const Rule*, std::size_t> fired;
    for (const Term& term : random_terms(of, of.name == "lambda-mu-env" ? 0 : 300, 20)) {
      for (const Reduct& step : reducts(term, of)) {
        INFO(of.name << " " << step.rule->name << " " << print(term));
        const Law stated = parse_law(step.rule->law);
        const Term result = unabbreviated(subterm(step.term, step.path));
        REQUIRE(std::ranges::any_of(
            match(stated.left, subterm(term, step.path)), [&](const Bindings& way) {
              return unabbreviated(resugar(instance(stated.right, way), of.grammar + HasLet)) ==
                     result;
            }));
        ++fired[step.rule];
      }
    }
    CHECK(fired.size() == (of.name == "lambda-mu-env" ? 0 : of.rules.size()));
  }
}

TEST_CASE("laws are decided for all their instances") {
  CHECK(law("<mu a. ?C[; a] | ?E> = ?C[; ?E]", cbn) == Verdict::Holds);
  CHECK(law("?F[mu a. [b] ?M] = mu a. [b] ?M", cbv) == Verdict::Holds);
  CHECK(law("?F[mu a. [b] ?M] = mu a. [b] ?M", cbn) == Verdict::Fails);
  CHECK(law(R"((\x. ?M) ?T = ?M)", cbv) == Verdict::Fails);
  CHECK(law("?M = m d", cbn) == Verdict::Fails);
  CHECK(law(R"(\x y. ?M[x] = \x y. ?M[y])", cbn) == Verdict::Fails);
  // With x for ?V[x] this would be false by value, which the generic instance does not see.
  CHECK(law(R"((\y. z) ?V[f x] = z)", cbv) == Verdict::Fails);
  CHECK(law(R"((\x. ?V[x]) ?N = ?V[?N])", cbn_stop) == Verdict::Holds);
  CHECK(has(complaint([] { parse_law(R"(\x. ?M[x] = ?M)"); }), "1:13: ?M has 0 terms"));
  CHECK(has(complaint([] { parse_law("?M = ?C"); }), "both sides"));
  CHECK(has(complaint([] { declared("lambda", "?M x => ?N"); }), "?N does not occur on the left"));
}

TEST_CASE("a declared rule steps as the built-in one with the same law") {
  for (const char* name : {"lambda-mu", "lmmt-t", "moggi"}) {
    const Calculus own = calculus(name);
    std::vector<std::pair<std::string, Law>> rules;
    for (const Rule& rule : own.rules) rules.emplace_back(rule.name, parse_law(rule.law));
    Calculus bare = own;
    bare.rules.clear();
    const Calculus copy = declare_calculus("copy", &bare, rules);
    for (const Term& term : random_terms(own, 150, 20))
      REQUIRE(std::ranges::equal(reducts(term, own), reducts(term, copy), {}, &Reduct::term,
                                 &Reduct::term));
  }
}

TEST_CASE("broken rules are caught, with small counterexamples") {
  const char* calls = R"((\x. ?M[x]) ?N = ?M[?N])";
  const char* passes = "(mu a. ?C[; a]) ?N = ?N";
  const std::vector<std::pair<Model, Calculus>> broken{
      {cbn, coded("lambda", calls, Kind::Apply,
                  [](const Term& t) {
                    return t->first->is(Kind::Lambda) ? capturing(t->first->first, t->second)
                                                      : Term();
                  })},
      // The structural substitution misses all but the outermost occurrence.
      {cbn, coded("lambda-mu", passes, Kind::Apply,
                  [](const Term& t) {
                    const bool fires =
                        t->first->is(Kind::Mu) && t->first->first->second == covariable(0);
                    return fires
                               ? mu(t->first->name, named(covariable(0), app(t->first->first->first,
                                                                             shift(t->second, 1))))
                               : Term();
                  })},
      {cbn, declared("lambda-mu", "(mu a. ?C[; a]) ?N => mu a. ?C[; a]")},
      {cbn, declared("lambda", R"(\x. ?M[x] x => ?M[I])")},
      {cbn, declared("lambda-mu", "mu a. [a] ?M[; a] => mu a. [a] ?M[; mu~ x. [a] Omega]")},
      {cbn, declared("lambda-mu", "?V (mu a. [?E] ?M) => mu a. [?E] ?M")},
      {cbv, declared("lambda-v", R"((\x. ?M[x]) ?N => ?M[?N])")},
      {cbv, declared("lambda-v", R"(\x. ?M x => ?M)")},
      {cbv, declared("lambda-cbv", "let x = ?M in ?N => ?N")},
      {cbv, declared("lambda-cbv", "?M ?N => let y = ?N in ?M y")},
      {cbv,
       declared("lambda-cbv",
                "let x = ?M in let y = ?N in ?M2[x, y] => let y = ?N in let x = ?M in ?M2[x, y]")},
      {cbv, declared("lambda-mu-tp", "?M (mu a. [?E] ?N) => mu a. [?E] ?N")}};
  for (const auto& [model, of] : broken) {
    INFO(of.rules[0].law);
    const std::vector<Violation> found =
        run_sweep(of, criterion(model), {.random = 1500}).smallest_first();
    REQUIRE(!found.empty());
    CHECK(found[0].from->size <= 15);
    require_witness(found[0], model);
  }
  CHECK(check_graph(R"(\y. (\x y. x) y)"_t, broken[0].second, criterion(cbn), 10)
            .report.total()
            .violated == 1);
}

TEST_CASE("each model rejects one step of the critical pair") {
  const Calculus lmmt = calculus("lmmt");
  for (const auto& [model, rule] : {std::pair{cbn, "mu"}, {cbv, "mu~"}}) {
    const Report report =
        check_graph("<mu a. <y | b> | mu~ x. <z | c>>"_t, lmmt, criterion(model), 10).report;
    REQUIRE(report.complete);
    REQUIRE(report.total() == Tally{1, 1, 0});
    REQUIRE(report.violations.at(0).rule == rule);
    require_witness(report.violations[0], model);
  }
}

TEST_CASE("a step may raise the truncated table, but not lower it") {
  for (const char* name : {"lambda", "lambda-v", "lmmt-t", "lmmt-q"}) {
    const Calculus of = calculus(name);
    const Report report =
        run_sweep(of, criterion(usual_model(of.passing), Property::Monotonicity), {.random = 150});
    CHECK(report.total().violated == 0);
    CHECK(report.total().preserved >= 150);
  }
  CHECK(run_sweep(declared("lambda", R"(\x. ?M[x] => I (\x. ?M[x]))"),
                  criterion(cbn, Property::Monotonicity), {.size = 3})
            .total()
            .violated > 0);
}

TEST_CASE("a sweep covers every term, and finds the peaks that do not join") {
  const Report report = run_sweep(calculus("lambda"), criterion(cbn), {.size = 11, .jobs = 2});
  CHECK(report.terms == 41'272);
  CHECK(report.total().violated == 0);
  CHECK(report.total().unknown * 1000 < report.total().steps());
  CHECK(run_sweep(calculus("lmmt"), criterion(cbn, Property::Confluence), {.size = 13})
            .total()
            .violated > 0);
  const Tally confluent =
      run_sweep(calculus("lmmt-t"), criterion(cbn, Property::Confluence), {.random = 300}).total();
  CHECK(confluent.violated == 0);
  CHECK(confluent.preserved > 200);
}

TEST_CASE("the search for a lowering agrees with trying every environment") {
  const Points points(cbn.tower(), Rank{2});
  const Lattice& elements = listed(points.domain().variables(), Rank{2});
  const Name x("x");
  const Name y("y");
  std::map<Verdict, std::size_t> found;
  std::vector<Term> terms = random_terms(everything(), 120, 10);
  for (Term& term : terms) term = app(term, free_variable(x), free_variable(y));
  for (std::size_t at = 0; at + 1 < terms.size(); ++at) {
    bool lowered = false;
    for (Lattice::Index both = 0; both < elements.size() * elements.size() && !lowered; ++both) {
      const Environment environment{{{x, elements.element(both / elements.size())},
                                     {y, elements.element(both % elements.size())}},
                                    {}};
      lowered = Truncated(cbn, points.domain(), Rank{2}, environment)
                    .tabulate(terms[at], points)
                    .exceeds(Truncated(cbn, points.domain(), Rank{2}, environment)
                                 .tabulate(terms[at + 1], points))
                    .has_value();
    }
    const Verdict verdict =
        check_monotonicity(terms[at], terms[at + 1], cbn, {}, Rank{2}, 100'000'000).verdict;
    REQUIRE(verdict == (lowered ? Verdict::Fails : Verdict::Holds));
    ++found[verdict];
  }
  CHECK(found[Verdict::Fails] >= 15);
  CHECK(found[Verdict::Holds] >= 15);
}

}  // namespace
}  // namespace mutilde
