#include <set>

#include "calculi/reduction.hpp"
#include "semantics/models/truncated.hpp"
#include "syntax/enumeration.hpp"
#include "tests/support/plain.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

Points usual_points(const Model& model) {
  return {model.tower(Responses::chain(2)), model.usual_rank};
}
std::size_t any_position(const Points& points, Random& random) {
  return points.position(random.below(points.count()));
}
Bounds<Table> table_of(const Term& term, const Model& model, const Points& points,
                       Fuel fuel = 300'000, Route route = Route::Direct) {
  return tabulate(Program(term, model, route), points, {}, {fuel});
}

TEST_CASE("the expected denotations, directly and through CPS") {
  for (const auto& row : rows_of("denotations.tsv")) {
    INFO(row.at("model") << " " << row.at("rank") << " " << row.at("mode") << " "
                         << row.at("term"));
    const Model& model = find_model(row.at("model"));
    const Points points({model.passing, Responses::parse(row.at("responses"))},
                        Rank{static_cast<std::uint32_t>(std::stoul(row.at("rank")))});
    const Term term = read_term(row.at("term"));
    const Bounds<Table> bounds = table_of(term, model, points, kEndlessFuel);
    REQUIRE(bounds.exact());
    REQUIRE(table_of(term, model, points, kEndlessFuel, Route::Cps).upper == bounds.lower);
    if (points.count() < 1000)
      REQUIRE(tabulate(Program(term, model, Route::Equations), points, {}, {3'000'000}).lower ==
              bounds.lower);
    const Table table =
        row.at("mode") == "exact"
            ? bounds.lower
            : Truncated(model, points.domain(), points.rank()).tabulate(term, points);
    CHECK(std::to_string(points.count()) == row.at("points"));
    CHECK(std::to_string(table.answering()) == row.at("answering"));
    if (row.at("steps") != "-")
      CHECK(std::to_string(table.element().steps().size()) == row.at("steps"));
  }
}

TEST_CASE("direct, CPS and plain denotations agree on terms with control") {
  Random random(5);
  for (const Model& model : kModels) {
    const Points points = usual_points(model);
    std::size_t decided = 0;
    std::size_t unfolded = 0;
    for (const Term& term : random_terms(everything(), 1100, 22)) {
      INFO(model.name << " " << print(term));
      const Bounds<Table> direct = table_of(term, model, points);
      const Bounds<Table> cps = table_of(term, model, points, 300'000, Route::Cps);
      REQUIRE(!direct.lower.exceeds(cps.upper));
      REQUIRE(!cps.lower.exceeds(direct.upper));
      decided += direct.exact() && cps.exact() ? 1U : 0U;
      const std::size_t position = any_position(points, random);
      const Bounds<Element> plain =
          unfold_plainly(term, model, points.domain(), {}, points.element(position), 400);
      REQUIRE(below(plain.lower, direct.upper.at(position)));
      REQUIRE(below(direct.lower.at(position), plain.upper));
      unfolded += plain.exact() ? 1U : 0U;
    }
    CHECK(decided >= 1080);
    CHECK(unfolded >= 1000);
  }
}

TEST_CASE("whole tables agree with the point-by-point evaluator") {
  Random random(6);
  const std::vector<Points> spaces{{cbn.tower(), Rank{4}},
                                   {cbn.tower(Responses::powerset(2)), Rank{2}},
                                   {cbv.tower(Responses::chain(3)), Rank{1}},
                                   {cbv.tower(), Rank{2}},
                                   {cbn_stop.tower(Responses::chain(3)), Rank{2}}};
  for (std::size_t space = 0; space < spaces.size(); ++space) {
    const Points& points = spaces[space];
    const Model& model = *std::array{&cbn, &cbn, &cbv, &cbv, &cbn_stop}[space];
    std::size_t decided = 0;
    std::vector<Term> terms = random_terms(everything(), 9, 20, 8);
    for (const Term& term : recursive_terms(model, 3)) terms.push_back(term);
    for (const Term& term : terms) {
      const Program program(term, model);
      const Bounds<Table> table = tabulate(program, points, {}, {3'000'000, 2});
      for (int sample = 0; sample < 100 && table.exact(); ++sample, ++decided) {
        const std::size_t position = any_position(points, random);
        REQUIRE(respond(program, points.domain(), {}, points.element(position)).upper ==
                table.lower.at(position));
      }
    }
    CHECK(decided >= 1000);
  }
}

TEST_CASE("the truncated denotation lies below the exact one") {
  for (const Model& model : kModels) {
    const Points points = usual_points(model);
    std::size_t strictly = 0;
    std::size_t answering = 0;
    for (const Term& function :
         random_terms(everything(), model.passing == Passing::ByValue ? 15 : 150, 14)) {
      const Term term = app(function, "I"_t);
      const Table truncated =
          Truncated(model, points.domain(), points.rank()).tabulate(term, points);
      const Bounds<Table> exact = table_of(term, model, points);
      REQUIRE(!truncated.exceeds(exact.upper));
      strictly += exact.lower.exceeds(truncated) ? 1U : 0U;
      answering += truncated.answering() > 0 ? 1U : 0U;
    }
    // At this rank, cbn-stop sees too little of an application to lose any of it.
    if (&model == &cbn_stop)
      CHECK(strictly == 0);
    else
      CHECK(strictly >= 3);
    CHECK(answering >= (model.passing == Passing::ByValue ? 10 : 100));
  }
}

// Lemmas 4.2, 4.3, 5.4, 5.5 and 5.8: the left side substitutes, and the right side binds a meaning.
TEST_CASE("the substitution lemmas") {
  Random random(9);
  for (const Model& model : kModels) {
    const Points points = usual_points(model);
    const Calculus fragment = calculus(model.passing == Passing::ByValue ? "lmmt-q" : "lmmt-t");
    const std::vector<Term> terms = random_terms(fragment, 300, 14);
    std::array<std::size_t, 2> decided{};
    for (const Term& term : terms) {
      const Environment environment{{},
                                    {{Name("b"), points.element(any_position(points, random))}}};
      const Element point = points.element(any_position(points, random));
      const auto agrees = [&](const Term& body, const Term& binding) {
        // The equations bind the meaning of the one part of a command in the other.
        const Term redex = binding->sort() == Sort::Context ? command(mu(Name("a"), body), binding)
                                                            : let(Name("x"), binding, body);
        const Bounds<Element> bound =
            unfold_plainly(redex, model, points.domain(), environment, point, 600);
        const Bounds<Element> substituted = respond(
            Program(body->command ? instantiate(body, binding)
                                  : mu(Name("a"), named(covariable(0), instantiate(body, binding))),
                    model),
            points.domain(), environment, point, {100'000});
        REQUIRE(below(bound.lower, substituted.upper));
        REQUIRE(below(substituted.lower, bound.upper));
        return bound.exact() && substituted.exact() ? 1U : 0U;
      };
      decided[0] += agrees(term->first, random.pick(terms));
      Term inner = term;
      while (inner->is(Kind::Lambda)) inner = instantiate(inner->first, random.pick(terms));
      decided[1] += agrees(inner->first, push(random.pick(terms), free_covariable(Name("b"))));
    }
    CHECK(decided[0] >= 270);
    CHECK(decided[1] >= 270);
  }
}

TEST_CASE("Theorems 4.4, 5.6 and 5.9: reduction keeps the table") {
  for (const Model& model : kModels) {
    const Points points = usual_points(model);
    const Calculus fragment = calculus(model.passing == Passing::ByValue ? "lmmt-q" : "lmmt-t");
    std::size_t decided = 0;
    for (const Term& term : random_terms(fragment, 400, 24)) {
      const Bounds<Table> before = table_of(term, model, points);
      for (const Reduct& step : reducts(term, fragment)) {
        const Bounds<Table> after = table_of(step.term, model, points);
        REQUIRE(!before.lower.exceeds(after.upper));
        REQUIRE(!after.lower.exceeds(before.upper));
        decided += before.exact() && after.exact() ? 1U : 0U;
      }
    }
    CHECK(decided >= 500);
  }
}

TEST_CASE("tables alone are almost blind") {
  const Enumeration all(kLambdaTerms, 9);
  const Calculus beta_eta = calculus("lambda", {"beta", "eta"});
  const std::vector<Points> spaces{{cbn.tower(), Rank{2}}, usual_points(cbn), usual_points(cbv)};
  std::array<std::set<Element>, 3> classes;
  std::size_t forms = 0;
  for (std::uint64_t number = 0; number < all.count(); ++number) {
    if (!reducts(all.at(number), beta_eta).empty()) continue;
    ++forms;
    for (std::size_t space = 0; space < 3; ++space)
      classes[space].insert(
          table_of(all.at(number), usual_model(spaces[space].domain().passing), spaces[space])
              .lower.element());
  }
  CHECK(forms == 994);
  CHECK(classes[0].size() == 4);
  CHECK(classes[1].size() == 41);
  CHECK(classes[2].size() == 6);
}

TEST_CASE("the value of a term is the point at which its table first answers") {
  const Model& model = cbv;
  const Points points = usual_points(model);
  for (const char* text : {"I", "K", "S K K", "callcc", R"(\x. x x)", "Z"}) {
    const Element value =
        value_of(read_term(text), model, points.domain(), Rank{2}, {}, Route::Direct).lower;
    CHECK(table_of(read_term(text), model, points).lower.element() ==
          Element::step(Element::step(value, Element::level(1)), Element::level(1)));
  }
  for (const char* text : {"Omega", "f x", "callcc I"})
    CHECK(has(complaint([&] {
                value_of(read_term(text), model, points.domain(), Rank{2}, {}, Route::Direct);
              }),
              "needs a term that simply returns"));
}

TEST_CASE("on recursive terms, fuel narrows the bounds, and plain unfolding encloses them") {
  Random random(10);
  for (const Model& model : kBothModels) {
    const Points points = usual_points(model);
    std::size_t exact = 0;
    for (const Term& term : recursive_terms(model, 5000)) {
      INFO(model.name << " " << print(term));
      const auto within = [&](Fuel fuel) {
        const Budget budget(Limits{.fuel = fuel});
        return table_of(term, model, points, kEndlessFuel);
      };
      const Bounds<Table> little = within(200 + random.below(3000));
      const Bounds<Table> much = within(100'000);
      REQUIRE(!little.lower.exceeds(much.lower));
      REQUIRE(!much.lower.exceeds(much.upper));
      REQUIRE(!much.upper.exceeds(little.upper));
      const std::size_t position = any_position(points, random);
      const Bounds<Element> plain =
          unfold_plainly(term, model, points.domain(), {}, points.element(position), 150);
      REQUIRE(below(plain.lower, much.upper.at(position)));
      REQUIRE(below(much.lower.at(position), plain.upper));
      exact += much.exact() ? 1U : 0U;
    }
    CHECK(exact >= 4750);
  }
}

TEST_CASE("recursion of every kind gets an exact table") {
  const std::vector<std::pair<Model, const char*>> cases{
      {cbn, R"(\f g. fst (Y (\p. pair (f (snd p)) (g (fst p)))))"},
      {cbn, R"(\f. Y (\r x y. f x (r y x)))"},
      {cbn, R"(\f. Y (\r n. f (r (succ n)) n) 0)"},
      {cbn, R"(\f g. Y (\r x. f (r (pair x g)) (snd x)) I)"},

      {cbn, R"(\f. Y (\r. callcc (\k. f (k r))))"},
      {cbn, R"(Y (\r n. r (succ n)) 0)"},
      {cbn, R"(Y (\r n. iszero n 1 (times n (r (pred n)))) 3)"},
      {cbv, R"(\f. Z (\r x. r (f x)))"},
      {cbv, R"(\f. Z (\r x. f (r (f x))))"},
      {cbv, R"(\f. Z (\r n. r (K (succ n) (f n))) 0)"},
      {cbv, "callcc I (callcc I)"}};
  for (const auto& [model, text] : cases) {
    INFO(text);
    const Points points = usual_points(model);
    CHECK(table_of(read_term(text), model, points, 20'000'000).exact());
  }
}

TEST_CASE("the fast tables are those of the equations, in every model") {
  Random random(21);
  for (const Model& model : kModels) {
    for (const Responses responses :
         {Responses::chain(2), Responses::chain(3), Responses::powerset(2)}) {
      if (model.passing == Passing::ByValue && !responses.is_chain()) continue;  // K1 is too large.
      const Points points(model.tower(responses),
                          responses.primes() == 1 ? model.usual_rank : previous(model.usual_rank));
      const Lattice& elements = listed(points.domain().variables(), previous(points.rank()));
      std::vector<Term> terms = random_terms(everything(), 60, 20, 3);
      for (const Term& term : recursive_terms(model, 5)) terms.push_back(term);
      std::size_t exact = 0;
      for (const Term& closed : terms) {
        const Term term = instantiate(closed->body(), free_variable(Name("x")));
        const Environment environment{
            {{Name("x"),
              elements.element(static_cast<Lattice::Index>(random.below(elements.size())))}},
            {}};
        INFO(model.name << " " << responses.name() << " " << print(term));
        const Bounds<Table> fast = tabulate(Program(term, model), points, environment, {300'000});
        const Bounds<Table> plain =
            tabulate(Program(term, model, Route::Equations), points, environment, {3'000'000});
        REQUIRE_FALSE(separating_position(fast, plain));
        exact += fast.exact() && plain.exact() ? 1U : 0U;
      }
      CHECK(exact >= 55);
    }
  }
}

}  // namespace
}  // namespace mutilde
