// What is written for other programs is given to them: Guile, Node, Graphviz, LaTeX and CMake.
#include "cps/emit.hpp"
#include "semantics/normalise/decode.hpp"
#include "tests/support/process.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

// Emitted programs are single expressions, so many can share one start of the runtime.
void check_on_runtimes(const std::vector<Term>& programs, Decoding decoding) {
  const Sandbox box;
  for (const auto& [language, runtime] :
       {std::pair{Language::Scheme, "guile --no-auto-compile -s all"},
        {Language::JavaScript, "node all"}}) {
    std::string code;
    std::string expected;
    for (const Term& program : programs) {
      for (const Model& model : kBothModels) {
        const std::uint64_t value = decode(program, model, decoding).value_or(UINT64_MAX);
        for (const CpsStyle style :
             {CpsStyle::Model, CpsStyle::Plotkin, CpsStyle::Fischer, CpsStyle::OnePass}) {
          code += emit(program, model.passing, style, language, decoding);
          expected +=
              decoding == Decoding::Numeral ? format("{}\n", value) : format("{}\n", value != 0);
        }
      }
    }
    box.write("all", code);
    const Outcome outcome = box.run(runtime);
    INFO(runtime << "\n" << outcome.err.substr(0, 1000));
    CHECK(outcome.code == 0);
    CHECK(outcome.out == expected);
  }
}

TEST_CASE("300 random programs print on Guile and Node what normalize decodes") {
  Random random(5);
  std::vector<Term> programs;
  while (programs.size() < 300) programs.push_back(random_program(random));
  check_on_runtimes(programs, Decoding::Numeral);
}

TEST_CASE("deep computations, deep text and awkward names run too") {
  CHECK(decode("5 10"_t, cbv, Decoding::Numeral) == 100'000);
  check_on_runtimes(
      {"5 10"_t, "1500"_t,
       R"((\function lambda x' x_p α _u3b1_ k. function (lambda (x' (x_p (α (_u3b1_ k)))))) succ succ succ I succ pred 2)"_t,
       "[tp] 3"_t},
      Decoding::Numeral);
  check_on_runtimes({"leq 2 3"_t, "not (abort true)"_t, "iszero 1"_t}, Decoding::Boolean);
  const Sandbox box;
  for (const char* name :
       {"early-exit", "exceptions", "backtracking", "generator", "name-or-value"}) {
    const std::string program =
        format("main --load examples/programs/{}.mu --model cbv --decode numeral", name);
    const Outcome direct = box.run("mutilde normalize " + program);
    CHECK(direct.code == 0);
    CHECK(box.run("mutilde cps " + program + " --style one-pass --emit js | node").out ==
          direct.out);
  }
  CHECK(box.run("mutilde cps S --emit js --decode numeral | node").code != 0);
  CHECK(box.run("mutilde cps K --emit scheme > k.scm; guile --no-auto-compile k.scm").out ==
        "a function\n");
}

TEST_CASE("pictures pass through dot, and replace a file only when they are whole") {
  const Sandbox box;
  const std::string hostile = shell_word(R"(\x'. I (`"]; \N &lt; }` (K α x')))");
  for (const std::string& command :
       {std::string("domain W --model cbv --hasse"), std::string("denote I --hasse"),
        "reduce " + hostile + " --graph", "check " + hostile + " --graph",
        "tree " + hostile + " --graph"}) {
    const Outcome outcome = box.run("set -o pipefail; mutilde " + command + " | dot -Tsvg");
    CHECK(outcome.code == 0);
    CHECK(outcome.err.empty());
    CHECK(has(outcome.out, "<svg"));
    if (has(command, "&lt;")) CHECK(has(outcome.out, "&quot;]; \\N &amp;lt; }"));
  }
  CHECK(has(box.run("mutilde check 'K I Omega' --calculus lambda --model cbv --graph").out,
            "beta (violated)"));
  box.write("old.png", "old");
  CHECK(box.run("m=$(command -v mutilde); PATH=/absent $m tree Y --output old.png").code == 2);
  CHECK(box.read("old.png") == "old");
  CHECK(box.run("ls").out == "data\nexamples\nold.png\n");
  CHECK(box.run("mutilde tree Y --output old.png").code == 0);
  CHECK(box.read("old.png").starts_with("\x89PNG"));
}

TEST_CASE("LaTeX compiles, whatever the names") {
  const Sandbox box;
  const std::string term = shell_word(
      R"((\x_1' α名 `}$%\end`. let y = x_1' in mu a. <y | α名 :: mu~ é. <`#~^&` | a>>) f)");
  std::string body;
  for (const std::string& command :
       {"normalize " + term, "reduce --trace " + term, "machine --trace --kind lmmt-cbv " + term,
        "type --derivation " + term, "cps " + term,
        std::string("reduce '(mu a. [a] x_) y' --calculus lambda-mu-env --trace")}) {
    const Outcome outcome = box.run("mutilde " + command + " --latex");
    REQUIRE(outcome.code == 0);
    body += outcome.out;
  }
  box.write("page.tex", "\\documentclass{article}\\begin{document}\n" + body + "\\end{document}\n");
  const Outcome typeset = box.run("pdflatex -halt-on-error -interaction=nonstopmode page.tex");
  INFO(typeset.out);
  CHECK(typeset.code == 0);
}

TEST_CASE("the installation runs the tour, and another project builds against it") {
  const Sandbox box;
  const Outcome outcome =
      box.run(format("set -e; {0} --install {1} --prefix prefix; prefix/bin/mutilde run "
                     "prefix/share/mutilde/examples/tour.mu\n"
                     "grep -q denote prefix/share/man/man1/mutilde.1\n"
                     ". prefix/share/bash-completion/completions/mutilde; COMP_WORDS=(mutilde "
                     "reduce --str) COMP_CWORD=2; _mutilde mutilde --str reduce; echo $COMPREPLY\n"
                     "{0} -S examples/embedding -B embedding -G Ninja "
                     "-DCMAKE_PREFIX_PATH=$PWD/prefix; {0} --build embedding; embedding/embedding",
                     shell_word(MUTILDE_CMAKE), shell_word(MUTILDE_BUILD)));
  INFO(outcome.err);
  CHECK(outcome.code == 0);
  CHECK(has(outcome.out, "\n--strategy\n"));
  CHECK(has(outcome.out, "S K K answers at 30 of 60 points"));
}

TEST_CASE("the library links into shared objects, and two of them load into one program") {
  const Sandbox box;
  box.write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.20)
    project(host LANGUAGES CXX)
    find_package(mutilde REQUIRED)
    foreach(name one two)
      add_library(${name} MODULE module.cpp)
      target_link_libraries(${name} PRIVATE mutilde::mutilde)
    endforeach()
    add_executable(host host.cpp)
    target_link_libraries(host PRIVATE ${CMAKE_DL_LIBS}))");
  box.write("module.cpp", R"(#include <mutilde/mutilde.hpp>
    extern "C" int answering(const char* text) try {
      return static_cast<int>(mutilde::denote(mutilde::parse(text)).answering);
    } catch (const mutilde::Error&) {
      return -1;
    })");
  box.write("host.cpp", R"(#include <dlfcn.h>
    #include <cstdio>
    int main(int count, char** paths) {
      while (--count > 0) {
        auto* call = reinterpret_cast<int (*)(const char*)>(dlsym(dlopen(paths[count], RTLD_NOW), "answering"));
        std::printf("[%d %d]", call("I"), call("("));
      }
    })");
  const Outcome outcome =
      box.run(format("set -e; {0} --install {1} --prefix prefix; {0} -S . -B out -G Ninja "
                     "-DCMAKE_PREFIX_PATH=$PWD/prefix; "
                     "{0} --build out; out/host out/libone.so out/libtwo.so",
                     shell_word(MUTILDE_CMAKE), shell_word(MUTILDE_BUILD)));
  INFO(outcome.out << outcome.err);
  CHECK(has(outcome.out, "[30 -1][30 -1]"));
}

}  // namespace
}  // namespace mutilde
