// The library and the dialects on every route, against what the Schemes that have them print.
#include <filesystem>

#include "cli/files.hpp"
#include "scheme/syntax/program.hpp"
#include "tests/cli/program.hpp"
#include "tests/support/uses.hpp"

namespace mutilde::scheme {
namespace {

const std::array kLibraryPrograms{"r7rs.scm", "srfi-1.scm", "mit.scm",
                                  "sicp.rkt", "eopl.rkt",   "racket.rkt"};

std::string library_file(const std::string& name) {
  return MUTILDE_ROOT "/tests/data/library/" + name;
}

TEST_CASE("each dialect prints on every route what its own Scheme prints") {
  const Sandbox box;
  for (const char* name : kLibraryPrograms) {
    const std::string file = shell_word(library_file(name));
    const std::string wanted =
        cli::read_file(std::filesystem::path(library_file(name)).replace_extension("out"));
    for (const char* route :
         {"mutilde run {}", "mutilde normalize -f {} --via equations",
          "mutilde cps -f {} --emit js | node",
          "mutilde cps -f {} --emit js --style fischer | node",
          "mutilde cps -f {} --emit scheme > t.scm; guile --no-auto-compile --r7rs t.scm",
          "mutilde cps -f {} --emit scheme --style fischer >t; guile --no-auto-compile --r7rs t",
          "mutilde cps -f {} > t.scm; mutilde run t.scm"}) {
      const mutilde::Outcome outcome = box.run("export LC_ALL=C.UTF-8; " + format(route, file));
      INFO(format(route, name) << "\n" << outcome.err.substr(0, 1000));
      CHECK(outcome.out == wanted);
    }
    CHECK(result(box, "cps --verify -f " + file)["procedures"]["neither"] == 0);
  }
}

TEST_CASE("each definition of the library can be read, and needs no name that is not there") {
  for (const Primitive& row : primitives()) {
    INFO(row.name);
    if (!row.is(Action::Defined)) continue;
    const Term own =
        make(Kind::Primitive, {}, {}, {}, static_cast<std::uint32_t>(&row - primitives().data()));
    const Abstraction parts = abstraction_of(definition_of(own));
    CHECK(parts.parameters.size() == row.least + (row.most == row.least ? 0 : 1));
    CHECK_FALSE(definition_of(own)->has(HasFree));
  }
}

TEST_CASE("each name of the library has a use in these tests") {
  std::string uses = joined(uses_of_everything(), " ") + joined(uses_beyond_the_kernel(), " ") +
                     cli::read_file(library_file("module.rkt"));
  for (const char* name : kLibraryPrograms) uses += cli::read_file(library_file(name));
  std::ranges::replace_if(
      uses, [](char letter) { return has("()[]\n", std::string(1, letter)); }, ' ');
  std::vector<std::string> names = shorthand_names();
  for (const Primitive& row : primitives()) {
    if (row.name.starts_with("%racket-") && row.name != "%racket-show" &&
        row.name != "%racket-text")
      names.push_back(row.name.substr(8));
    if (!row.is_hidden() && row.library != "file" && !row.is(Action::Host))
      names.push_back(row.name);
  }
  std::erase_if(names, [&](const std::string& name) { return has(uses, " " + name + " "); });
  // No one Scheme has these with the others, or they do not print on the standard output.
  CHECK(std::set(names.begin(), names.end()) ==
        std::set<std::string>{
            "1-", "eopl:error", "eprintf", "hash-table-count", "letcc", "list-sort",
            "make-hash-table", "real-time", "sllgen:list-define-datatypes", "sllgen:make-rep-loop",
            "sllgen:make-stream-parser", "sllgen:show-define-datatypes", "stream-nil"});
}

TEST_CASE("a program reads its input, writes to the error port, and exits") {
  const Sandbox box;
  box.write(
      "sum.scm",
      R"((display "n? ") (let* ((a (read)) (b (read))) (read-line) (write (list (+ a b) (read-line) (read-char))))
(display "done" (current-error-port)) (exit (if (eof-object? (read)) 0 7)) (display "never"))");
  box.write("sum.js", box.run("mutilde cps -f sum.scm --emit js").out);
  for (const char* runner :
       {"mutilde run sum.scm", "mutilde normalize -f sum.scm --via equations", "node sum.js"})
    check_cases(box, {{format("printf '1 1/2\\nλ a\\n' | {} 2> e", runner), 0,
                       "n? (3/2 \"λ a\" #<eof>)", "never"},
                      {"cat e", 0, "done"},
                      {format("printf '1 2\\n\\nab' | {}", runner), 1, "exits with 7", "never"}});
}

TEST_CASE("files are found beside the one that names them, and faults there have their place") {
  const Sandbox box;
  REQUIRE(box.run("mkdir -p a/b a/my").code == 0);
  box.write(
      "a/main.ss",
      R"((load "b/one") (import (my stack)) (display (list (one) (push 1) (body))) (define (body) 0))"
      "\n");
  box.write("a/b/one.scm", R"((include "two.scm") (define (one) (two)) (define (body) 9))");
  box.write("a/b/two.scm", "(define (two) 2)");
  box.write("a/my/stack.sld",
            "(define-library (my stack) (export push) (import (scheme base)) (begin (define (one) "
            "1) (define (push x) (list x (one)))))");
  box.write("r6.sls",
            "#!r6rs (library (l) (export (rename (f g))) (import (rnrs)) (define (f) 'ok))");
  box.write("bsl.rkt",
            ";; DrRacket\n#reader(lib \"htdp-beginner-reader.ss\" \"lang\")((modname "
            "b))\n(define-struct p (x)) (check-expect 1 2) (p-x (make-p 3))");
  box.write("loop.scm", "(load \"loop.scm\")");
  box.write("bad.scm", "(load \"a/b/three.scm\")");
  box.write("a/b/three.scm", "\n (if)");
  box.write("x.rkt", "#lang racket\n(require \"y.rkt\")");
  box.write("y.rkt", "#lang racket\n(require \"x.rkt\")");
  check_cases(box,
              {{"mutilde run a/main.ss", 0, "(2 (1 1) 9)"},
               {"mutilde normalize '(g)' --load r6.sls", 0, "ok"},
               {"mutilde run bsl.rkt", 0, "a check has failed"},
               {"mutilde run bsl.rkt 2> e", 0, "3\n"},
               {"mutilde run loop.scm", 2, "loads itself"},
               {"mutilde run x.rkt", 2, "requires itself"},
               {"mutilde run bad.scm", 2, "a/b/three.scm:2:2: error: expected (if"},
               {"mutilde normalize '(load \"none.scm\")' --scheme", 2, "1:7: error: cannot read"},
               {"mutilde normalize '(require racket/gui/base plot)' --scheme", 2, "lacks Racket's"},
               {"mutilde normalize '(range 3)' --scheme", 0,
                "warning: 'range' is not defined; it is Racket's"}});
}

TEST_CASE("a program's own definitions win, and do not change the library") {
  check_cases(
      Sandbox(),
      {{"mutilde normalize '(define (fold x) 0) (define (first) (reduce + 0 (list 1 2))) (first)' "
        "--scheme",
        0, "3"},
       {"mutilde normalize '(define (f) (cases 1)) (define (cases x) x) (f)' --scheme", 0, "1"},
       {"mutilde normalize '(define (cons a b) 0) (let ((delay 1)) (stream-car (cons-stream 5 "
        "6)))' --scheme",
        0, "5"},
       {"mutilde normalize '(define old last) (define (last l) (old l)) (last (list 1 2))' "
        "--scheme",
        0, "2"}});
}

TEST_CASE("a stored verdict keeps its reading of the names that courses use") {
  const Sandbox box;
  nlohmann::json verdict = result(
      box, comparing("(lambda (l) (filter odd? l))", "(lambda (l) (let ((m l)) (filter odd? m)))"));
  CHECK(verdict["notation"] == "courses");
  box.write("new.json", verdict.dump());
  verdict = result(box, comparing("(lambda () unbound)", "(lambda () '())"), 1);
  std::string text = verdict.dump();
  for (std::size_t at = 0; (at = text.find("unbound")) != std::string::npos;)
    text.replace(at, 7, "nil");
  box.write("old.json", text);
  check_cases(box, {{"mutilde verify new.json", 0, "made again"},
                    {"mutilde verify old.json", 0, "same outcomes"}});
}

TEST_CASE(
    "equality never treats inexact arithmetic as exact, nor overlooks a handler or a winder") {
  const auto judged = [](const char* left, const char* right, const char* signature, int code,
                         const char* shows) {
    return Case{"mutilde " + comparing(left, right, signature) + " --fuel 2e7", code, shows};
  };
  check_cases(
      Sandbox(),
      {judged("(lambda (a b c) (+ a (+ b c)))", "(lambda (a b c) (+ (+ a b) c))",
              "(number, number, number) -> any", 1, "distinct"),
       judged("(lambda (x) (- x x))", "(lambda (x) 0)", "number -> any", 1, "0.0"),
       judged("(lambda (x) (= x x))", "(lambda (x) #t)", "number -> any", 1, "+nan.0"),
       judged("(lambda (x) (* 10 (* x 0.1)))", "(lambda (x) (* x 1.0))", "int -> any", 1,
              "distinct"),
       judged("(lambda (x) (let ((y (* x 1.5))) y))", "(lambda (x) (* x 1.5))", "number -> any", 0,
              "equal"),
       judged("(lambda (x) (* x 2))", "(lambda (x) (+ x x))", "number -> any", 3, "unknown"),
       judged("(lambda (x) (eof-object? x))", "(lambda (x) #f)", "any", 3, "unknown"),
       judged("(lambda (x) (error-object? x))", "(lambda (x) #f)", "any", 3, "unknown"),
       judged("(lambda (f) (guard (e (#t 0)) (f)))", "(lambda (f) (f))", "(() -> any) -> any", 3,
              "a handler"),
       judged("(lambda (x) (guard (e (#t 0)) (car x)))", "(lambda (x) (guard (e (#t 1)) (car x)))",
              "any", 1, "gives 0 and the right gives 1"),
       judged("(lambda (f a) (dynamic-wind a f a))", "(lambda (f a) (a) (let ((r (f))) (a) r))",
              "(() -> any, () -> any) -> any", 1, "distinct")});
  const nlohmann::json verdict = result(
      Sandbox(), comparing("(lambda (x) (let ((y x)) y))", "(lambda (x) x)", "number -> any"));
  CHECK(verdict["assumes"] == nlohmann::json{"values", "eq-is-eqv"});
}

}  // namespace
}  // namespace mutilde::scheme
