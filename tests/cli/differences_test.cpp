// Differences as programs and as contexts, and the judging of other people's CPS.
#include "checks/runnable/runnable.hpp"
#include "semantics/equality/separation.hpp"
#include "syntax/parser.hpp"
#include "tests/cli/program.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde {
namespace {

constexpr std::size_t kPairs = 500;

// Runs each program by itself, but all in one process of each runtime.
class Programs {
 public:
  template <class Emit>
  void add(const std::string& about, Emit emit) {
    about_.push_back(about);
    scheme_ += "(" + emit(Language::Scheme) + ")\n";
    javascript_ += "(() => {\n" + emit(Language::JavaScript) + "})();\n";
  }
  [[nodiscard]] std::size_t size() const { return about_.size(); }

  void require_different_outcomes() const {
    const Sandbox box;
    box.write("run.scm",
              "(do ((forms (read) (read))) ((eof-object? forms)) (let ((module "
              "(make-fresh-user-module))) "
              "(for-each (lambda (form) (eval form module)) forms)))");
    box.write("all.txt", scheme_);
    box.write("all.js", javascript_);
    const Outcome guile = box.run("guile --no-auto-compile run.scm < all.txt");
    const Outcome node = box.run("node all.js");
    INFO(guile.err.substr(guile.err.size() - std::min<std::size_t>(guile.err.size(), 500))
         << node.err);
    const std::vector<std::string> lines = split(guile.out, '\n');
    const std::vector<std::string> others = split(node.out, '\n');
    REQUIRE(lines.size() == 2 * size() + 1);
    REQUIRE(others.size() == lines.size());
    for (std::size_t at = 0; at < size(); ++at) {
      INFO(about_[at]);
      REQUIRE(lines[2 * at].starts_with("left: "));
      CHECK(lines[2 * at].substr(6) != lines[2 * at + 1].substr(7));
      CHECK(lines[2 * at] + lines[2 * at + 1] == others[2 * at] + others[2 * at + 1]);
    }
  }

 private:
  std::vector<std::string> about_;
  std::string scheme_;
  std::string javascript_;
};

// With another term in the place of one part, so that the two are alike for a while.
Term grafted(const Term& term, const Term& graft, Random& random) {
  Path path;
  for (const Node* part = term.get();
       part->first && (part->sort() != Sort::Term || random.percent(85));
       part = part->child(path.back()).get())
    path.push_back(part->second && part->second->sort() == Sort::Term && random.percent(60) ? 1
                                                                                            : 0);
  return replace_at(term, path, graft);
}

TEST_CASE("distinct terms print different outcomes on Guile and on Node") {
  Random random(31);
  const std::vector<Term> grafts{"Omega"_t, "x"_t, "f y"_t, "I"_t, "throw b 2"_t, "callcc"_t};
  for (const Model& model : kBothModels) {
    std::vector<Term> terms = random_terms(everything(), 1500, 25);
    for (const Term& term : recursive_terms(model, 500)) terms.push_back(term);
    Programs programs;
    while (programs.size() < kPairs) {
      const Term& term = random.pick(terms);
      const Both<Term> pair{term, grafted(term, random.pick(grafts), random)};
      const Comparison comparison =
          compare(pair[0], pair[1], model, Relation::Equal, Shrinking::Off, 20'000);
      if (!comparison.witness) continue;
      programs.add(model.name + ": " + print(pair[0]) + "  and  " + print(pair[1]),
                   [&](Language language) {
                     return runnable(pair, model, comparison, language, prelude());
                   });
    }
    programs.require_different_outcomes();
  }
}

TEST_CASE("distinct programs with data print different outcomes on Guile and on Node") {
  Random random(32);
  const scheme::Signature signature =
      scheme::read_signature(Source("", "(int, int, list int) -> any"));
  Programs programs;
  std::size_t with_context = 0;
  while (programs.size() < kPairs) {
    const std::string text = without_marks(
        random_scheme(random, programs.size() % 4 == 0 ? Effects::Some : Effects::None)
            .definitions);
    const std::string mutant = mutant_of(text, random);
    const symbolic::Claim claim{
        {scheme::linked(text + " main"), scheme::linked(mutant + " main")}, false, &signature};
    const auto found = judge(claim, nullptr, 100'000).counterexample;
    if (!found) continue;
    programs.add(text + "\nand\n" + mutant,
                 [&](Language language) { return runnable(claim, *found, language); });
    if (programs.size() <= 40 && separate(claim, *found, nullptr)) ++with_context;
  }
  programs.require_different_outcomes();
  CHECK(with_context >= 38);
}

TEST_CASE("pure terms that differ by name always get a context, and others mostly") {
  Random random(33);
  const std::vector<Term> grafts{"Omega"_t, "K"_t, "I"_t, "S"_t, "3"_t, "Y"_t, "false"_t};
  for (const auto& [model, of, wanted] :
       {std::tuple(&cbn, "lambda", kPairs), std::tuple(&cbn, "lambda-mu", kPairs * 9 / 10),
        std::tuple(&cbv, "lambda-mu", kPairs * 9 / 10)}) {
    const std::vector<Term> terms = random_terms(calculus(of), 2000, 30);
    std::size_t found = 0;
    for (std::size_t distinct = 0; distinct < kPairs;) {
      const Term& term = random.pick(terms);
      const Both<Term> pair{term, grafted(term, random.pick(grafts), random)};
      if (!compare(pair[0], pair[1], *model, Relation::Equal, Shrinking::Off, 20'000).witness)
        continue;
      ++distinct;
      INFO(model->name << ": " << print(pair[0]) << "  and  " << print(pair[1]));
      const std::optional<Separation> separation = separate(pair, *model, Relation::Equal);
      if (wanted == kPairs) REQUIRE((separation && !separation->context->has(HasControl)));
      if (!separation) continue;
      ++found;
      REQUIRE(separation->outcomes[0] != separation->outcomes[1]);
      for (const std::size_t side : {0U, 1U})
        REQUIRE(compare(app(separation->context, pair[side]), read_term(separation->outcomes[side]),
                        *model)
                    .verdict == Verdict::Holds);
    }
    CHECK(found >= wanted);
  }
}

TEST_CASE("the commands give a difference as a program or a context") {
  const Sandbox box;
  const std::string guile = " --emit scheme > t.scm; guile --no-auto-compile t.scm";
  check_cases(
      box,
      {{"mutilde equal 'f a x' 'f a Omega'" + guile, 0, "left: calls x\nright: is still running"},
       {"mutilde equal 20000 20001 --emit js | node", 0,
        "left: calls argument 2 of the caller\nright: calls argument 1"},
       {"mutilde equal \"" + repeated("\\x. ", 3000) + "y\" z" + guile, 0,
        "left: calls y\nright: calls z"},
       {R"(mutilde equal "α x'" 'α x_p' --emit js | node)", 0, "left: calls x'\nright: calls x_p"},
       {R"(mutilde law '(\x. ?M[x]) ?N = ?M[?N]' --model cbv)" + guile, 0,
        "left: calls n\nright: calls m"},
       {"mutilde check '<mu a. <y | b> | mu~ x. <z | c>>' --calculus lmmt --emit js | node", 0,
        "left: calls z\nright: calls y"},
       {"mutilde check --calculus lambda --model cbv-data --size 8 --eta --emit js | node", 0,
        "right: "},
       {"mutilde equal I K --emit js --model cbn-stop", 2, "does not work in cbn-stop"},
       {"mutilde equal I I --emit js", 0, "equal in cbn"},
       {R"(mutilde equal '(lambda (f) (display "*/\n") (f "\n"))' '(lambda (step) (step 1))' --scheme --emit js | node)",
        0, R"(left: prints "*/\n" and )"},
       {"mutilde equal '(lambda (f) (f 1) (f 2))' '(lambda (f) (f 1) (f 3))' --scheme" + guile, 0,
        "left: calls (f 2)\nright: calls (f 3)"},
       {"mutilde equal '(let f ((n 0)) (f (+ n 1)))' y --scheme" + guile, 0,
        "left: is still running at the limit\nright: gives"},
       {"mutilde equal '(lambda (x) (* x 1))' '(lambda (x) x)' --scheme" + guile, 0,
        "left: goes wrong\nright: gives"},
       {"mutilde equal 1000 1001 --context", 1, "the left is true and the right is false"},
       {"mutilde below 'x y' 'x Omega' --context", 1,
        "the left is true and the right is Omega, each under λx y"},
       {"mutilde equal 'throw a I' 'throw b I' --context", 1,
        "no context without state was found"}});
  CHECK(result(box, "equal I K --emit js", 1).at("program").is_string());
  CHECK(result(box, "equal I I --emit js").at("program").is_null());
  CHECK(result(box,
               "equal '(lambda (n) (* n n))' '(lambda (n) n)' --scheme --signature 'int -> any' "
               "--context",
               1)
            .at("witness")
            .at("context")
            .is_string());
}

TEST_CASE("someone else's translation into CPS is judged") {
  const Sandbox box;
  box.write(
      "p.scm",
      "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))\n(define (twice f x) (f (f x)))");
  const auto against = [](const std::string& text) {
    return format("printf %s {} > q.scm; mutilde cps -f p.scm --verify --against q.scm",
                  shell_word(text));
  };
  const std::string fact =
      "(define (fact n k) (if (= n 0) (k 1) (fact (- n 1) (lambda (v) (k (* n v))))))";
  const std::string twice = "(define (twice f x k) (f x (lambda (y) (f y k))))";
  check_cases(
      box,
      {{against(fact + twice), 0, "fact is fact in CPS, with the continuation last"},
       {against(fact + "(define (twice f x k) (f x (lambda (y) (f y (lambda (z) (k z))))))"), 0,
        "twice is twice in CPS"},
       {against("(define (fact/k k n) (if (= n 0) (k 1) (fact/k (lambda (v) (k (* n v))) (- n 1))))"
                "(define (twice/k k f x) (f (lambda (y) (f k y)) x))"),
        0, "with the continuation first"},
       {against("(define (fact& n k) (=& n 0 (lambda (b) (if b (k 1) (-& n 1 (lambda (m) (fact& m "
                "(lambda (v) (*& n v k)))))))))" +
                twice),
        0, "fact& is fact"},
       {against("(define (fact n k) (if (= n 0) (k 1) (fact (- n 1) (lambda (v) (* n (k v))))))" +
                twice),
        1, "refuted: fact"},
       {against("(define (fact n k) (if (= n 0) (k 1) (fact (- n 1) (lambda (v) (k (+ n v))))))" +
                twice),
        1, "on 1, the left gives 1 and the right gives 2"},
       {against(fact + "(define (twice f x k) (f x (lambda (y) (f x k))))"), 1, "refuted: twice"},
       {against(fact), 3, "twice has no counterpart"},
       {against(fact + "(define (twice f x k) (helper f x k))"), 3,
        "uses helper, which is not defined"},
       {"mutilde cps -f p.scm --verify --against p.scm", 1, "no definition takes a continuation"},
       {"for s in one-pass plotkin fischer; do mutilde cps -f p.scm --style $s > q.scm; mutilde "
        "cps -f p.scm --against q.scm || exit; done",
        0, "verified"},
       {against("(define (lifted f) (lambda all (let ((r (reverse all))) ((car r) (apply f "
                "(reverse (cdr r)))))))"
                "(define times (lifted *)) (define (fact n k) (if (= n 0) (k 1) (fact (- n 1) "
                "(lambda (v) (times n v k)))))" +
                twice),
        0, "fact is fact"},
       {"echo '(define (o f g) (lambda (x) (f (g x))))' > o.scm; echo '(define (o f g k) (k "
        "(lambda (x k) (f x (lambda (y) (g y k))))))' > q.scm; mutilde cps -f o.scm --against "
        "q.scm",
        1, "refuted: o"},
       {against("(define (fact n k)"), 2, "q.scm:1:1"},
       {"mutilde cps I --against p.scm", 2, "for Scheme programs"}});
}

}  // namespace
}  // namespace mutilde
