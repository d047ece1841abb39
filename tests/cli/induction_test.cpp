// Proofs about total functions: what is found, and what the rules refuse.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

using nlohmann::json;

constexpr const char* kLists = "(list int, list int, list int) -> any";

std::string on_lists(const std::string& left, const std::string& right) {
  return comparing("(lambda (a b c) " + left + ")", "(lambda (a b c) " + right + ")", kLists);
}

std::string rechecking(const json& verdict) {
  return format("printf %s {} | mutilde verify -", shell_word(verdict.dump()));
}

json associativity(const Sandbox& box) {
  return result(box, on_lists("(append (append a b) c)", "(append a (append b c))"));
}

TEST_CASE("laws of lists are proved without hints, and their proofs are checked again") {
  const Sandbox box;
  for (const auto& [left, right] :
       {std::pair("(append (append a b) c)", "(append a (append b c))"),
        std::pair("(reverse (reverse a))", "a"),
        std::pair("(reverse (append a b))", "(append (reverse b) (reverse a))"),
        std::pair("(length (append a b))", "(length (append b a))")}) {
    const json verdict = result(box, on_lists(left, right));
    CHECK(verdict["proof"]["method"] == "total");
    check_cases(box, {{rechecking(verdict), 0, ""}});
  }
}

TEST_CASE("a factorial that counts up is the factorial") {
  const std::string down = "(letrec ((f (lambda (n) (if (= n 0) 1 (* n (f (- n 1))))))) f)";
  const std::string up = "(lambda (n) (let go ((p 1) (i 1)) (if (> i n) p (go (* i p) (+ i 1)))))";
  CHECK(result(Sandbox(), comparing(down, up, "nat -> any"))["verdict"] == "equal");
}

TEST_CASE("maps fuse for pure functions, and not for others") {
  const Sandbox box;
  const auto fusing = [](const char* arrow) {
    return comparing("(lambda (f g l) (map f (map g l)))",
                     "(lambda (f g l) (map (lambda (x) (f (g x))) l))",
                     format("(int {0} int, int {0} int, list int) -> any", arrow));
  };
  CHECK(result(box, fusing("=>"))["verdict"] == "equal");
  CHECK(result(box, fusing("->"), 1)["verdict"] == "distinct");
}

TEST_CASE("an induction needs a measure that falls, and all of its steps") {
  const Sandbox box;
  const json verdict = associativity(box);
  const auto check_refused = [&](const char* field, const json& value) {
    json forged = verdict;
    forged["proof"]["lemmas"].back()[field] = value;
    check_cases(box, {{rechecking(forged), 1, "rejected"}});
  };
  check_refused("measure", nullptr);
  check_refused("measure", "0");
  check_refused("steps", json::array());
}

TEST_CASE("a proof about total functions holds only of its own claim") {
  const Sandbox box;
  const json verdict = associativity(box);
  for (const auto& [field, value] :
       {std::pair("right", "(lambda (a b c) (append b (append a c)))"),
        std::pair("right", "(lambda (a b c) (car a) (append a (append b c)))"),
        std::pair("right", "(lambda (a b c) (let go () (go)) (append a (append b c)))"),
        std::pair("right", "(lambda (a b c) (display 1) (append a (append b c)))"),
        std::pair("signature", "(any, list int, list int) -> any")}) {
    json forged = verdict;
    forged[field] = value;
    INFO(value);
    CHECK(box.run(rechecking(forged)).code != 0);
  }
}

// Each forged lemma is false, and breaks one guard in its first step.
TEST_CASE("each rule is refused outside its guard") {
  const auto lemma = [](const char* sort, const char* left, const char* right, const json& measure,
                        const std::vector<std::string>& steps) {
    return json{{"variables", json::array({{{"name", "n"}, {"signature", sort}}})},
                {"left", left},
                {"right", right},
                {"measure", measure},
                {"steps", steps}};
  };
  const json natural = lemma("nat", "(< n 0)", "#f", nullptr, {});
  const char* refused = "the 1st step of the 2nd lemma does not apply";
  for (const auto& [forgery, complaint] : std::vector<std::pair<json, const char*>>{
           {lemma("int", "(< n 0)", "#f", nullptr, {"(assume 0 n)"}), refused},
           {lemma("int", "(< n 0)", "#f", nullptr, {"(rewrite 0 n)"}), refused},
           {lemma("int", "n", "0", nullptr, {"(assume 0 (car n))"}), refused},
           {lemma("nat", "n", "0", nullptr, {"(assume 1 n)"}), refused},
           {lemma("nat", "n", "0", "n", {"(assume itself n)"}), refused},
           {lemma("int", "(< n 0)", "#f", "n", {"(assume itself (- n 1))"}), refused},
           {lemma("nat", "n", "0", nullptr, {"(cases (null? (car n)))"}), refused},
           {lemma("int", "n", "0", nullptr, {"(unfold (f.0 n))"}), refused},
           {lemma("int", "(< (f.0 n) 0)", "#t", nullptr, {}), "has a term that may go wrong"}}) {
    const json verdict{{"verdict", "equal"},
                       {"model", "cbv-data"},
                       {"format", 3},
                       {"signature", "nat -> any"},
                       {"left", "(define (f n) (if (= n 0) 0 (f (- n 1)))) f"},
                       {"right", "(lambda (n) n)"},
                       {"assumes", {"values", "exact-integers", "eq-is-eqv"}},
                       {"proof", {{"method", "total"}, {"lemmas", {natural, forgery}}}}};
    check_cases(Sandbox(), {{rechecking(verdict), 1, complaint}});
  }
}

TEST_CASE("an equation for a test hides no error") {
  const std::string left =
      "(letrec ((f (lambda (a b c) (if (pair? a) (f (cdr a) b c) b)))"
      "         (sum (lambda (n) (if (< n 1) 0 (+ n (sum (- n 1)))))))"
      "  (lambda (x y z) (if (and (= (sum x) 50005000) (eq? (< (- (+ y z) x) 0) (f (cons 1 x) #t "
      "#f))"
      "                           (< (- (+ y z) x) 0)) (begin (car 0) 0) 0)))";
  const std::string line = comparing(left, "(lambda (x y z) 0)", "(int, int, int) -> any");
  const int code = Sandbox().run("mutilde " + line + " --fuel 2e7").code;
  CHECK((code == 1 || code == 3));
}

TEST_CASE("a function that no run reaches is no term of a proof") {
  const json forged = json::parse(R"json({
    "verdict": "equal", "model": "cbv-data", "format": 3, "signature": "nat -> any",
    "left": "(define (bad) (bad)) (lambda (n) (if (< n 0) (bad) 0))", "right": "(lambda (n) 1)",
    "assumes": ["values", "exact-integers", "eq-is-eqv"],
    "proof": {"method": "total", "lemmas": [
      {"variables": [{"name": "x", "signature": "nat"}], "left": "(null? x)", "right": "#f",
       "measure": null, "steps": []},
      {"variables": [{"name": "n", "signature": "nat"}], "left": "(if (< n 0) (bad.0) 0)",
       "right": "1", "measure": null, "steps": ["(assume 0 (bad.0))"]}]}})json");
  check_cases(Sandbox(), {{rechecking(forged), 1, "step of the 2nd lemma does not apply"}});
}

TEST_CASE("a recursion that fails or goes on for ever at one input is not proved total") {
  for (const char* fault : {"(car '())", "(go l)", "(quotient 1 0)", "(go (cons 0 l))"}) {
    const std::string copy = format(
        "(let go ((l a)) (cond ((null? l) b) ((= (car l) 7919) (let again () {} (again))) "
        "(else (cons (car l) (go (cdr l))))))",
        fault);
    const int code =
        Sandbox().run("mutilde " + on_lists(copy, "(append a b)") + " --fuel 2e7").code;
    INFO(fault);
    CHECK((code == 1 || code == 3));
  }
}

}  // namespace
}  // namespace mutilde
