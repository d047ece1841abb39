// Equality of programs with data, with Z3 and without it.
#include "cli/z3.hpp"
#include "scheme/search/judgement.hpp"
#include "tests/cli/program.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {
namespace {

TEST_CASE("the table of programs gets its verdicts, which verify accepts unless they are forged") {
  const Sandbox box;
  std::size_t hard = 0;
  for (auto row : rows_of("programs.tsv")) {
    INFO(row["what"]);
    const std::string text =
        box.run("mutilde " + comparing(row["left"], row["right"], row["signature"]) + " --json")
            .out;
    nlohmann::json json = nlohmann::json::parse(text);
    if (row["hard"] == "1" && json["verdict"] == "unknown") continue;
    hard += row["hard"] == "1" ? 1U : 0U;
    CHECK(json["verdict"] == row["verdict"]);
    box.write("v.json", text);
    CHECK(box.run("mutilde verify v.json").code == 0);
    json["right"] = row["verdict"] == "equal" ? "(lambda x (list (apply " + row["right"] + " x)))"
                                              : row["left"];
    box.write("v.json", json.dump());
    CHECK(box.run("mutilde verify v.json").code == 1);
  }
  CHECK(hard >= 2);
}

TEST_CASE("accumulators and closed forms are proved, and verify accepts them") {
  const Sandbox box;
  for (const auto& [left, right, signature] : std::vector<std::array<std::string, 3>>{
           {"(lambda (l) (length l))",
            "(lambda (l) (do ((l l (cdr l)) (n 0 (+ n 1))) ((null? l) n)))", "list any -> any"},
           {"(lambda (b n) (let p ((n n)) (if (= n 0) 1 (* b (p (- n 1))))))",
            "(lambda (b n) (do ((n n (- n 1)) (a 1 (* a b))) ((= n 0) a)))", "(int, nat) -> any"},
           {"(lambda (n) (let s ((n n)) (if (= n 0) 0 (+ n (s (- n 1))))))",
            "(lambda (n) (quotient (* n (+ n 1)) 2))", "nat -> any"},
           {"(lambda (n) (if (> n 100) (- n 10) 91))",
            "(letrec ((m (lambda (n) (if (> n 100) (- n 10) (m (m (+ n 11))))))) m)", "int -> any"},
           {"(lambda (l) (map (lambda (x) x) l))", "(lambda (l) l)", "list int -> any"}}) {
    INFO(left);
    box.write("v.json", result(box, comparing(left, right, signature)).dump());
    CHECK(box.run("mutilde verify v.json").code == 0);
  }
}

TEST_CASE("no recursion is called equal to a closed form that it misses") {
  cli::Z3 solver;
  Random random(8);
  std::size_t proved = 0;
  for (int turn = 0; turn < 150; ++turn) {
    const auto any_of = [&](const std::vector<std::string>& choices) {
      return random.pick(choices);
    };
    const std::string test = any_of({"(= n 0)", "(<= n 0)", "(< n 1)", "(< n 2)"});
    const std::string step =
        any_of({"(- n 1)", "(- n 1)", "(- n 1)", "(- n 2)", "(+ n 1)", "(quotient n 2)"});
    const std::string recursive = format("(letrec ((f (lambda (n) (if {} 0 (+ {} (f {})))))) f)",
                                         test, any_of({"0", "1"}), step);
    const std::string closed =
        format("(lambda (n) {})", any_of({"0", "n", "(max n 0)", "(if (= n 9) 1 0)"}));
    const bool is_natural = random.percent(50);
    const Signature signature =
        read_signature(Source("", is_natural ? "nat -> any" : "int -> any"));
    const Budget budget(Limits{});
    if (!symbolic::judge({{linked(recursive), linked(closed)}, false, &signature}, &solver,
                         1'000'000)
             .proof)
      continue;
    ++proved;
    INFO(recursive << closed);
    const Budget small(Limits{.fuel = 1'000'000});
    for (int n = is_natural ? 0 : -12; n <= 12; ++n)
      REQUIRE(ran(format("({} {})", recursive, n)) == ran(format("({} {})", closed, n)));
  }
  CHECK(proved >= 15);
}

TEST_CASE("Z3's division is put right, and its values count once they are run") {
  const Sandbox box;
  for (const char* name : {"quotient", "remainder", "modulo"}) {
    for (const char* operands : {"7 2", "-7 2", "7 -2", "-7 -2", "-6 3", "6 -3"}) {
      const std::string guard =
          format("(lambda (a b) (if (equal? (list (+ a 0) (+ b 0)) '({})) ", operands);
      result(box, comparing(format("{}({} a b) 0))", guard, name),
                            format("{}({} {}) 0))", guard, name, operands), "(int, int) -> any"));
    }
  }
  CHECK(result(box,
               comparing("(lambda (x y) (= (+ (* 7 x) y) 12345 (- (* 9 x) (* 2 y) -14035)))",
                         "(lambda (x y) #f)", "(int, int) -> any"),
               1)["witness"]["inputs"]
            .size() == 2);
  CHECK(result(box, comparing("(lambda (l) (reverse l))", "(lambda (l) l)", "list int -> any"),
               1)["witness"]["inputs"][0] == "(0 1)");
  check_cases(box, {{"mutilde " + comparing("(lambda (a b) a)", "(lambda (a b) b)", "int -> any"),
                     2, "neither takes"}});
}

TEST_CASE("a missing, slow or broken Z3 gives no verdict, and sees none of the user's names") {
  const Sandbox box;
  // With aliasing, the logic of total functions does not prove it by itself.
  const std::string hard = comparing("(lambda (|x)(assert false|) (* |x)(assert false| 2))",
                                     "(lambda (y) (+ y y))", "int -> any") +
                           " --aliasing";
  const auto with = [&](const std::string& script, const std::string& arguments) {
    return format(
        "m=$(command -v mutilde); z=$(command -v z3); mkdir -p bin; rm -f bin/z3; {} PATH=$PWD/bin "
        "$m {}",
        script.empty()
            ? ""
            : format("printf '#!/bin/sh\\nPATH=%s\\n%s\\n' \"$PATH\" {} > bin/z3; chmod +x bin/z3;",
                     shell_word(script)),
        arguments);
  };
  box.write("v.json", result(box, hard).dump());
  check_cases(
      box,
      {{with("", hard), 3, "install the package z3"},
       {with("", "verify v.json"), 3, "need Z3"},
       {with("",
             comparing("(lambda (x) (modulo x 2))", "(lambda (x) (remainder x 2))", "int -> any")),
        1, "on -1"},
       {with("", comparing("(lambda (b) (not (not b)))", "(lambda (b) b)", "bool -> any")), 0,
        "equal"},
       {with("sleep 600", hard), 3, "did not answer in time"},
       {with("kill -SEGV $$", hard), 3, "Z3 failed"},
       {with("yes unsat", hard), 3, "Z3 failed"},
       {with("while read l; do echo unknown; echo end of answer; done", hard), 3,
        "could not decide"},
       {with("while read l; do echo '(error)'; echo unsat; echo end of answer; done", hard), 3,
        "Z3 failed"},
       {with("while read l; do echo sat; case $l in *eval*) echo five;; esac; echo end of answer; "
             "done",
             hard),
        3, "cannot be read"},
       {with("while read l; do echo sat; echo end of answer; done", "verify v.json"), 1,
        "rejected"},
       {with("echo >> starts; while read l; do echo '(error \"x\")'; echo end of answer; done",
             comparing("(lambda (x) (if (< (* x x) 0) 1 (* x 2)))", "(lambda (x) (+ x x))",
                       "int -> any")) +
            "; wc -l < starts",
        0, "in time\n2\n"},
       {with("tee asked | z3 -in", hard) + " && cat asked", 0, "(check-sat)", "assert false"}});
}

TEST_CASE(
    "no mutant is called equal that differs on an input, and nearly all that do are told apart") {
  const Signature signature = read_signature(Source("", "(int, int, list int) -> any"));
  cli::Z3 solver;
  Random random(7);
  std::size_t differing = 0;
  std::size_t caught = 0;
  std::size_t proved = 0;
  for (int turn = 0; turn < 1000; ++turn) {
    const std::string original = without_marks(
        random_scheme(random, turn % 4 == 0 ? Effects::Some : Effects::None).definitions);
    const std::string mutant = mutant_of(original, random);
    const auto on = [](const std::string& definitions, const std::string& call) {
      const Budget small(Limits{.fuel = 100'000});
      try {
        return ran(definitions + call);
      } catch (const LimitReached&) {
        return std::string("endless");
      }
    };
    bool differs = false;
    for (const char* call : {"(main 0 0 '())", "(main 1 2 '(1))", "(main -2 3 '(2 0))",
                             "(main 3 -1 '(-1 4 2))", "(main 2 2 '(0))", "(main 5 1 '())"})
      differs = differs || on(original, call) != on(mutant, call);
    const Budget budget(Limits{});
    const symbolic::Judgement judgement =
        symbolic::judge({{linked(original + "main"), linked(mutant + "main")}, false, &signature},
                        &solver, 2'000'000);
    INFO(original << mutant);
    REQUIRE(!(differs && judgement.proof));
    differing += differs ? 1 : 0;
    caught += differs && judgement.counterexample ? 1U : 0U;
    proved += judgement.proof ? 1U : 0U;
  }
  INFO(caught << " of " << differing << " are caught, and " << proved << " are proved equal");
  CHECK(differing > 200);
  CHECK(100 * caught >= 95 * differing);
  CHECK(proved > 200);
}

}  // namespace
}  // namespace mutilde::scheme
