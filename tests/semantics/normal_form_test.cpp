#include "semantics/normalise/normal_form.hpp"

#include "calculi/reduction.hpp"
#include "semantics/equality/compare.hpp"
#include "semantics/normalise/decode.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

TEST_CASE("the fast normaliser agrees with single steps") {
  std::size_t decided = 0;
  const Calculus beta = calculus("lambda");
  for (const Term& term : random_terms(beta, 1500, 30)) {
    const std::optional<Term> slow = reduce_fully(term, beta, Strategy::Normal, 60);
    if (!slow) continue;
    ++decided;
    REQUIRE(normal_form(term, cbn) == *slow);
    REQUIRE(normal_form_size(term, cbn) == (*slow)->size);
  }
  CHECK(decided >= 1400);
}

TEST_CASE("a normal form with control keeps the meaning, and has the size that is counted") {
  for (const Model& model : kBothModels) {
    std::size_t decided = 0;
    for (Term term : random_terms(everything(), 1000, 24)) {
      if (term->first->is(Kind::Mu))
        term = instantiate(instantiate(term->first, "y"_t)->first, free_covariable(Name("b")));
      Term normal;
      try {
        const Budget budget(Limits{.fuel = 30'000});
        normal = normal_form(term, model);
      } catch (const LimitReached&) {
        continue;
      }
      INFO(print(term) << "  gave  " << print(normal));
      ++decided;
      REQUIRE(compare(term, normal, model).verdict == Verdict::Holds);
      REQUIRE(normal_form_size(term, model) == normal->size);
    }
    CHECK(decided >= 950);
  }
  CHECK(normal_form("times 2 3"_t, cbv) == "6"_t);
}

TEST_CASE("repeated branches are counted once, and rightly") {
  const auto tree = [](const char* depth) {
    return read_term(format(R"({} (\t l n. n (t l n) (t l n)) K)", depth));
  };
  CHECK(normal_form_size(tree("8"), cbn) == normal_form(tree("8"), cbn)->size);
  CHECK(normal_form_size(tree("50"), cbn) == (std::uint64_t{4} << 50U) - 1);
  const Term fibonacci = R"(\n l. fst (14 (\p. p (\a b. pair (n a (n b l)) a)) (pair l l)))"_t;
  CHECK(normal_form_size(fibonacci, cbn) ==
        reduce_fully(fibonacci, calculus("lambda"), Strategy::Normal, 1'000'000)
            .value_or(Term())
            ->size);
  CHECK_THROWS_AS(normal_form(tree("50"), cbn), LimitReached);
}

TEST_CASE("a thunk that touches its continuation runs again at each use") {
  CHECK(normal_form(R"((\t. f (t x) (t y)) (mu a. [a] \z. mu b. [a] K z))"_t, cbn) == "f x y"_t);
  CHECK(decode(R"((\t. plus t t) (catch a (succ (throw a 3))))"_t, cbn, Decoding::Numeral) == 6);
}

TEST_CASE("the prelude computes in both models") {
  const std::vector<std::pair<const char*, std::uint64_t>> numbers{
      {"power 2 5", 32},
      {"power 3 0", 1},
      {"minus 7 3", 4},
      {"minus 2 5", 0},
      {"if (eq 2 2) 1 0", 1},
      {"snd (pair 1 2)", 2},
      {"head (tail (cons 1 (cons 2 nil)))", 2},
      {"fold plus 0 (map succ (append (cons 1 nil) (cons 2 nil)))", 5},
      {"length (cons I (cons I nil))", 2},
      {"succ (abort 4)", 4},
      {R"(control (\k. k 3))", 3}};
  for (const Model& model : kBothModels) {
    for (const auto& [text, value] : numbers)
      CHECK(decode(read_term(text), model, Decoding::Numeral) == value);
    CHECK(decode("and (isnil nil) (or false (not false))"_t, model, Decoding::Boolean) == 1);
    CHECK(!decode("S"_t, model, Decoding::Numeral));
  }
}

}  // namespace
}  // namespace mutilde
