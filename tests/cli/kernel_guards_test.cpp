// Proofs about Scheme that are written by hand. Each false one would go through if its rule had no
// guard, and stands beside a true one of the same shape.
#include "cli/z3.hpp"
#include "scheme/kernel/rules.hpp"
#include "scheme/syntax/core_text.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::symbolic {
namespace {

using Measure = Lemma::Measure;
using scheme::linked;

Signature signature_of(const std::string& text) { return scheme::read_signature(Source("", text)); }

// The call of the procedure that a `letrec` gives, on the variable x, inside a context with a _.
Term calling(const std::string& letrec, std::string context = "_") {
  const std::string fix = scheme::CoreWriter().write(linked(letrec));
  context.replace(context.find('_'), 1, format("({} ?x)", fix));
  return scheme::CoreReader({}).command("(%to ?k " + context + ")");
}

Term core(const std::string& text) { return scheme::CoreReader({}).term(text); }

Lemma about(const std::string& signature, std::array<Term, 2> sides,
            Measure measure = Measure::Steps) {
  return {.variables = {{Name("x"), signature_of(signature)}, {Name("k"), {}, true}},
          .sides = std::move(sides),
          .measure = measure};
}

std::string fault(const std::string& left, const std::string& right, const std::string& signature,
                  const std::string& inferences, const std::vector<Lemma>& lemmas = {},
                  Regime regime = {}) {
  static cli::Z3 solver;
  Certificate certificate{regime, {}, lemmas};
  for (const std::string& text : split(inferences, ','))
    certificate.inferences.push_back(Inference::read(text));
  const Signature read = signature_of(signature);
  smt::Session session(&solver, 1'000'000);
  Rules rules({{linked(left), linked(right)}, false, &read}, regime, session);
  return rules.fault_in(certificate, rules.start()).value_or("accepted");
}

std::string loop(const std::string& body) {
  return format("(letrec ((f (lambda (x) {}))) f)", body);
}

TEST_CASE("a lemma on steps is used only after both sides have unfolded, and within its facts") {
  const std::string endless = loop("(f (+ x 1))");
  const auto circular = [&](const std::string& right) {
    return fault(endless, right, "int -> any", "step, lemma 0, use 0, same, use 0, same",
                 {about("int", {calling(endless), calling(right)})});
  };
  CHECK(circular(loop("(f (+ 1 x))")) == "accepted");
  CHECK(has(circular(loop("(if #t 1 (f x))")), "3rd inference"));
  CHECK(
      has(fault(endless, "(lambda (x) 1)", "int -> any", "step, lemma 0, use 0, same, use 0, same",
                {about("int", {calling(endless), scheme::CoreReader({}).command("(%to ?k 1)")})}),
          "2nd inference"));

  const std::array sides{loop("(if (< x 0) 0 (f (- x 1)))"), loop("(if (< x 0) 1 (f (- x 1)))")};
  Lemma lemma = about("int", {calling(sides[0]), calling(sides[1])});
  lemma.facts = {core("(not (< ?x 0))")};
  CHECK(has(
      fault(sides[0], sides[1], "nat -> any", "step, lemma 0, use 0, same, use 0, same", {lemma}),
      "3rd inference"));
}

TEST_CASE("a lemma must stand at its calls, declare its names, and bring in no new kind of code") {
  const std::string left = loop("(if (null? x) 0 (f (cdr x)))");
  const std::string right = loop("(if (not (null? x)) (f (cdr x)) 0)");
  const auto stating = [&](const Lemma& lemma) {
    return fault(left, right, "list any -> any",
                 "step, lemma 0, step, same, use 0, same, use 0, same", {lemma});
  };
  const Lemma good = about("list any", {calling(left), calling(right)});
  CHECK(stating(good) == "accepted");
  for (const char* context :
       {"(if #t _ 0)", "(if (null? 1) 0 _)", "(eq? _ ?x)", "(+ _ ?y)", "(/ _ 2)"}) {
    INFO(context);
    Lemma bad = good;
    bad.sides[0] = calling(left, context);
    CHECK(has(stating(bad), "2nd inference"));
  }
  Lemma narrow = good;
  narrow.variables[0].signature = signature_of("list int");
  CHECK(has(stating(narrow), "7th inference"));
  narrow.facts = {core("(< ?x 0)")};
  CHECK(has(stating(narrow), "2nd inference"));
}

TEST_CASE("a lemma on the run of a call is not used once that call has returned") {
  const std::string once = loop("(if #t x (f x))");
  const std::string again = scheme::CoreWriter().write(linked(once));
  const Lemma lemma = about(
      "int", {calling(once, "(" + again + " _)"), calling(loop("(f (+ x 0))"))}, Measure::Run);
  CHECK(has(fault("(let ((f " + once + ")) (lambda (x) (f (f x))))", loop("(f (+ x 0))"),
                  "int -> any", "step, lemma 0, use 0, same, use 0, same", {lemma}),
            "3rd inference"));
}

TEST_CASE("a lemma by size needs a measure that falls, data that are finite, and its facts") {
  const auto descent = [](const char* body, const std::string& input) {
    Lemma lemma = about(input, {calling(loop(body)), scheme::CoreReader({}).command("(%to ?k 0)")},
                        Measure::Size);
    lemma.measured = core("?x");
    if (input == "nat" || input == "int") lemma.centre = core("0");
    return fault(loop(body), "(lambda (x) 0)", input + " -> any",
                 "step, lemma 0, step, same, use 0, same, use 0, same", {lemma});
  };
  CHECK(descent("(if (= x 0) 0 (f (- x 1)))", "nat") == "accepted");
  CHECK(descent("(if (null? x) 0 (f (cdr x)))", "list int") == "accepted");
  for (const auto& [body, input] :
       {std::pair("(if (= x 0) 0 (f (- x 1)))", "int"),
        std::pair("(if (= x 0) 0 (f (+ x 1)))", "nat"),
        std::pair("(if (= x 0) 0 (f (- x)))", "int"),
        std::pair("(if (= x 0) 0 (f (- x 2)))", "nat"),
        std::pair("(if (null? x) 0 (f (cons 1 (cdr x))))", "list int")}) {
    INFO(body);
    CHECK(has(descent(body, input), "5th inference"));
  }
  CHECK(has(descent("(if (not (pair? x)) 0 (f (cdr x)))", "any"), "2nd inference"));
  CHECK(has(descent("(if (null? x) 0 (begin (set-cdr! x x) (f (cdr x))))", "list int"),
            "2nd inference"));
}

TEST_CASE("states are not the same if they have own objects, or code that sees copies") {
  constexpr Regime kStored{kMutable, 0};
  const char* counter = "(let ((n 0)) (lambda () (set! n (+ n 1)) n))";
  CHECK(has(fault(counter, counter, "any", "same", {}, kStored), "1st inference"));
  CHECK(has(fault(counter, "(lambda () 1)", "any", "step, same", {}, kStored), "2nd inference"));
  CHECK(has(fault(counter, "(lambda () 1)", "any", "step, step", {}, kStored), "2nd inference"));
  const char* shared = "(let ((p (list 1))) (let ((q p)) (lambda () (eq? p q))))";
  const char* copied = "(let ((p (list 1))) (let ((q (list 1))) (lambda () (eq? p q))))";
  for (const char* proof : {"same", "step", "step, same", "step, step"})
    CHECK(fault(shared, copied, "any", proof) != "accepted");
}

TEST_CASE("vectors are handed over one to one, with what was written") {
  constexpr Regime kStored{kMutable, 0};
  const auto closed = [&](const char* left, const char* right) {
    return fault(left, right, "any", "step", {}, kStored);
  };
  const char* twice = "(let ((v (vector 1))) (cons v v))";
  const char* two = "(cons (vector 1) (vector 1))";
  CHECK(closed(twice, "(let ((w (make-vector 1 1))) (cons w w))") == "accepted");
  CHECK(closed(twice, two) != "accepted");
  CHECK(closed(two, twice) != "accepted");
  CHECK(closed("(make-vector 2 (vector))", "(vector (vector) (vector))") != "accepted");
  CHECK(closed("(make-vector 3 0)", "(let ((v (make-vector 3 1))) (vector-set! v 0 0) v)") !=
        "accepted");
}

}  // namespace
}  // namespace mutilde::symbolic
