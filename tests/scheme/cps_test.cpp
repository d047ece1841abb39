#include "scheme/cps/translate.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {
namespace {

std::string in_cps(const std::string& text, Manner manner = {}, std::size_t width = 0) {
  return write_program(with_hidden_definitions(to_cps(read_program(text), manner)),
                       Imports::IfNeeded, width);
}

TEST_CASE("CPS is written as a person would") {
  CHECK(in_cps("(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))", {}, 100) ==
        "(define (fact n k)\n  (if (= n 0) (k 1) (fact (- n 1) (lambda (v) (k (* n v))))))");
  for (const auto& [source, target] : std::vector<std::pair<std::string, std::string>>{
           {"(define (f g) (+ 1 (if (g) (g) 2)))",
            "(define (f g k) (g (lambda (v) (let ((join (lambda (v1) (k (+ 1 v1))))) (if v (g "
            "join) "
            "(join 2))))))"},
           {"(define (f x) (if x (error \"no\") 1))",
            "(define (f x k) (if x (error \"no\") (k 1)))"},
           {"(define (f l) (cond ((memq 1 l) => (lambda (m) m)) (else 0)))",
            "(define (f l k) (let ((t (memq 1 l))) (if t (let ((m t)) (k m)) (k 0))))"},
           {"(define-record-type p (make-p x) p? (x p-x)) (define (f a) (p-x a))",
            "(define-record-type <p> (make-p x) p? (x p-x)) (define (f a k) (k (p-x a)))"},
           {"(define (f g) (let ((x (g))) (host x)))",
            "(define (f g k) (g (lambda (x) (k (host x)))))"},
           {"(define (f k) (call/cc (lambda (out) (k (out 1)))))", "(define (f k k1) (k1 1))"},
           {"(define (f) (list (display 1) (display 2)))",
            "(define (f k) (k (let ((v (display 1))) (list v (display 2)))))"},
           {"(define (f x) (+ x (begin (set! x 1) 2)))",
            "(define (f x k) (k (let ((v x)) (+ v (begin (set! x 1) 2)))))"}})
    CHECK(in_cps(source) == target);
}

TEST_CASE(
    "in each manner, the written translation of a random program does what the program does") {
  Random random(5);
  for (int turn = 0; turn < 400; ++turn) {
    const RandomProgram program = random_scheme(random, Effects::Some);
    const std::string text = without_marks(program.definitions + program.expression);
    const std::string target = in_cps(text, {turn % 2 == 1, turn % 4 > 1});
    INFO(text << "\n" << target);
    REQUIRE(ran(target) == ran(text));
    REQUIRE(!has(target, "(call/cc "));
    if (turn % 4 == 0)
      REQUIRE(ran(write_program(with_order_fixed(read_program(text)))) == ran(text));
  }
}

TEST_CASE("primitives, continuations and definitions keep their meaning in CPS") {
  for (const char* text : {"(list (eq? car car) (map apply (list + max) '((1 2) (3 4))) ((call/cc "
                           "call/cc) (lambda (x) 1)))",
                           "(define r (call/cc (lambda (k) k))) (if (procedure? r) (r 5)) r",
                           "(call-with-values (lambda () (call/cc (lambda (k) (k)))) list)",
                           "(define (map/k) 1) (define (last) 2) (define (apply . x) x) (apply "
                           "(map - '(1)) (map/k) (last))",
                           "((lambda (a . b) a))", "(car 1 2)", "(vector-map + #(1 2) #(3 4))",
                           "(force (delay (+ 1 2)))"}) {
    for (const bool first : {false, true}) {
      INFO(in_cps(text, {false, first}));
      CHECK(ran(in_cps(text, {false, first})) == ran(text));
    }
  }
}

TEST_CASE("the work of translation grows with the number of definitions, and no faster") {
  const auto fuel_for = [](std::size_t count) {
    std::string text = "(define (f0 n) n)";
    for (std::size_t at = 1; at < count; ++at)
      text += format("(define (f{} n) (+ (f{} n) (if (< n 0) (f0 n) 1)))", at, at - 1);
    const Budget counting(Limits::none());
    in_cps(text, {}, 100);
    return fuel_used();
  };
  CHECK(fuel_for(2000) < 11 * fuel_for(200));
}

}  // namespace
}  // namespace mutilde::scheme
