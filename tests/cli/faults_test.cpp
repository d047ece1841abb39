// Wrong values, false differences, missing answers and silences: two or more of each kind.
// false_proofs_test.cpp has the false proofs, and state_test.cpp the assumptions.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

std::string value_of(const std::string& program) {
  return format("printf %s {} > p.scm; mutilde run p.scm", shell_word(program));
}

std::string translation(const std::string& source, const std::string& target) {
  return format(
      "printf %s {} > s.scm; printf %s {} > t.scm; mutilde cps -f s.scm --verify --against t.scm",
      shell_word(source), shell_word(target));
}

TEST_CASE("a translation is verified only as far as it was checked") {
  const char* counter = "(define n 0) (define (inc!) (set! n (+ n 1))) (define (get) n)";
  const char* fact = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))";
  const char* right =
      "(define (fact/k n k) (if (= n 0) (k 1) (fact/k (- n 1) (lambda (v) (k (* n v))))))";
  check_cases(
      Sandbox(),
      {{translation(
            counter,
            "(define n 0) (define (inc!/k k) (k (set! n (+ n 1)))) (define (get/k k) (k 0))"),
        1, "share state"},
       {translation(
            counter,
            "(define n 0) (define (inc!/k k) (k (set! n (+ n 1)))) (define (get/k k) (k n))"),
        0, "2 proved"},
       {translation("(define p (list 0)) (define (put! x) (set-car! p x)) (define (get) (car p))",
                    "(define p (list 0)) (define q (list 0)) (define (put!/k x k) (k (set-car! p "
                    "x))) (define (get/k k) (k (car q)))") +
            "; test $? != 0",
        0, "share state"},
       {translation("(define add (let ((n 1)) (lambda (x) (+ x n))))",
                    "(define add/k (let ((n 1)) (lambda (x k) (k (- x n)))))"),
        1, "refuted"},
       {translation("(define (f x) x) (define (g x) x)", "(define (f/k x k) (k x))"), 3,
        "g has no counterpart"},
       {translation(
            fact,
            "(define (fact/k n k) (if (= n 0) (k 1) (k (* n (fact/k (- n 1) (lambda (v) v))))))"),
        1, "is not in CPS: the call of fact/k at t.scm:1:"},
       {translation(
            "(define (f x) x) (define (g x) (f x))",
            "(define (f/k x k) (k x)) (define (g/k x k) (let ((y (f/k x (lambda (v) v)))) (k y)))"),
        1, "not in tail position"},
       {"echo '(define (f) (abs -1)) (display (f)) (define (abs x) 7)' > p.scm; mutilde cps -f "
        "p.scm --verify | tail -1",
        0, ";; procedures: 2 proved, 0 only run, 0 neither"},
       {"echo '(define (f) (abs -1)) (display (f)) (define (abs x) 7)' > p.scm; mutilde cps -f "
        "p.scm --emit scheme > k.scm; guile --no-auto-compile --r7rs k.scm 2> /dev/null",
        0, "1"},
       {translation(fact, std::string("(define (fact-k n k) 0)") + right), 0, "verified",
        "refuted"},
       {translation(fact, std::string("(define (fact* n) n)") + right), 0, "verified", "refuted"},
       {translation("(define (f x) (values x 1))", "(define (f/k x k) (k x 1))"), 0, "verified",
        "refuted"}});
}

TEST_CASE("no tag can be forged or seen, and the library is that of R7RS") {
  check_cases(
      Sandbox(),
      {{"mutilde " + comparing("(lambda (x) (let-values (((a) (values x))) a))", "(lambda (x) x)"),
        0, "equal"},
       {value_of("(list (vector? (delay 1)) (pair? (make-promise 1)) (promise? (vector 0 1)))"), 0,
        "(#f #f #f)"},
       {value_of("(call-with-values (lambda () '(%multiple-values% . 0)) list)"), 0,
        "((%multiple-values% . 0))"},
       {value_of("(define (f) (abs -1)) (display (f)) (define (abs x) 7)"), 0, "1", "7"},
       {value_of("(define (f) (g)) (display (f)) (define (g) 1)"), 1, "goes wrong"},
       {value_of("(define (f) 1) (display (f)) (define (f) 2) (display (f))"), 0, "12"},
       {value_of(
            "(letrec ((n 1) (c (call/cc (lambda (c) c)))) (if c (begin (set! n 2) (c #f)) n))"),
        0, "1", "2"},
       {value_of(
            "(letrec* ((n 1) (c (call/cc (lambda (c) c)))) (if c (begin (set! n 2) (c #f)) n))"),
        0, "2"},
       {value_of("(list (equal? #u8(1) #u8(1)) (boolean=? #t #t #t) (boolean=? #t #t #f))"), 0,
        "(#t #t #f)"},
       {value_of("(string->list \"abc\" 5 5)"), 1, "goes wrong"},
       {value_of("(vector->list (vector 1) 2 2)"), 1, "goes wrong"},
       {value_of("(define l (list 1)) (set-cdr! l l) (write (list (list? l) (equal? l l) l))"), 0,
        "(#f #t #0=(1 . #0#))"},
       {value_of("(define (knot) (let ((v (vector 0))) (vector-set! v 0 v) v)) (write (list "
                 "(equal? (knot) (knot)) (knot)))"),
        0, "(#t #0=#(#0#))"}});
}

TEST_CASE("several values of a host's procedure come through the emitted Scheme") {
  const auto on_guile = [](const char* expression) {
    return format(
        "mutilde cps {} --scheme --emit scheme | sed '1s/(import /&(only (srfi 1) partition span) "
        "/' > k.scm; "
        "guile --no-auto-compile k.scm 2> /dev/null",
        shell_word(expression));
  };
  check_cases(Sandbox(),
              {{on_guile("(call-with-values (lambda () (partition odd? '(1 2 3))) list)"), 0,
                "((1 3) (2))"},
               {on_guile("(let-values (((a b) (span odd? '(1 2 3)))) b)"), 0, "(2 3)"}});
}

TEST_CASE("the types of Scheme agree with its equality, on either route") {
  const auto has_type = [](const char* term, const char* type) {
    return format("mutilde denote {} --scheme --has {}", shell_word(term), shell_word(type));
  };
  check_cases(Sandbox(),
              {{has_type("(lambda (x) (if x 1 1))", "w -> 1"), 0, ""},
               {has_type("(lambda (x) (if (pair? x) (begin (car x) 1) 1))", "w -> 1"), 0, ""},
               {has_type("(lambda (x) (if x 1 2))", "w -> 1"), 1, ""},
               {has_type("5", "0 -> bot"), 1, ""},
               {has_type("(list 5)", "(0 -> bot) * w"), 1, ""},
               {has_type("(lambda (x) x)", "0 -> bot"), 0, ""}});
  const Sandbox box;
  for (const char* term : {"(lambda (x) (let ((y 0)) (set! y x) (cons y (lambda (z) (* y z)))))",
                           "max", "(lambda (i) (vector-ref (vector 5 6) i))"}) {
    const std::string asked = format("denote {} --scheme", shell_word(term));
    CHECK(result(box, asked) == result(box, asked + " --via equations"));
  }
  check_cases(
      box,
      {{"mutilde denote '(lambda (x) (let f () (f)))' --scheme", 0, "exact"},
       {"mutilde denote '(lambda (x) (let f () (f)))' --scheme --via equations --fuel 1e7", 3,
        "did not end"},
       {"mutilde denote '(let ((n 0)) (lambda () (set! n (+ n 1)) n))' --scheme", 3, "outlives"},
       {"mutilde denote car --scheme --via cps", 2, "--via takes direct or equations"},
       {"mutilde normalize '(let ((p (list 1))) (set-car! p 2) p)' --scheme --via equations", 0,
        "(2)"}});
}

TEST_CASE("what has an answer gets it, however long the input") {
  const auto clauses = [](const char* pattern, int count) {
    std::string text;
    for (int at = 0; at < count; ++at) text += format(pattern, at, at + 1);
    return text;
  };
  const Sandbox box;
  const auto decided = [&](const std::string& left, const std::string& right,
                           const char* signature) {
    box.write("l.scm", left);
    box.write("r.scm", right);
    return box.run(format("mutilde equal -f l.scm -f r.scm --signature '{}'", signature)).code;
  };
  const std::string cond = "(lambda (x) (cond " + clauses("((= x {}) {})", 2000);
  CHECK(decided(cond + "(else 0)))", cond + "(else (- 1 1))))", "int -> any") == 0);
  CHECK(decided(cond + "(else 0)))", cond + "(else 1)))", "int -> any") == 1);
  const auto nested = [](const char* body) {
    return repeated("(lambda (x) ", 8000) + body + repeated(")", 8000);
  };
  CHECK(decided(nested("x"), nested("(let ((y x)) y)"), "any") == 0);
  const std::string lets = "(lambda (x0) (let* (" + clauses("(x{1} (+ x{0} 1))", 2000);
  CHECK(decided(lets + ") x2000))", "(lambda (x) (+ x 2000))", "int -> any") == 0);
  const std::string sets = "(lambda (x) (let ((v (make-vector 2001 x)))" +
                           clauses("(vector-set! v {1} (vector-ref v {0}))", 2000);
  CHECK(decided(sets + "(vector-ref v 2000)))", "(lambda (x) x)", "any") == 0);
  check_cases(box, {{"mutilde equal '2500 I x' Omega --fuel 1e7", 1, "distinct"},
                    {"mutilde equal '200 g Omega' '200 g x' --fuel 1e7", 1, "distinct"},
                    {"mutilde below '3000 I x' Omega --fuel 1e7", 1, "not-below"},
                    {R"(mutilde denote '\v. let u = v in v' --has 'w -> w' --explain --model cbv)",
                     0, "", "a fault"},
                    {R"(mutilde denote '\v. (\u. v) v' --has 'w -> w' --explain --model cbv)", 0,
                     "", "a fault"},
                    {"mutilde reduce 'Y f' --memory 300", 3, "it would never end", "memory"},
                    {"mutilde reduce 'Theta f' --memory 300", 3, "it would never end", "memory"}});
}

TEST_CASE("no input is dropped, no option ignored, and no name rebound or left open in silence") {
  const Sandbox box;
  box.write("hi.ss", "(display \"hi\")");
  box.write("old.scm", "(define (f x) x)");
  box.write("new.scm", "\n(define (f x) 0)");
  check_cases(
      box,
      {{"mutilde run hi.ss --scheme", 0, "hi"},
       {"mutilde run - --scheme < hi.ss", 0, "hi"},
       {"cp hi.ss hi.txt; mutilde run hi.txt --scheme", 0, "hi"},
       {script("set scheme on;\n(display (+ 1 2))"), 0, "3"},
       {"mutilde equal I I --signature int", 2, "--signature is for programs with data"},
       {"mutilde check I --seed 3", 2, "--seed needs --random"},
       {"printf 'set scheme on\\n:model cbv\\n1\\n' | timeout 20 mutilde repl 2>&1 | grep -c error",
        0, "1\n"},
       {"printf ':model cbv\\nset scheme on\\n1\\n2\\n' | timeout 20 mutilde repl 2>&1 | wc -l | "
        "grep -x '[0-9]'",
        0, ""},
       {"mutilde equal f f --load old.scm --load new.scm", 0,
        "warning: this replaces the definition of 'f' at old.scm:1:"},
       {script("import \"old.scm\"; import \"new.scm\";"), 0, "warning: this replaces"},
       {"mutilde equal f ff --load old.scm", 1,
        "warning: 'ff' is not defined, so it stands for any value; did you mean 'f'?"},
       {"mutilde " + comparing("(lambda () gensym)", "(lambda () '())"), 1,
        "warning: 'gensym' is not defined, so it stands for any value; it is Racket's"},
       {"mutilde " + comparing("(lambda () true)", "(lambda () #t)"), 0, "the same program"}});
}

TEST_CASE("a message gives the true cause, and a hint") {
  const Sandbox box;
  const std::string doubling =
      comparing("(lambda (x) (* x 2))", "(lambda (x) (+ x x))", "int -> any");
  const std::string without_z3 = "m=$(command -v mutilde); PATH= $m ";
  check_cases(
      box,
      {{"mutilde " + comparing("(lambda (x) (car x))", "(lambda (x) (cdr x))", "int -> any"), 0,
        "note: both always go wrong"},
       {"mutilde " + comparing("(car 0)", "(vector-ref (vector) 0)"), 0,
        "note: both always go wrong"},
       {"mutilde " + doubling, 0, "equal", "note"},
       {without_z3 + doubling + " --aliasing --timeout 0.05", 3, "need Z3"},
       {without_z3 + doubling + " --aliasing --timeout 0.05 --json", 3, R"({"verdict":"unknown")"},
       {"mutilde " +
            comparing("(lambda (n) (let go ((n n)) (or (< n 2) (go (if (even? n) (quotient n 2) (+ "
                      "n n n 1))))))",
                      "(lambda (n) #t)", "nat -> any") +
            " --timeout 0.01 --json",
        3, R"({"verdict":"unknown")"},
       {"mutilde " + comparing("(lambda (x) (angle x))", "(lambda (x) (magnitude x))") +
            " --fuel 1e7",
        3, "a proof would have to know what", "differ"},
       {"mutilde normalize '(+ 1 2)'", 2, "--scheme"},
       {"mutilde normalize '(lambda (f) (f f))'", 0, "add --scheme", "error"},
       {"mutilde equal old.scm new.scm", 2, "-f"},
       {"mutilde --help", 0, "--scheme"}});
}

TEST_CASE("what the last release stored about Scheme still verifies") {
  const std::vector<nlohmann::json> checked =
      results(Sandbox(), "verify data/scheme-verdicts-format-2.json");
  CHECK(checked.size() == 16);
  CHECK(has(checked[0]["reason"], "proved afresh"));
}

}  // namespace
}  // namespace mutilde
