// False claims that a careless rule would prove, each with the evidence that it would accept.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

std::string verifying(const std::string& json) {
  return format("printf %s {} | mutilde verify -", shell_word(json));
}

// It may be left unknown.
void check_not_proved(const std::string& arguments) {
  const Outcome outcome = Sandbox().run("mutilde " + arguments + " --fuel 3e7");
  INFO(arguments << "\n" << outcome.out << outcome.err);
  CHECK((outcome.code == 1 || outcome.code == 3));
}

TEST_CASE("a constant of one model proves nothing in another") {
  check_cases(
      Sandbox(),
      {{"mutilde verify data/true-is-false.json", 1, "rejected"},
       {verifying(R"({"verdict":"below","model":"cbv","left":"[k] x","right":"[k] y","proof":)"
                  R"({"method":"induction","inferences":[{"rule":"backward","side":1},)"
                  R"({"rule":"heads"}],"parts":[{"method":"normal-forms","heads":1,)"
                  R"("left":"<top | mu~ z. [k] y>","right":"[k] y"}]}})"),
        1, "rejected"},
       {verifying(R"({"verdict":"below","model":"cbv","left":"[k] x","right":"[j] x","proof":)"
                  R"({"method":"congruence","parts":[{"method":"bisimulation","left":"[k] x",)"
                  R"("right":"[j] top","relation":[{"left":"[k] x","right":"[j] top",)"
                  R"("ground":"greatest"}]}]}})"),
        1, "the right is not the greatest"}});
}

TEST_CASE("verify checks the statement as it is written") {
  check_cases(
      Sandbox(),
      {{verifying(R"({"verdict":"equal","model":"cbv-data","proof":{"method":"identical"},)"
                  "\"left\":\"(string-length \\\"e\u0301\\\")\","
                  "\"right\":\"(string-length \\\"\u00e9\\\")\"}"),
        1, "not the same"},
       {verifying(R"({"verdict":"valid","model":"cbn","left":"x = x --","right":"y",)"
                  R"("instance":{"left":"x","right":"x"},"proof":{"method":"identical"}})"),
        2, "not the JSON result"},
       {verifying(
            R"({"verdict":"valid","model":"cbn","left":"x --","right":"{-\n y = x y -- -} x y",)"
            R"("instance":{"left":"x y","right":"x y"},"proof":{"method":"identical"}})"),
        1, "not the generic one"},
       {verifying(R"({"verdict":"equal","model":"cbn","format":3,"left":"x","right":null,)"
                  R"("terms":["y","y"],"proof":{"method":"identical"}})"),
        2, "not its left and right"},
       {R"({ printf '{"verdict":"equal","format":'; yes '["]",' | head -n 100000; echo 0; )"
        R"(yes ] | head -n 100000; echo ',"left":"x"}'; } | mutilde verify -)",
        2, "nested too deeply"}});
}

TEST_CASE("a lemma is about the calls as they stand, not as they are after a run") {
  check_not_proved("equal left right --load data/moved-lemma.scm --signature 'int -> any'");
  check_cases(Sandbox(), {{"mutilde verify data/moved-lemma.json", 1, "rejected"},
                          {"sed 's/(+ a 1)/(* a 2)/g; s/(+ x0 1)/(* x0 2)/; s/(= x a)/(= x 1 a)/g' "
                           "data/moved-lemma.json | mutilde verify -",
                           1, "rejected"}});
}

TEST_CASE("a primitive that changes or compares objects does so wherever it has been") {
  const auto through_a_vector = [](const char* primitive, const char* use) {
    return format("(let ((p (cons 1 2)) (f (vector-ref (vector {}) 0))) {})", primitive, use);
  };
  check_cases(Sandbox(), {{"mutilde " + comparing(through_a_vector("set-car!", "(f p 9) (car p)"),
                                                  through_a_vector("set-car!", "(f p 9) 1")),
                           1, "gives 9 and the right gives 1"},
                          {"mutilde " + comparing(through_a_vector("eq?", "(f p p)"),
                                                  through_a_vector("eq?", "(f p (cons 1 2))")),
                           1, "gives #t and the right gives #f"}});
}

TEST_CASE("identity matters to procedures and to output too") {
  check_not_proved(comparing("(lambda (y) (let ((f (lambda (x) y))) (eq? f f)))",
                             "(lambda (y) (eq? (lambda (x) y) (lambda (x) y)))"));
  check_not_proved(comparing("(let ((p (list 1))) (write-shared (cons p p)))",
                             "(write-shared (cons (list 1) (list 1)))"));
  check_not_proved(comparing("(lambda (y) (let ((f (lambda (x) y))) (memq f (list f))))",
                             "(lambda (y) (memq (lambda (x) y) (list (lambda (x) y))))"));
}

TEST_CASE("a pure function may look into what has since been changed") {
  const char* twice = "(lambda (f v g) (let ((a (f v))) {} (eq? a (f v))))";
  for (const auto& [change, type] :
       {std::pair("(vector-set! v 0 0)", "vector int"), std::pair("(vector-set! v 0 0)", "any"),
        std::pair("(g v)", "any"), std::pair("(set-car! v 0)", "pair int int"),
        std::pair("(string-set! v 0 #\\a)", "string")})
    check_not_proved(comparing(format(twice, change), format("(lambda (f v g) {} #t)", change),
                               format("(({0}) => int, {0}, any -> any) -> any", type)));
  check_cases(Sandbox(), {{"mutilde " + comparing(format(twice, "0"), "(lambda (f v g) #t)",
                                                  "(any => int, any, any) -> any"),
                           0, "equal"}});
}

TEST_CASE("a pure function may give what was written into its operand, or several values") {
  check_not_proved(comparing(
      "(lambda (f v) (let ((w (vector 0))) (vector-set! v 0 w) (eq? (f v) w)))",
      "(lambda (f v) (vector-set! v 0 (vector 0)) #f)", "(any => any, vector any) -> any"));
  check_not_proved(comparing("(lambda (f) (call-with-values (lambda () (f 1)) (lambda (x) 0)))",
                             "(lambda (f) 0)", "(int => any) -> any"));
  const std::string spoils = "(lambda (f) (vector-set! (f 0) 0 'a) ";
  CHECK(Sandbox()
            .run("mutilde " +
                 comparing(spoils + "(symbol? (vector-ref (f 0) 0)))",
                           spoils + "(vector-ref (f 0) 0) #f)", "(int => vector int) -> any") +
                 " --fuel 3e7")
            .code != 1);
}

// A lemma that turns a closure into a primitive, forms that no program has, and plays that write
// where they may not or whose pure functions are not.
TEST_CASE("evidence about Scheme that takes liberties is not accepted") {
  const Sandbox box;
  for (int line = 1; line <= 7; ++line) {
    const Outcome outcome =
        box.run(format("sed -n {}p data/forged-scheme.json | mutilde verify - --fuel 3e7", line));
    INFO(line << outcome.out << outcome.err);
    CHECK((has(outcome.out, "rejected") || has(outcome.err, "only a lemma may have")));
  }
  check_cases(
      box,
      {{"mutilde normalize '(make-vector (expt 2 70) 0)' --scheme", 3, "no memory could hold"},
       {"mutilde " + comparing("car", "cdr", "(rec X pair (rec Y X | pair Y Y) int) -> any"), 2,
        "no finite value"},
       {"mutilde " +
            comparing("(lambda (x) (+ x 0))", "(lambda (x) x)", "(int -> int) | (nat -> nat)") +
            " --fuel 1e7",
        3, "unknown"}});
}

}  // namespace
}  // namespace mutilde
