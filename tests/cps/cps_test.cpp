#include <unordered_set>

#include "calculi/reduction.hpp"
#include "checks/cps_check.hpp"
#include "cps/inverse.hpp"
#include "semantics/equality/compare.hpp"
#include "semantics/normalise/decode.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

const std::vector<CpsStyle> kPureStyles{CpsStyle::Plotkin, CpsStyle::Fischer, CpsStyle::OnePass};

std::size_t count_nodes(const Term& term, const std::function<bool(const Node&)>& wanted) {
  return !term ? 0
               : (wanted(*term) ? 1 : 0) + count_nodes(term->first, wanted) +
                     count_nodes(term->second, wanted);
}

std::unordered_set<Name> names_in(const Term& term) {
  std::unordered_set<Name> names;
  for_each_node(term, [&](const Term& part) {
    if (part->name) names.insert(part->name);
    return true;
  });
  return names;
}

TEST_CASE("the styles on one call") {
  const auto text = [](const Model& model, CpsStyle style) {
    return print(model.to_cps("f x"_t, style).program);
  };
  CHECK(text(cbn, CpsStyle::Model) == R"(\k. f (x, k))");
  CHECK(text(cbv, CpsStyle::Plotkin) == R"(\k. (\k. k f) (\m. (\k. k x) (\v. m v k)))");
  CHECK(text(cbv, CpsStyle::Fischer) == R"(\k. (\k. k f) (\m. (\k. k x) (\v. m k v)))");
  CHECK(text(cbv, CpsStyle::OnePass) == R"(\k. f x k)");
  CHECK(text(cbn, CpsStyle::OnePass) == R"(\k. f (\m. m x k))");
}

TEST_CASE("Plotkin's simulation and indifference theorems") {
  Random random(1);
  std::size_t differing = 0;
  for (int trial = 0; trial < 120; ++trial) {
    const Term program = random_program(random);
    INFO(print(program));
    differing += decode(program, cbn, Decoding::Numeral) != decode(program, cbv, Decoding::Numeral)
                     ? 1U
                     : 0U;
    for (const Model& model : kBothModels) {
      const std::optional<std::uint64_t> expected = decode(program, model, Decoding::Numeral);
      REQUIRE(expected);
      for (const CpsStyle style : kPureStyles) {
        for (const Model& evaluation : kBothModels)
          REQUIRE(decode_translation(program, model, style, Decoding::Numeral,
                                     evaluation.passing) == expected);
      }
    }
  }
  CHECK(differing >= 3);
}

TEST_CASE("the pure styles are equal, and parse back") {
  for (const Model& model : kBothModels) {
    std::size_t verified = 0;
    for (const Term& term : random_terms(everything(), 200, 18)) {
      INFO(model.name << " " << print(term));
      const Term plotkin = model.to_cps(term, CpsStyle::Plotkin).program;
      for (const CpsStyle style : {CpsStyle::Fischer, CpsStyle::OnePass}) {
        const Term program = model.to_cps(term, style).program;
        REQUIRE(kLambdaTerms.holds(program));
        REQUIRE(read_term(print(program, {.width = 60})) == program);
        const Verdict verdict =
            compare(style == CpsStyle::Fischer ? with_arguments_exchanged(program) : program,
                    plotkin, cbn, Relation::Equal, Shrinking::Off, 100'000)
                .verdict;
        REQUIRE(verdict != Verdict::Fails);
        verified += verdict == Verdict::Holds ? 1U : 0U;
      }
    }
    CHECK(verified >= 390);
  }
}

TEST_CASE("which equations each style preserves") {
  const auto preserved = [](const char* left, const char* right, const Model& model,
                            CpsStyle style) {
    const Verdict verdict = compare(model.to_cps(read_term(left), style).program,
                                    model.to_cps(read_term(right), style).program, cbn)
                                .verdict;
    REQUIRE(verdict != Verdict::Open);
    return verdict == Verdict::Holds;
  };
  for (const CpsStyle style : kPureStyles) {
    CHECK(preserved(R"((\x. y) (z z))", "y", cbn, style));
    CHECK(!preserved(R"((\x. y) (z z))", "y", cbv, style));
    CHECK(!preserved(R"(\x. f x)", "f", cbn, style));
    CHECK(preserved(R"(\x. f x)", "f", cbv, style));
    CHECK(!preserved("f (throw a x)", "throw a x", cbn, style));
    CHECK(preserved("f (throw a x)", "throw a x", cbv, style));
    for (const Model& model : kBothModels)
      CHECK(
          preserved("(mu a. [a] f (throw a x)) y", "mu a. [a] f (throw a (x y)) y", model, style));
  }
}

TEST_CASE("the one-pass output has no administrative redex, and keeps tail calls") {
  for (const Model& model : kBothModels) {
    for (const Term& term : random_terms(everything(), 500, 24)) {
      const std::unordered_set<Name> own = names_in(term);
      const Term program = model.to_cps(term, CpsStyle::OnePass).program;
      INFO(print(term) << "  gave  " << print(program));
      REQUIRE(count_nodes(program, [&](const Node& node) {
                return node.is(Kind::Apply) && node.first->is(Kind::Lambda) &&
                       !own.contains(node.first->name);
              }) == 0);
      // λv. k v would be a tail call that was not kept as one.
      REQUIRE(count_nodes(program, [&](const Node& node) {
                return node.is(Kind::Lambda) && node.name.text() == "m" &&
                       node.first->first->is_variable() && node.first->second == variable(0);
              }) == 0);
    }
  }
  const Term twice = cbv.to_cps("g (mu a. [a] f (\\x. throw a x))"_t, CpsStyle::OnePass).program;
  CHECK(print(twice) == R"(\k. (\a. f (\x _. a x) a) (\v. g v k))");
}

TEST_CASE("translation is linear in size and in work") {
  const std::vector<std::array<const char*, 2>> shapes{{"let x = f x in ", ""},
                                                       {"let x = ", " in f x"},
                                                       {"f (", ")"},
                                                       {"(", ") x"},
                                                       {"g (mu a. [a] f (throw a x) (", "))"}};
  for (const auto& [opening, closing] : shapes) {
    for (const Model& model : kBothModels) {
      for (const CpsStyle style :
           {CpsStyle::Model, CpsStyle::Plotkin, CpsStyle::Fischer, CpsStyle::OnePass}) {
        std::vector<std::array<Fuel, 2>> costs;
        for (const std::size_t levels : {1000U, 10'000U}) {
          const Term term = read_term(repeated(opening, levels) + "x" + repeated(closing, levels));
          const Budget budget(Limits::none());
          const std::uint32_t size = model.to_cps(term, style).program->size;
          costs.push_back({size, fuel_used()});
        }
        CHECK(costs[1][0] <= 11 * costs[0][0]);
        CHECK(costs[1][1] <= 11 * costs[0][1]);
      }
    }
  }
}

TEST_CASE("a source that uses the translator's own names is translated as any other") {
  const Term clashing =
      R"(\k v m. let c = k q in mu k. [k] g (h w) (\u k1. throw v (k1 m v1 k)))"_t;
  const Term plain =
      R"(\p1 p2 p3. let p4 = p1 q in mu p5. [p5] g (h w) (\p6 p7. throw v (p7 p3 v1 p1)))"_t;
  for (const Model& model : kBothModels) {
    for (const CpsStyle style : kPureStyles)
      CHECK(read_term(print(model.to_cps(clashing, style).program)) ==
            model.to_cps(plain, style).program);
  }
  CHECK(print(cbv.to_cps("[a] a"_t, CpsStyle::OnePass).program) == "a1 a");
}

TEST_CASE("verification says what it established") {
  for (const Model& model : kBothModels) {
    const std::vector<Attestation> found =
        verify_cps("plus 2 (catch a (throw a 3))"_t, model, CpsStyle::Fischer);
    REQUIRE(found.size() == 2);
    CHECK(found[0].verdict == Verdict::Holds);
    CHECK(found[1].verdict == Verdict::Holds);
    CHECK(has(found[1].claim, "numeral 5"));
  }
}

TEST_CASE("the translation with pairs reads back as its source, and a wrong one does not") {
  for (const Model& model : {cbn, cbn_stop}) {
    std::size_t proved = 0;
    for (const Term& term : random_terms(everything(), 300, 20)) {
      const Term source = model.prepare(term);
      const Verdict verdict = compare(from_cps(model.to_cps(term, CpsStyle::Model), Sort::Term),
                                      source, cbn, Relation::Equal, Shrinking::Off, 100'000)
                                  .verdict;
      REQUIRE(verdict != Verdict::Fails);
      proved += verdict == Verdict::Holds ? 1U : 0U;
    }
    CHECK(proved >= 295);
  }
  CHECK(from_cps(cbn.to_cps("K"_t, CpsStyle::Model), Sort::Term) == "K"_t);
  CHECK_FALSE(from_cps({R"(\k. k k)"_t, {}}, Sort::Term));
}

}  // namespace
}  // namespace mutilde
