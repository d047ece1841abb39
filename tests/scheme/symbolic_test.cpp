// Without a solver; tests/cli/programs_test.cpp has the cases that need Z3.
#include "scheme/search/judgement.hpp"
#include "scheme/search/prover.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {
namespace {

std::string verdict(const std::string& left, const std::string& right,
                    const std::string& signature = "any", bool below = false) {
  const Signature read = read_signature(Source("", signature));
  const symbolic::Claim claim{{linked(left), linked(right)}, below, &read};
  const Budget budget(Limits{});
  const symbolic::Judgement judgement = judge(claim, nullptr, 3'000'000);
  if (judgement.proof) return fault_in(claim, *judgement.proof, nullptr).value_or("holds");
  const auto& found = judgement.counterexample;
  return found ? fault_in(claim, found->play, {found->outcome(0), found->outcome(1)}, nullptr)
                     .value_or(found->explanation())
               : "unknown";
}

constexpr const char* kLoop = "(let loop ((n 0)) (loop (+ n 1)))";

TEST_CASE("programs with data are proved equal") {
  for (const auto& [left, right] : std::vector<std::pair<std::string, std::string>>{
           {"(lambda (x) (let ((y x)) (if (not y) 1 2)))", "(lambda (x) (if x 2 1))"},
           {"(car 0)", "(error \"other\")"},
           {kLoop, "((lambda (x) (x x)) (lambda (x) (x x)))"},
           {"(lambda (f) (call/cc (lambda (k) (+ 1 (k (f))))))", "(lambda (f) (f))"},
           {"(lambda (p) (cons (car p) (cdr p)))", "(lambda (p) (car p) p)"},
           {"(lambda (f l) (map f l))",
            "(lambda (f l) (let go ((l l)) (if (null? l) l (let ((y (f (car l)))) (cons y (go (cdr "
            "l)))))))"},
           {"(let ((x 0)) (set! x 1) x)", "1"},
           {"(lambda () (display 1) (display (+ 1 1)))",
            "(lambda () (let ((x 2)) (display 1) (display x)))"},
           {"(lambda x (apply (lambda (a b) b) x))", "(lambda (a b) b)"},
           {"(lambda (x) (case x ((a) x) (else 'a)))", "(lambda (x) 'a)"},
           {"(let s () (cons 1 (lambda () (s))))",
            "(let s () (cons 1 (lambda () (cons 1 (lambda () (s))))))"}}) {
    INFO(left);
    CHECK(verdict(left, right) == "holds");
  }
  CHECK(verdict(kLoop, "1", "any", true) == "holds");
  CHECK(verdict("(lambda (f) (lambda (x) (f x)))", "(lambda (f) f)",
                "(int -> int) -> int -> int") == "holds");
}

TEST_CASE("a difference is a run that is short and small") {
  for (const auto& [left, right, explanation] : std::vector<std::array<std::string, 3>>{
           {"(lambda (x) (f x))", "f",
            "with f = 0, the left gives #<procedure> and the right gives 0"},
           {"(car 0)", kLoop, "the left goes wrong and the right diverges"},
           {"(lambda (x) (if (eq? x 'a) 1 2))", "(lambda (x) 2)",
            "on a, the left gives 1 and the right gives 2"},
           {"(lambda (g) (+ (g) (g)))", "(lambda (g) (* 2 (g)))",
            "on g, when (g) returns 0, the left calls g on no arguments and the right gives 0"},
           {"(lambda (a b) a)", "(lambda (a . b) a)",
            "on 0, the left goes wrong and the right gives 0"},
           {"(let ((n 0)) (lambda () (set! n (+ n 1)) n))", "(lambda () 1)",
            "the left gives 2 and the right gives 1"},
           {"(lambda () (display 1) (display 2))", "(lambda () (display 2) (display 1))",
            "the left prints \"12\""},
           {"(call/cc (lambda (k) (lambda (x) (k x))))", "(lambda (x) x)", "as its own result"}}) {
    INFO(left << ": " << verdict(left, right));
    CHECK(has(verdict(left, right), explanation));
  }
  CHECK(verdict("1", kLoop, "any", true) == "the left gives 1 and the right diverges");
}

TEST_CASE("what the model cannot see is never called equal") {
  for (const auto& [left, right] : std::vector<std::pair<std::string, std::string>>{
           {"(lambda (x) (let ((p (cons x x))) (eq? p p)))",
            "(lambda (x) (eq? (cons x x) (cons x x)))"},
           {"(lambda (x) (let ((p (list x))) (set-car! p 1) (car p)))",
            "(lambda (x) (set-car! (list x) 1) x)"},
           {"(lambda (f) (let ((p (list 1))) (eq? (f p) (f p))))",
            "(lambda (f) (eq? (f (list 1)) (f (list 1))))"},
           {"(lambda (x) (floor (/ x 2)))", "(lambda (x) (round (/ x 2)))"},
           {"(lambda (x) (vector? x))", "(lambda (x) #f)"},
           {"(begin (set! y 1) y)", "(let ((z y)) (set! y 1) z)"},
           {"(lambda () (integer? (read)))", "(lambda () (number? (read)))"}}) {
    INFO(left);
    CHECK(verdict(left, right) != "holds");
  }
}

TEST_CASE("recursive definitions are related by their bodies, and only then") {
  const auto nested = [](const char* inner, const char* start) {
    return format(
        "(lambda (g l) (let outer ((l {}) (s 0)) (if (null? l) s (let inner ((m (car l)) (s s)) "
        "(if (null? m) (outer (cdr l) s) (inner (cdr m) {}))))))",
        start, inner);
  };
  const std::string plain = nested("(g (outer (car m) s))", "l");
  const auto fault = [&](const std::string& other) {
    smt::Session none(nullptr, 0);
    symbolic::Scout scout({{linked(plain), linked(other)}}, {}, none);
    symbolic::Rules& rules = scout.rules;
    const auto derivation = symbolic::find_proof(scout, rules.start(), 2'000'000);
    if (!derivation) return std::string("none");
    CHECK(std::ranges::count(derivation->inferences, symbolic::Inference::Rule::Abstract,
                             &symbolic::Inference::rule) > 0);
    return rules.fault_in(*derivation, rules.start()).value_or("accepted");
  };
  CHECK(fault(nested("(let ((y (outer (car m) s))) (g y))", "l")) == "accepted");
  CHECK(fault(nested("(g (outer (cdr m) s))", "l")) == "none");
  CHECK(fault(nested("(let ((y (outer (car m) s))) (g y))", "(cdr l)")) == "none");
  CHECK(verdict("(lambda () (let ((x (read))) (+ x 1)))", "(lambda () (+ (read) 1))") == "holds");
}

TEST_CASE("signatures are read, and bad ones refused") {
  const auto read = [](const char* text) { return read_signature(Source("", text)); };
  CHECK(read("int -> list pair int bool -> any") ==
        read("(int) -> ((list (pair int bool)) -> any)"));
  CHECK(read("() -> nat").parts.size() == 1);
  CHECK(has(complaint([&] { read("(int, itn) -> any"); }), "1:7: "));
  CHECK(has(complaint([&] { read("(int, int)"); }), "'->'"));
  CHECK(read("list int | pair char string | null => vector any") ==
        read("((list int) | (pair char string) | null) => (vector any)"));
  for (const char* text :
       {"rec X null | pair X (pair int X)", "(int | bool, nat => nat) -> () -> any",
        "list (rec T vector T | rec U pair T U | symbol)"})
    CHECK(read(read(text).text().c_str()) == read(text));
  CHECK(has(complaint([&] { read("rec X X | int"); }), "only inside a pair"));
  CHECK(has(complaint([&] { read("rec X pair int X"); }), "no finite value"));
  CHECK(has(complaint([&] { read("rec int null"); }), "a name of its own"));
  CHECK(has(complaint([&] { read("pair X int"); }), "1:6: "));
}

}  // namespace
}  // namespace mutilde::scheme
