// Corners of Scheme where a route or a judge of translations could quietly give a wrong answer.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

std::string saving(const char* file, const std::string& text) {
  return format("printf %s {} > {}; ", shell_word(text), file);
}

std::string judging(const std::string& source, const std::string& target) {
  return saving("a.scm", source) + saving("b.scm", target) +
         "mutilde cps -f a.scm --verify --against b.scm";
}

TEST_CASE("a translation that copies a literal is not proved") {
  const Outcome outcome = Sandbox().run(
      judging("(define (f) (let ((x '(1))) (eq? x x)))", "(define (f k) (k (eq? '(1) '(1))))"));
  CHECK((outcome.code == 1 || outcome.code == 3));
}

TEST_CASE("a translation is not proved on what the kernel cannot see") {
  check_cases(Sandbox(), {{judging("(define (f x) (raise x)) (define (g) (guard (e (#t e)) (f 1)))",
                                   "(define (f x k) (raise 77))"),
                           3, "0 proved"},
                          {judging("(define (f x) (number? x)) (define (g) (f 1.5))",
                                   "(define (f x k) (k (integer? x)))"),
                           3, "0 proved"}});
}

TEST_CASE("loading keeps what was written to a port of the program, and the REPL its values") {
  check_cases(Sandbox(), {{saving("a.scm",
                                  "(define o (open-output-string))"
                                  "(parameterize ((current-output-port o)) (display 42))") +
                               "mutilde normalize '(get-output-string o)' --load a.scm",
                           0, "\"42\""},
                          {saving("a.rkt", "#lang racket\n(define (f x) (* x 7))") +
                               typed(":load a.rkt\n(f 6)"),
                           0, "42"}});
}

TEST_CASE("fractions beyond the flonums have roots and logarithms, and a parameter is restored") {
  const Sandbox box;
  const std::string program = saving(
      "a.scm",
      "(define p (make-parameter 0)) (parameterize ((p 1) (p 2)) (p))"
      "(define tiny (/ 2 (expt 10 400)))"
      "(write (list (p) (< 1.414e-200 (sqrt tiny) 1.415e-200) (< -920.35 (log tiny) -920.33)))");
  check_cases(box, {{program + "mutilde run a.scm", 0, "(0 #t #t)"},
                    {program + "mutilde cps -f a.scm --emit js | node", 0, "(0 #t #t)"}});
}

}  // namespace
}  // namespace mutilde
