// syntax-rules.
#include "scheme/cps/translate.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {
namespace {

std::string with_macro(const char* rules, const std::string& program) {
  return format("(define-syntax m (syntax-rules {})) {}", rules, program);
}

TEST_CASE("patterns and templates are those of R7RS") {
  for (const auto& [rules, program, value] : std::vector<std::array<const char*, 3>>{
           {"() ((_ a ... b c) '(c b a ...))", "(list (m 1 2 3 4) (m 1 2))", "((4 3 1 2) (2 1))"},
           {"() ((_ (a b ...) ...) '((b ... a) ... b ... ...))", "(m (1 2 3) (4) (5 6))",
            "((2 3 1) (4) (6 5) 2 3 6)"},
           {"() ((_ x (a ...)) '((x a) ...))", "(m 0 (1 2))", "((0 1) (0 2))"},
           {"() ((_ (a ...) (b ...)) '((a b ...) ...))", "(m (1 2) (3 4 5))",
            "((1 3 4 5) (2 3 4 5))"},
           {"() ((_ (a ... . r)) '(r a ...))", "(list (m (1 2 . 3)) (m (1)))", "((3 1 2) (() 1))"},
           {"() ((_ #(a b ...)) '#(b ... a))", "(m #(1 2 3))", "#(2 3 1)"},
           {"() ((_ _ 1 \"s\") 'one) ((_ . r) 'r)", "(list (m x 1 \"s\") (m x 2))", "(one (x 2))"},
           {"(in) ((_ a in b) 'yes) ((_ a b c) 'no)",
            "(list (m 1 in 2) (m 1 of 2) (let ((in 0)) (m 1 in 2)))", "(yes no no)"},
           {"::: () ((_ a :::) '(... a :::))", "(m 1 2)", "(... 1 2)"},
           {"(...) ((_ a ...) 'dots) ((_ a b) 'b)", "(list (m 1 ...) (m 1 2))", "(dots 2)"},
           {"() ((_ a ...) '((... (a ...)) ...))", "(m 1 2)", "((1 ...) (2 ...))"},
           {"() ((_) 0)",
            "(let ((... 2)) (let-syntax ((s (syntax-rules () ((_ x ...) 'bad) ((_ . r) 'ok)))) (s "
            "a b c)))",
            "ok"},
           {"() ((_ a) '(... (a ...)))", "(m 1)", "(1 ...)"},
           {"() ((_ a) `(a ,a ,@(list 'b) #(c)))", "(let ((x 1) (list 2)) (m x))", "(x 1 b #(c))"},
           {"() ((_ a) (case a ((b) 1) (else 2)))", "(let ((else #f)) (list (m 'b) (m 'c)))",
            "(1 2)"}}) {
    INFO(rules << program);
    CHECK(ran(with_macro(rules, program)) == value);
  }
}

TEST_CASE("a macro captures nothing, and nothing captures what it brings in") {
  for (const auto& [program, value] : std::vector<std::pair<std::string, std::string>>{
           {with_macro("() ((_ a b) (let ((t a)) (if t t b)))",
                       "(let ((t 5) (if list) (let 0)) (m #f t))"),
            "5"},
           {"(let ((x 'outer)) (let-syntax ((m (syntax-rules () ((_) x)))) (let ((x 'inner)) "
            "(m))))",
            "outer"},
           {with_macro("() ((_) 1)", "(let-syntax ((m (syntax-rules () ((_) (+ 1 (m)))))) (m))"),
            "2"},
           {"(define (f) (define-syntax m (syntax-rules () ((_) (g)))) (define (h) (m)) (define "
            "(g) 7) (h)) (f)",
            "7"},
           {with_macro("() ((_ get) (begin (define n 1) (define (get) n)))",
                       "(let () (define n 0) (m a) (m b) (list n (a) (b)))"),
            "(0 1 1)"},
           {with_macro("() ((_ name v) (define-syntax name (syntax-rules () ((_ x (... ...)) (list "
                       "v x (... ...))))))",
                       "(define y 1) (m n y) (let ((y 2) (list 0)) (n y y))"),
            "(1 2 2)"},
           {with_macro("() ((_ () (t ...)) (list t ...)) ((_ (a b ...) (t ...)) (let ((x a)) (m (b "
                       "...) (t ... x))))",
                       "(m (1 2 3) ())"),
            "(1 2 3)"},
           {with_macro("() ((_ (make is) ...) (begin (define-record-type t (make) is) ...))",
                       "(m (a a?) (b b?)) (list (a? (a)) (a? (b)))"),
            "(#t #f)"},
           {with_macro(
                "() ((_) 1)",
                "(define (f) (m)) " +
                    with_macro("() ((_) 2)", "(define (g) (m)) (define (m) 3) (list (f) (g) (m))")),
            "(1 2 3)"},
           {with_macro("() ((_) 1)", "(let ((m (lambda () 2))) (m))"), "2"}}) {
    INFO(program);
    CHECK(ran(program) == value);
    CHECK(ran(write_program(with_hidden_definitions(read_program(program)))) == value);
  }
}

TEST_CASE("a fault in a macro names it, and has its place in the program's own text") {
  const auto refusal = [](const char* rules, const char* use) {
    return complaint([&] { read_program(with_macro(rules, std::string("\n ") + use)); });
  };
  CHECK(has(refusal("() ((_ a) a)", "(m)"), "2:2: in the macro 'm', no rule fits"));
  CHECK(has(refusal("() ((_ a) (if))", "(m 1)"), "2:2: expected (if"));
  CHECK(has(refusal("() ((_ a) (list a))", "(m (if))"), "2:5: expected (if"));
  CHECK(has(refusal("() ((_ a) (syntax-error \"not\" a))", "(m (x))"), "2:2: not (x)"));
  CHECK(has(refusal("() ((_ (a ...) (b ...)) '((a b) ...))", "(m (1) ())"), "different lengths"));
  CHECK(
      has(refusal("() ((_ (k v ...) ...) '((k (k v) ...) ...))", "(m (a 1))"), "Schemes disagree"));
  CHECK(has(refusal("() ((_) 1)", "m"), "2:2: 'm' is a keyword"));
  CHECK(has(refusal("() ((_ a a) 1)", ""), "stands twice"));
  CHECK(has(refusal("() ((_ a ...) a)", ""), "needs as many ellipses"));
  CHECK(has(refusal("() ((_ a) (a ...))", ""), "nothing here can be repeated"));
  CHECK(has(refusal("() ((_ a ... b ...) 1)", ""), "only once in a list"));
  for (const char* rules :
       {"() ((_ a) (m a))", "() ((_ a) (list (m a)))", "() ((_ a) (m (a a)))",
        "() ((_ a) (lambda () (define (f) (m a)) f))", "() ((_ a ...) (m a ... a ...))"})
    CHECK(has(refusal(rules, "(m 1)"), "2:2: the expansion of the macro 'm' does not end"));
  const Program program = read_program(with_macro("() ((_ a) (car a))", "\n (m 1)"));
  CHECK(program.place(runtime::run(program).place).value().line == 2);
}

TEST_CASE("a macro is kept for later texts, unless its own is refused") {
  Program program = read_program(with_macro("() ((_ a) (car a))", ""));
  const auto add = [&](const std::string& text) {
    program.read(std::make_shared<const Source>("later", text));
  };
  CHECK(has(complaint([&] { add(with_macro("() ((_ a) 0)", "(if)")); }), "expected (if"));
  add("(m '(4))");
  CHECK(shown(runtime::run(program)) == "4");
}

}  // namespace
}  // namespace mutilde::scheme
