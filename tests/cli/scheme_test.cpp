// Scheme as its users give it, and the emitted programs on Guile and Node.
#include "scheme/cps/javascript.hpp"
#include "tests/cli/program.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {
namespace {

constexpr const char* kFactorial =
    "(define (fact n) ; of n\n  (if (= n 0) 1 (* n (fact (- n 1)))))\n(display (fact 3))\n";

TEST_CASE("the commands take Scheme, and print it") {
  const Sandbox box;
  box.write("f.scm", kFactorial);
  check_cases(
      box,
      {{"mutilde normalize '(fact 20)' --load f.scm", 0, "2432902008176640000\n", "6\n"},
       {"mutilde run f.scm", 0, "6\n"},
       {"mutilde normalize '(fact #t)' --scheme --load f.scm", 1,
        "f.scm:2:7: goes wrong: =: #t is not a number\n    (if (= n 0) 1 (* n (fact (- n 1)))))\n  "
        "      ^"},
       {"mutilde normalize '(lambda (x) (+ x (fact 3) (fact x)))' --load f.scm", 0,
        "(lambda (x) (+ x 6 (fact x)))"},
       {"mutilde normalize '(g (+ 1 2))' --scheme", 0, "(g 3)"},
       {"mutilde normalize '(+ 1 (angle 1))' --scheme", 3,
        "1:6: unknown: angle needs a full Scheme"},
       {"mutilde normalize '(let f ((n 0)) (f (+ n 1)))' --scheme", 3, "has no value"},
       {"mutilde normalize 'fact 5' --load f.scm", 2, "a call has parentheses"},
       {"mutilde normalize '(fact 1000000)' --load f.scm --timeout 0.3", 3, "time ran out"},
       {"mutilde normalize '(make-vector 1000000000)' --scheme --memory 100", 3, "memory limit"},
       {"mutilde normalize '(expt 7 (expt 10 12))' --scheme --fuel 1e7", 3, "fuel ran out"},
       {"mutilde normalize 1 --scheme --model cbn", 2, "its meaning in cbv-data"},
       {"mutilde reduce '(fact 1)' --load f.scm --trace --ascii", 0,
        "-> if      (* 1 (fact {{(- 1 1)}}))"},
       {"mutilde reduce '(+ 1 (car 2))' --scheme", 0, "(error \"car: 2 is not a pair\")"},
       {"mutilde reduce '(set-car! (list 1) 2)' --scheme", 2, "changes them"},
       {"mutilde tree '(lambda (g) (+ 1 (g 2)))' --scheme --signature '(int -> int) -> any'", 0,
        "r => (+ 1 r)"},
       {"mutilde equal '(fact 5)' 120 --load f.scm", 0, "equal in cbv-data"},
       {"mutilde below '(fact -1)' 1 --load f.scm", 0, "below"},
       {R"(mutilde equal '\x. y x' y --model cbv-data)", 1, "with y = 0"},
       {"mutilde equal 'plus 1 1' 2 --model cbv-data", 0, "equal"},
       {"mutilde check '(+ 1 (call/cc (lambda (k) (* 2 (k 3)))))' --scheme", 0, "preserved"},
       {"mutilde check --calculus scheme --size 4", 0, "preserved", "never fired: beta"},
       {"mutilde check --calculus scheme --random 300", 0, "preserved", "never fired"},
       {"mutilde check --calculus lambda --model cbv-data --size 8 --eta", 1, "violated"},
       {"for i in 1 2; do mutilde check --scheme --size 4 --shard $i/2 --json; done > s.json; "
        "mutilde check --merge s.json",
        0, "preserved"},
       {"mutilde cps -f f.scm --verify", 0, ";; verified: fact equals its naive"},
       {"mutilde cps '(f (g x))' --scheme", 0, "(lambda (k) (k (f (g x))))"},
       {"mutilde cps '(fact 10)' --load f.scm --emit js | node", 0, "3628800"},
       {"mutilde cps '(angle 1)' --scheme --emit js | node", 1, "angle needs a full Scheme"},
       {"mutilde cps '(sort (list 2 1) (lambda (a b) (< a b)))' --scheme --emit scheme > s.scm; "
        "guile --no-auto-compile s.scm",
        0, "(1 2)"},
       {"mutilde translate 1 --scheme --to lambda", 2, "does not work in cbv-data"},
       {"sed 's/$/\\r/' f.scm | iconv -t UTF-16 > w.scm; mutilde run w.scm", 0, "6"}});
  CHECK(result(box, "normalize -f f.scm").at("output") == "6");
  CHECK(result(box, "normalize \"'(a \\\"b\\\" . 1)\" --scheme").at("result") == "(a \"b\" . 1)");
  CHECK(result(box, "normalize '(fact fact)' --load f.scm", 1).at("error").at("line") == 2);
}

TEST_CASE("the example programs print the same here, on Guile, and in CPS on Guile and Node") {
  const Sandbox box;
  for (const std::string& name :
       split("backtracking early-exit exceptions generator queens", ' ')) {
    const std::string file = "examples/programs/" + name + ".scm";
    const std::string expected = box.run("guile --no-auto-compile " + file).out;
    REQUIRE(expected.starts_with("("));
    check_cases(
        box, {{"mutilde run " + file, 0, expected},
              {"mutilde cps --emit js -f " + file + " | node", 0, expected},
              {"mutilde cps --emit scheme -f " + file + " > k.scm; guile --no-auto-compile k.scm",
               0, expected}});
  }
}

TEST_CASE("scripts and the REPL take Scheme") {
  const Sandbox box;
  box.write("f.scm", kFactorial);
  check_cases(
      box, {{script("import \"f.scm\";\n# a comment\n(define (twice x) (* 2 x)) ; another\nassert "
                    "(twice (fact 3)) == 12; equal #t, '#t; normalize `(,(fact 3) \"a;b\");"),
             0, "(6 \"a;b\")"},
            {script("normalize (+ 1 2) with scheme; normalize plus 1 1; set scheme on; assert (if "
                    "1 2 3) ->> 2; set scheme off; equal K, true;"),
             0, "equal in cbn"},
            {script("set scheme on; assert 1 == 2;"), 1, "the left gives 1 and the right gives 2"},
            {typed(":load f.scm\n(define n 1)\n(set! n (+ n 3))\n(fact\n n)\n(define (fact n) 0) "
                   "(fact 3) == 0"),
             0, "24\nholds"},
            {typed(":load f.scm\n(define (fact) (if))\n:load f.scm\nfact == (lambda (n) (fact n))"),
             0, "holds"},
            {typed("set scheme on\n:step (+ 1 (* 2 3))\n1"), 0, "(+ 1 6)"}});
}

TEST_CASE(
    "emitted programs keep text as text, and neither deep recursion nor deep nesting overflows") {
  const Sandbox box;
  for (
      const std::string& text : std::vector<std::string>{
          R"((define (run . function) function) (define |a b| "\"\\ </script> `${x}` λ\n") (define this 'new) (write (run |a b| this #\" (string->symbol "*/") (string-length "λ😀"))))",
          R"((define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (display (f 1000000)) (display (apply + (make-list 300000 1))))",
          "(define (f x) x) (let ((n 0)) " + repeated("(set! n (+ (f n) 1)) ", 1500) +
              "(display n))",
          "(display " + repeated("(+ 1 ", 1500) + "0" + repeated(")", 1501),
          R"((write (list (* 94906267 94906267) (- (expt 2 53) 1) (quotient (expt 10 20) -7) (modulo -5 3) (* 0 -1) (assq 'b '((a) (b 1))) (string<? "a" "b") (vector-map - #(1)))))"}) {
    INFO(text.substr(0, 200));
    box.write("p.scm", text);
    const std::string expected = runtime::run(read_program(text)).output;
    CHECK(box.run("mutilde cps -f p.scm --emit js > p.js && node p.js").out == expected);
    if (text.size() < 1000)
      CHECK(box.run("mutilde cps -f p.scm --emit scheme > q.scm && LANG=C.UTF-8 guile --r7rs "
                    "--no-auto-compile q.scm")
                .out == expected);
  }
}

}  // namespace
}  // namespace mutilde::scheme
