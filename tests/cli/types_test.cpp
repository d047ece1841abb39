// Denotations as people read them.
#include "syntax/parser.hpp"
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

TEST_CASE("types go in and come out") {
  const Sandbox box;
  box.write("f.scm", "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))");
  check_cases(
      box, {{"mutilde denote K --rank 2 --types --ascii", 0, "o -> o\n"},
            {"mutilde denote I --has '((o -> o) -> o -> o) -> (o -> o) -> o -> o'", 0, "holds"},
            {"mutilde denote K --has 'w -> o -> o' --explain", 1, "it comes to x"},
            {"mutilde denote K --has 'o -> '", 2, "1:6"},
            {"mutilde denote K --has 'o -> p'", 2, "an atom of chain:2"},
            {"mutilde denote K --has 'A where A = A -> o'", 2, "A"},
            {"mutilde denote 'f x' --set f=I --set x=o --at '[]'", 0, ": 1"},
            {"mutilde denote callcc --model cbv", 0, "this rank cuts off"},
            {"mutilde denote I --responses powerset:2", 0, "so this is rank 2"},
            {"mutilde denote I --responses 'downsets:a<b,b<c,c<a'", 2, "has a cycle"},
            {"mutilde denote I --approximants 3", 2, "no recursion"},
            {"mutilde type S --intersection", 0, "(α → β → γ) → (δ → β) → α ∩ δ → γ"},
            {"mutilde type Y --intersection --depth 2", 0, "(α → β) ∩ (ω → α) → β"},
            {"mutilde denote fact --load f.scm --has '(3 -> 6) & (20 -> 2432902008176640000)'", 0,
             "holds"},
            {"mutilde denote fact --load f.scm --has '3 -> 7'", 1, "fails"},
            {"mutilde denote fact --load f.scm --constants 0..2 --approximants 3 --ascii", 0,
             "(0 -> 1) & (1 -> 1)\n"},
            {"mutilde denote fact --load f.scm --constants 3..1", 2, "ranges"}});
  CHECK(result(box, "denote K --has 'o -> o' --explain").contains("derivation"));
  CHECK(result(box, "denote 'Y K' --approximants 2").at("approximants").size() == 2);
}

TEST_CASE("each term of the prelude has a type of at most five lines") {
  const Sandbox box;
  for (const std::string& name : prelude().names()) {
    for (const char* model : {"cbn", "cbv"}) {
      for (const char* command :
           {"denote {} --types --model {}", "type {} --intersection --model {}"}) {
        const Outcome outcome = box.run("mutilde " + format(command, name, model));
        INFO(name << " " << model << "\n" << outcome.out << outcome.err);
        CHECK(outcome.code == 0);
        if (free_names({prelude().at(Name(name))}).covariables.empty())
          CHECK(std::ranges::count(outcome.out, '\n') <= (has(outcome.out, "--") ? 7 : 5));
      }
    }
  }
}

TEST_CASE("types and their pictures are typeset and drawn") {
  const Sandbox box;
  check_cases(
      box,
      {{R"((echo '\documentclass{article}\begin{document}'; mutilde denote S --latex; mutilde type callcc --intersection --latex; )"
        R"(mutilde denote S --has '(o -> o) -> w -> o -> o' --explain --latex; mutilde denote 'Y (\r x. x r)' --approximants 3 --latex; )"
        R"(mutilde tree J --latex; mutilde equal 'f a_b' 'f Omega' --latex; mutilde equal Y Theta --explain --latex; )"
        R"(mutilde law 'let x = ?M in ?N = ?N' --model cbv --latex; echo '\end{document}') > t.tex; pdflatex -halt-on-error t.tex)",
        0, "Output written"},
       {R"(mutilde denote 'Y (\r x. x r)' --approximants 3 --rank 2 --output c.svg; cat c.svg)", 0,
        "<svg"},
       {"mutilde domain K --rank 1 --embedding --output e.svg; cat e.svg", 0, "<svg"}});
}

}  // namespace
}  // namespace mutilde
