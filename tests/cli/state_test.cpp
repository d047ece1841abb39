// Equality of programs that change variables, pairs and vectors, against each outside.
#include "cli/z3.hpp"
#include "scheme/search/judgement.hpp"
#include "tests/cli/program.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {
namespace {

struct Row {
  const char* left;
  const char* right;
  const char* signature;
  const char* flags;
  const char* shows;  ///< Starts with the verdict.
};

void check_rows(const std::vector<Row>& rows) {
  const Sandbox box;
  for (const auto& [left, right, signature, flags, shows] : rows) {
    const std::string asked = comparing(left, right, signature) + " --fuel 4e7 " + flags;
    const bool is_equal = std::string_view(shows).starts_with("equal");
    const bool is_unknown = std::string_view(shows).starts_with("unknown");
    check_cases(box, {{"mutilde " + asked, is_unknown ? 3 : int{!is_equal}, shows}});
    if (!is_unknown)
      check_cases(box, {{"mutilde " + asked + " --json | mutilde verify -", 0, "verified"}});
  }
}

TEST_CASE("programs without a loop are decided, whatever they do to the store") {
  check_rows({
      {"(lambda (x) (let ((y 0)) (set! y x) y))", "(lambda (x) x)", "any", "", "equal"},
      {"(lambda (x) (vector-ref (vector x) 0))", "(lambda (x) x)", "any", "", "equal"},
      {"(lambda (x) (let ((p (list 0))) (set-car! p x) p))", "list", "any -> any", "", "equal"},
      {"(lambda (v) (vector-ref v 0))", "(lambda (v) (vector-ref v 1))", "any", "",
       "distinct in cbv-data: on #(0), the left gives 0 and the right goes wrong"},
      {"(lambda (v) (vector-set! v 0 1) (vector-set! v 0 2))", "(lambda (v) (vector-set! v 0 2))",
       "any", "", "equal"},
      {"(lambda (v) (vector-set! v 0 1))", "(lambda (v) (vector-set! v 0 2))", "vector int -> any",
       "", "distinct in cbv-data: on #(0), the left gives #<unspecified> and leaves #(1)"},
      {"(lambda (v w) (vector-set! v 0 1) (vector-set! w 0 2) (vector-ref v 0))",
       "(lambda (v w) (vector-set! v 0 1) (vector-set! w 0 2) 1)", "any", "",
       "distinct in cbv-data: on #0=#(0), #0#, the left gives 2 and the right gives 1"},
      {"(lambda (p q) (set-car! p 1) (set-cdr! q 2))",
       "(lambda (p q) (set-cdr! q 2) (set-car! p 1))", "any", "", "equal"},
      {"(lambda (p q) (set-car! p 1) (set-car! q 2))",
       "(lambda (p q) (set-car! q 2) (set-car! p 1))", "any", "", "distinct"},
      {"(lambda (p q) (let ((a (car p)) (b (car q))) (if (eq? p q) a b)))",
       "(lambda (p q) (car p) (car q))", "any", "", "equal"},
      {"(lambda (n i) (let ((v (make-vector n 0))) (vector-set! v i 0) v))",
       "(lambda (n i) (if (< -1 i n) (make-vector n 0) (car 0)))", "(int, int) -> any", "",
       "equal"},
      {"(lambda () (let ((v (vector 0))) (cons v v)))", "(lambda () (cons (vector 0) (vector 0)))",
       "any", "",
       "distinct in cbv-data: on no arguments, the left gives (#(0) . #(0)) where the 2nd object "
       "in sight is the 1st again"},
      {"(lambda (v) (vector-set! v 0 (lambda () 1)))",
       "(lambda (v) (vector-set! v 0 (lambda () 2)))", "any", "", "distinct"},
      {"(lambda (y) (let ((f (lambda (x) y))) (eq? f f)))", "(lambda (y) #t)", "any", "", "equal"},
      {"(lambda (y) (let loop ((n 0)) (eq? loop loop)))", "(lambda (y) #t)", "any", "", "equal"},
      {"(lambda (m) (vector-set! (vector-ref m 0) 0 1) (vector-ref (vector-ref m 0) 0))",
       "(lambda (m) (vector-set! (vector-ref m 0) 0 1) 1)", "vector (vector int) -> any", "",
       "equal"},
      {"(lambda (p q) (set-car! q 1) (car p))",
       "(lambda (p q) (let ((x (car p))) (set-car! q 1) x))",
       "(pair symbol int, pair int int) -> any", "", "equal"},
      {"(lambda (v w) (eq? v w))", "(lambda (v w) #f)", "(vector symbol, vector int) -> any", "",
       "distinct in cbv-data: on #0=#(), #0#,"},
      {"(lambda (l) (set-car! l 5) (cadr l))", "(lambda (l) (let ((x (cadr l))) (set-car! l 5) x))",
       "any", "", "equal"},
      {"(lambda (l) (set-car! l 5) (cadr l))", "(lambda (l) (let ((x (cadr l))) (set-car! l 5) x))",
       "any", "--aliasing", "distinct"},
      {"(lambda (l) (eq? l (cdr l)))", "(lambda (l) (cdr l) #f)", "list int -> any", "", "equal"},
      {"(lambda (p) (set-car! p (+ 1 (car p))) p)",
       "(lambda (p) (set-car! p (+ 1 (car p))) (cons (car p) (cdr p)))", "pair int int -> any", "",
       "distinct"},
      {"(lambda (a b) (equal? (vector a 1) (vector b 1)))", "=", "(int, int) -> any", "", "equal"},
  });
}

TEST_CASE("a verdict says which outside it takes, and the flags change it") {
  const char* after = "(lambda (p f) (f p) (car p))";
  const char* before = "(lambda (p f) (let ((a (car p))) (f p) a))";
  const char* pairs = "(pair int int, any -> any) -> any";
  const char* counts = "(lambda (f) (let ((n 0)) (f) (set! n (+ n 1)) n))";
  const char* once = "(lambda (f) (f) 1)";
  check_rows({
      {after, before, pairs, "",
       "equal in cbv-data on (pair int int, any -> any) -> any: a checked proof of 3 inferences\n"
       "  assuming that the outside changes no pair or string, nor compares them by identity "
       "(values)"},
      {after, before, pairs, "--aliasing",
       "distinct in cbv-data: on #0=(0 . 0), f, with field 0 of #0# set to"},
      {"(lambda (p) (cons (car p) (cdr p)))", "(lambda (p) (car p) p)", "any", "--aliasing",
       "distinct"},
      {"(lambda (x) (list x \"a\"))", "(lambda (y) (cons y (list \"a\")))", "any", "--aliasing",
       "equal"},
      {"(lambda (v f) (f) (vector-ref v 0))", "(lambda (v f) (let ((a (vector-ref v 0))) (f) a))",
       "any", "", "distinct"},
      {counts, once, "any", "", "distinct"},
      {counts, once, "any", "--no-jumps", "equal"},
      {"(lambda (f) (f 1) 0)", "(lambda (f) (f 2) 0)", "any", "--no-jumps", "distinct"},
      {"(lambda (f) (f 1) (let g () (g)))", "(lambda (f) (f 2) (let g () (g)))",
       "(int -> any) -> any", "", "distinct"},
      {"(lambda (f) (f 1) (let g () (g)))", "(lambda (f) (f 2) (let g () (g)))",
       "(int -> any) -> any", "--no-jumps", "unknown"},
      {"(let ((p (list 1))) (cons p p))", "(cons (list 1) (list 1))", "any", "", "equal"},
      {"(let ((p (list 1))) (cons p p))", "(cons (list 1) (list 1))", "any", "--aliasing",
       "distinct"},
  });
  const Sandbox box;
  CHECK(result(box, comparing(counts, once) + " --no-jumps")["assumes"] ==
        nlohmann::json{"values", "exact-integers", "eq-is-eqv", "no-jumps"});
  CHECK(result(box, comparing("car", "car") + " --aliasing")["assumes"] ==
        nlohmann::json{"exact-integers", "eq-is-eqv"});
  check_cases(box,
              {{"mutilde " + comparing("(lambda (x) (number? x))", "(lambda (x) (integer? x))"), 0,
                "(exact-integers)"},
               {"mutilde " + comparing("(lambda (a b) (eq? a b))", "(lambda (a b) (= a b))",
                                       "(int, int) -> any"),
                0, "(eq-is-eqv)", "(exact-integers)"},
               {"mutilde " + comparing(counts, once) +
                    " --no-jumps --json | sed 's/,\"no-jumps\"//' | mutilde verify -",
                1, "rejected"},
               {"mutilde " + comparing(after, before, pairs) +
                    " --json | sed 's/:\\[\"values\",/:[/' | mutilde verify -",
                1, "rejected"},
               {"mutilde " + comparing(after, before, pairs) +
                    " --aliasing --json | sed 's/\"assumes\":\\[/&\"values\",/' | mutilde verify -",
                1, "rejected"},
               {"mutilde " + comparing("(lambda (x) (+ x 0))", "(lambda (x) x)", "int"), 1,
                "write 'int -> any'"},
               {"mutilde equal I I --aliasing", 2, "--aliasing is for programs with data"}});
}

TEST_CASE("signatures have text, vectors, unions, trees and pure functions") {
  const char* tree = "(rec X null | pair X (pair int X)) -> any";
  check_rows({
      {"(lambda (c) (char-upcase c))", "(lambda (c) c)", "char -> any", "",
       "distinct in cbv-data: on #\\a,"},
      {"(lambda (s) (string-append s \"a\"))", "(lambda (s) (string-append \"a\" s))",
       "string -> any", "", "distinct in cbv-data: on \""},
      {"(lambda (x) (if (null? x) 0 (+ x 0)))", "(lambda (x) (if (number? x) x 0))",
       "int | null -> any", "", "equal"},
      {"(lambda (v) (+ (vector-ref v 0) 0))", "(lambda (v) (vector-ref v 0))", "vector int -> any",
       "", "equal"},
      {"(letrec ((f (lambda (t) (if (null? t) 0 (* (f (car t)) (f (cddr t))))))) f)",
       "(lambda (t) 0)", tree, "", "equal"},
      {"(lambda (t) (or (null? t) (null? (car t))))", "(lambda (t) #t)", tree, "",
       "distinct in cbv-data: on ((() 0) 0),"},
      {"(lambda (f x) (+ (f x) (f x)))", "(lambda (f x) (* 2 (f x)))", "(int => int, int) -> any",
       "", "equal"},
      {"(lambda (f x y) (f y) (- (f x) (f y)))", "(lambda (f x y) 0)",
       "(int => int, int, int) -> any", "", "distinct"},
      {"(lambda (f) (f #t) 1)", "(lambda (f) 1)", "(int => int) -> any", "", "unknown"},
  });
}

TEST_CASE("a difference in the store is a test that runs") {
  const Sandbox box;
  for (const std::string& asked :
       {comparing("(lambda (v) (vector-set! v 0 1) 0)", "(lambda (v) (vector-set! v 0 2) 0)"),
        comparing("(lambda (p f) (f p) (car p))", "(lambda (p f) (let ((a (car p))) (f p) a))") +
            " --aliasing",
        comparing("(lambda (p q) (set-car! p 1) (car q))",
                  "(lambda (p q) (let ((a (car q))) (set-car! p 1) a))"),
        comparing("(lambda (x) (let ((p (list x))) (set-cdr! p p) p))", "list"),
        comparing("(lambda (x) (values x 1))", "(lambda (x) (values x 2))"),
        comparing("(lambda (f) (- (f 1) (f 2)))", "(lambda (f) 0)", "(int => int) -> any")}) {
    for (const char* host : {"scheme > t.scm; guile --no-auto-compile --r7rs t.scm", "js | node"}) {
      const std::vector<std::string> lines =
          split(box.run("mutilde " + asked + " --emit " + host).out, '\n');
      INFO(asked << host);
      REQUIRE(lines.size() == 3);
      CHECK(lines[0].substr(lines[0].find(':')) != lines[1].substr(lines[1].find(':')));
    }
  }
}

// Two vectors, two pairs and two integers come in. There is an own object of each kind too.
std::vector<std::string> random_statements(Random& random) {
  const auto any_of = [&](const std::vector<std::string>& choices) { return random.pick(choices); };
  const auto vector = [&] { return any_of({"v", "w", "own", "own"}); };
  const auto pair = [&] { return any_of({"p", "q", "cell", "cell"}); };
  const auto index = [&] { return any_of({"0", "1", "1", "i"}); };
  const auto number = [&] {
    return any_of({"0", "1", "x", "y", "(+ y 1)", format("(car {})", pair()),
                   format("(cdr {})", pair()), format("(vector-ref {} {})", vector(), index())});
  };
  std::vector<std::string> statements(2 + random.below(3));
  for (std::string& statement : statements)
    statement =
        any_of({format("(set! y {})", number()), format("(set-car! {} {})", pair(), number()),
                format("(set-cdr! {} {})", pair(), number()),
                format("(vector-set! {} {} {})", vector(), index(), number()),
                format("(set! own {})", vector()), format("(set! cell {})", pair()),
                format("(when (eq? {} {}) (set! y 2))", pair(), pair()),
                format("(when (< {} 1) (set! x 3))", number())});
  statements.push_back(any_of({number(), number(), vector(), pair(), "(list x y own cell)"}));
  return statements;
}

TEST_CASE("random pairs without a loop are all decided, and those called equal do the same") {
  const Signature signature = read_signature(
      Source("", "(vector int, vector int, pair int int, pair int int, int, int) -> any"));
  const auto program = [](const std::vector<std::string>& statements) {
    return format("(lambda (v w p q i x) (let ((y 0) (own (vector 5 6)) (cell (cons 7 8))) {}))",
                  joined(statements, " "));
  };
  cli::Z3 solver;
  Random random(9);
  std::size_t proved = 0;
  constexpr std::size_t kPairs = 200 / kFewer;
  for (std::size_t turn = 0; turn < kPairs; ++turn) {
    std::vector<std::string> statements = random_statements(random);
    const std::string left = program(statements);
    const std::size_t at = random.below(statements.size() - 2);
    if (random.percent(60))
      std::swap(statements[at], statements[at + 1]);
    else
      statements[at] = random_statements(random)[0];
    const std::string right = program(statements);
    INFO(left << "\n" << right);
    const Budget budget(Limits{});
    const symbolic::Claim claim{{linked(left), linked(right)}, false, &signature};
    const symbolic::Judgement judgement = judge(claim, &solver, 100'000'000);
    INFO(judgement.reason());
    CHECK((judgement.proof || judgement.counterexample));
    if (!judgement.proof) continue;
    ++proved;
    for (const char* inputs :
         {"a b c d 0 0", "a a c c 1 4", "a a c d 0 -1", "a b c c 2 1", "b b d d 2 0"}) {
      const auto on = [&](const std::string& procedure) {
        return ran(
            format("(let* ((a (vector 0 -2)) (b (vector 3 0 9)) (c (cons 0 4)) (d (cons -5 0)) "
                   "(r ({} {}))) (list r a b c d (map (lambda (o) (eq? o r)) (list a b))))",
                   procedure, inputs));
      };
      REQUIRE(on(left) == on(right));
    }
  }
  CHECK(proved > kPairs / 4);
  CHECK(proved < kPairs * 9 / 10);
}

}  // namespace
}  // namespace mutilde::scheme
