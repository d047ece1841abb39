#include "calculi/reduction.hpp"
#include "scheme/definition/calculus.hpp"
#include "scheme/definition/equations.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {
namespace {

TEST_CASE("programs give what R7RS says") {
  for (const auto& [text, value] : std::vector<std::pair<std::string, std::string>>{
           {"(list (+ 4611686018427387903 1) (- -4611686018427387904 1) (* 3037000500 3037000500) "
            "(- (expt 2 64) (expt 2 64)))",
            "(4611686018427387904 -4611686018427387905 9223372037000250000 0)"},
           {"(list (quotient -7 2) (remainder -7 2) (modulo -7 2) (modulo 7 -2) (gcd 12 -18 9) "
            "(lcm 4 6) (/ 6 3) (sqrt 49))",
            "(-3 -1 1 -1 3 12 2 7)"},
           {"(list (< 1 (expt 10 30)) (eqv? (expt 10 30) (expt 10 30)) (> 2 1 1) (<= 3 3) (> 3 3))",
            "(#t #t #f #t #f)"},
           {"(define (f . x) (define a (g)) (define (g) x) (define b (cons a a)) b) (f 1)",
            "((1) 1)"},
           {"(letrec ((e (lambda (n) (or (= n 0) (o (- n 1))))) (o (lambda (n) (and (> n 0) (e (- "
            "n 1)))))) (list (e 10) (e 7)))",
            "(#t #f)"},
           {"(define (f) (define s (cons 1 (lambda () s))) (car ((cdr s)))) (f)", "1"},
           {"`(1 `(2 ,(3 ,(+ 1 3))) #(,(+ 2 3)) . ,(+ 3 3))",
            "(1 (quasiquote (2 (unquote (3 4)))) #(5) . 6)"},
           {"(call-with-values (lambda () (call/cc (lambda (k) (k 1 2)))) list)", "(1 2)"},
           {"(define-values (a . b) (values 1 2 3)) (list a b)", "(1 (2 3))"},
           {"(call-with-values (lambda () (exact-integer-sqrt 17)) cons)", "(4 . 1)"},
           {"((case-lambda ((a) 1) ((a b . c) c)) 1 2 3)", "(3)"},
           {"(let ((p (delay (begin (display 1) 2)))) (+ (force p) (force p)))", "14"},
           {"(list (assoc 2 '((1 . a) (3 . b)) <) (member '(1) '(0 (1))) (apply apply + '((1 2))))",
            "((3 . b) ((1)) 3)"},
           {"(let ((p (list 1))) (list (eq? p p) (eq? p (list 1)) (equal? (vector p \"a\") '#((1) "
            "\"a\"))))",
            "(#t #f #t)"},
           {"(string->symbol (string-append (number->string 255 16) (list->string (reverse "
            "(string->list \"ab\")))))",
            "ffba"},
           {"(define k #f) (define n 0) (display (call/cc (lambda (c) (set! k c) 0))) (set! n (+ n "
            "1)) (if (< n 3) (k n)) n",
            "011"},
           {"(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (f 1000000)", "1000000"},
           {"(define (f n) (if (= n 0) (call/cc (lambda (k) (k 0))) (+ 1 (f (- n 1))))) (f 100000)",
            "100000"},
           {"(apply + (make-list 100000 1))", "100000"},
           {"(display 1) (car 5)", "1wrong"},
           {"((lambda (x) x))", "wrong"},
           {"(5)", "wrong"},
           {"(modulo 1 0)", "wrong"},
           {"(vector-ref (vector 1) 1)", "wrong"},
           {"(define a b) (define b 1)", "wrong"},
           {"(f 1)", "free"},
           {"(/ 1 2)", "1/2"},
           {"(sqrt -4)", "host"},
           {"(read)", "host"},
           {"(random 2)", "host"},
           {"(round 2.5)", "2.0"},
           {"(eqv? 2 4/2)", "#t"},
           {"(integer? 2.0)", "#t"},
           {"(display 1.50)", "1.5#<unspecified>"},
           {"(let ((p (list 1))) (set-cdr! p p) p)", "#0=(1 . #0#)"}}) {
    INFO(text);
    CHECK(ran(text) == value);
    if (!has(text, "00000)")) CHECK(shown(run_by_equations(read_program(text))) == value);
  }
}

TEST_CASE("a loop sees the old values of its parameters until its next turn") {
  CHECK(ran("(define (f n a b) (if (= n 0) (list a b) (f (- n 1) b a))) (f 3 1 2)") == "(2 1)");
  CHECK(ran("(let f ((a 1) (b 0)) (let ((c a)) (if (> a 3) b (f (+ a 1) (+ b c)))))") == "6");
  CHECK(ran("(let f ((a 1) (g #f)) (if g (g) (f 2 (lambda () a))))") == "1");
  CHECK(ran("(define (g x) (call/cc (lambda (k) (k x)))) (let f ((n 3) (s 5)) (if (= n 0) s (f (- "
            "n 1) (+ (g n) s))))") == "11");
  CHECK(ran("(define (f . l) (if (null? (cdr l)) l (f (cadr l)))) (f 1 2)") == "(2)");
  CHECK(
      ran("(define (f n) (if (= n 0) 'old (f 0))) (define g f) (set! f (lambda (n) 'new)) (g 1)") ==
      "new");
}

TEST_CASE("going wrong has its place in the program's own text") {
  for (const auto& [text, column, why] :
       std::vector<std::tuple<std::string, std::size_t, std::string>>{
           {"(define (f x) (+ 1 (car x))) (f 2)", 20, "car: 2 is not a pair"},
           {"(define (f x) (map car x)) (f '(1))", 15, "in map, car: 1 is not a pair"},
           {"(define (f x) (reverse x)) (f 1)", 15, "in reverse, cdr: 1 is not a pair"},
           {"(define (f x) (f)) (f 1)", 15, "f takes 1 argument, but was given 0"},
           {"(define (f g) (g 1)) (f car)", 15, "car: 1 is not a pair"},
           {"(+ 1 (error \"bad:\" '(a \"b\")))", 6, "bad: (a \"b\")"}}) {
    const Program program = read_program(text);
    const scheme::Outcome outcome = runtime::run(program);
    CHECK(outcome.why == why);
    CHECK(program.place(outcome.place).value().column == column);
  }
}

TEST_CASE("a loop runs in constant memory, also with call/cc, lists and large numbers") {
  std::atomic<std::int64_t> account = 0;
  const Budget small(Limits{.memory = 8U << 20U, .account = &account});
  CHECK(ran("(let loop ((i 0) (l '())) (if (< i 500000) (loop (call/cc (lambda (k) (k (+ i 1)))) "
            "(list i (* i 99999999999999999))) (car l)))") == "499999");
}

TEST_CASE("the evaluator agrees with the equations, and with the calculus") {
  Random random(3);
  std::size_t values = 0;
  for (int turn = 0; turn < 1000; ++turn) {
    const RandomProgram program = random_scheme(random, Effects::None);
    const std::string text = without_marks(program.definitions + program.expression);
    const std::string expected = ran(text);
    INFO(text);
    REQUIRE(shown(run_by_equations(read_program(text))) == expected);
    values += expected != "wrong" ? 1U : 0U;
    if (turn % 5 != 0) continue;
    const Term reduced =
        reduce_fully(linked(text), calculus("scheme"), Strategy::Value, 1'000'000).value();
    REQUIRE((reduced->is(Kind::Mu) ? "wrong" : write_datum(reduced)) == expected);
  }
  CHECK(values > 900);
}

TEST_CASE("a collection at every allocation changes nothing") {
  Random random(4);
  for (int turn = 0; turn < 300; ++turn) {
    const RandomProgram program = random_scheme(random, Effects::Some);
    const std::string text = without_marks(program.definitions + program.expression);
    INFO(text);
    REQUIRE(shown(runtime::run(read_program(text), runtime::Collection::Always)) == ran(text));
  }
}

TEST_CASE("the small programs are closed and all different, and run as the equations say") {
  const SmallPrograms programs(5);
  std::unordered_set<Term> seen;
  std::size_t endless = 0;
  for (std::uint64_t number = 0; number < programs.count(); ++number) {
    const Term term = programs.at(number);
    REQUIRE(term->loose == 0);
    REQUIRE(seen.insert(term).second);
    try {
      const Budget small(Limits{.fuel = 20'000});
      const std::string defined = shown(run_by_equations(program_of(term)));
      REQUIRE(defined == shown(runtime::run(program_of(term))));
    } catch (const LimitReached&) {
      ++endless;
    }
  }
  CHECK(seen.size() > 3000);
  CHECK(endless < 10);
}

TEST_CASE("of a loaded file, only what the expression can notice is run") {
  Program program = read_program(
      "(define n 1) (define unused (car 0)) (display n) (define (bump) (set! n (+ n 1))) (bump) "
      "(read) (displayln (car 0)) (guard (e (#f 0)) (car 0))");
  CHECK(shown(runtime::run(program.asking(free_variable(Name("n"))))) == "2");
  program =
      read_program("(define p (open-input-string \"ab\")) (read-char p) (define c (read-char p))");
  CHECK(shown(runtime::run(program.asking(free_variable(Name("c"))))) == "#\\b");
}

}  // namespace
}  // namespace mutilde::scheme
