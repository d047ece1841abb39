// Text as books, papers and other tools write it gets the right result, or the cause and the cure.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

std::string normalize(const std::string& term, const std::string& options = "") {
  return format("mutilde normalize {} {}", shell_word(term), options);
}
Case warns(const std::string& line, const std::string& cure) { return {line, 0, cure, "error"}; }
Case reads_as(const std::string& text, const std::string& term, const std::string& options = "") {
  return {
      format("diff <(mutilde reduce {} {} --steps 0 --json) <(mutilde reduce {} --steps 0 --json)",
             shell_word(text), options, shell_word(term)),
      0, ""};
}

TEST_CASE("letters that are run together draw a warning, and --letters reads them") {
  const Sandbox box;
  const std::vector<std::array<std::string, 2>> texts{{"(λx.xx)(λx.xx)", "Omega"},
                                                      {"SKK", "S K K"},
                                                      {"(λxy.yx) a b", R"((\x y. y x) a b)"},
                                                      {"(λxλy.x) a b", "K a b"},
                                                      {"λfx.f(fx)", "2"},
                                                      {"λxyz.xz(yz)", "S"},
                                                      {"Kxy", "K x y"},
                                                      {"λx.xy", R"(\x. x y)"},
                                                      {"λx₁x₂′.x₂′x₁", R"(\x1 x2'. x2' x1)"},
                                                      {"KIΩ", "K I Omega"}};
  for (const auto& [text, term] : texts)
    check_cases(box, {warns(normalize(text), "--letters"), reads_as(text, term, "--letters")});
  box.write("book.mu", "twice = λfx.f(fx);");
  check_cases(
      box, {reads_as("succ (twice fx)", "succ (2 f x)", "--letters --load book.mu"),
            reads_as("λeq.eq", R"(\e q. e q)", "--letters"),
            reads_as("let id = λx.x in id`id2`", "let id = I in id id2", "--letters"),
            reads_as("μα[α]xλy.y", R"(mu a. [a] x \y. y)", "--letters"),
            {script("set letters on; assert SKK == λx.x; set letters off; assert \\ab. ab == I;"),
             0, "holds"},
            {script("assert SKK == I;", "--letters"), 0, "holds"},
            {"mutilde law '(λx.fx)?V = f?V' --letters", 0, "valid"},
            warns(normalize(R"(\acc. acc)", "--letters"), "one of them twice")});
}

TEST_CASE("ordinary names draw no warning") {
  std::vector<Case> cases;
  for (const char* text :
       {R"(\xs. cons x xs)", "let cons = x in cons c", R"(\acc. f a acc)", R"(\x. cons x xs)",
        R"(\rest. e)", R"(\env. lookup e env)", R"(\a b. add a b)", R"(Sub Int)", R"(\x. next)",
        "let x = f x in x", R"(\then else. then else)", R"(f shift)", R"(\lambda x. lambda x)",
        "x -- model cbv", "x --list of things"})
    cases.push_back({normalize(text), 0, ""});
  check_cases(Sandbox(), cases);
}

TEST_CASE("a definition that looks recursive says that it is not") {
  check_cases(Sandbox(), {warns(script(R"(fact = \n. iszero n 1 (times n (fact (pred n)));)"),
                                "1:33: warning: a definition is not recursive, so this 'fact' is a "
                                "free variable; write `rec fact"),
                          warns(script("even = \\n. odd n;\nodd = \\n. even n;"),
                                "1:12: warning: 'odd' is defined only later"),
                          warns(script(R"(length = \l. isnil l 0 (succ (length (tail l)));)"),
                                "is the prelude's; write `rec length"),
                          warns(script("normalize twice;\ntwice = 2;"), "defined only later"),
                          warns(normalize(R"(let go = \n. go n in go)"), "a let is not recursive"),
                          warns(typed("go = I\ngo = \\n. go n"), "is the earlier one")});
}

TEST_CASE("rec is right in every model") {
  const Sandbox box;
  box.write("rec.mu", R"(
    rec fact = \n. iszero n (\u. 1) (\u. times n (fact (pred n))) I;
    rec even = \n. iszero n (\u. true) (\u. let m = pred n; k = m in odd k) I,
        odd = \n. iszero n (\u. false) (\u. even (pred n)) I;
    rec stream = f stream;
    rec = I;
    assert fact 4 == 24;
    assert even 6 == true;
    assert odd 6 == false;
    assert fact == \n. iszero n (\u. 1) (\u. times n (fact (pred n))) I;
    assert stream == f stream;)");
  check_cases(box, {{"mutilde run rec.mu --model cbn", 0, "holds"},
                    {"mutilde run rec.mu --model cbv", 0, "holds"},
                    {"mutilde run rec.mu --model cbn-stop", 0, "holds"},
                    {"mutilde equal stream 'Y f' --load rec.mu", 0, "equal"},
                    {script("rec f = g, f = h;"), 2, "1:12: error: 'f' is defined twice"},
                    {script("rec f = [a] f;"), 2, "is a term"}});
}

TEST_CASE("LaTeX, and the letters for Omega and Theta") {
  check_cases(
      Sandbox(),
      {reads_as(R"((\lambda x. x) y)", "I y"),
       reads_as("Ω", "Omega"),
       reads_as("Θ", "Theta"),
       reads_as(R"($\lambda x.\,\mu\alpha.\;[\alpha]\ x~\Omega$)", R"(\x. mu a. [a] x Omega)"),
       reads_as(R"(\lambda x_{1}\lambda{y}. \left(\mathit{succ}\,x_{1}\right))",
                R"(\x_1 y. succ x_1)"),
       reads_as(R"(\langle x \mid y\cdot\tilde{\mu} z.\langle z \mid a\rangle\rangle)",
                "<x | y :: mu~ z. <z | a>>"),
       reads_as(R"(\lambda xy.yx)", R"(\x y. y x)", "--letters"),
       reads_as(R"(\Omega)", "Omega"),
       {normalize(R"(\lambda. lambda)"), 0, "λlambda. lambda"},
       {normalize(R"(\Ω. Ω)"), 0, "= I"},
       {R"sh(mutilde equal callcc "$(mutilde translate callcc --by phi --latex)")sh", 0, "equal"},
       {script("a = \\lambda x.\\; x;\nb = \\ alpha. \\beta. alpha;\nassert a b == K;"), 0,
        "holds"}});
}

TEST_CASE("the keywords of other languages say what to write") {
  check_cases(Sandbox(),
              {warns(normalize("((lambda (x) x) y)"), R"(a function is written \x. x)"),
               warns(normalize("if true then a else b"), "`if b M N`"),
               warns(normalize(R"(shift (\k. k x))"), "no delimited control"),
               warns(normalize("reset (f x)"), "no delimited control"),
               warns(normalize("(define (id x) x)"), "a definition is written"),
               warns("mutilde law 'lambda (x) ?M = ?M' | cat", "a function is written")});
}

TEST_CASE("an option after -- counts in the REPL, and draws a warning elsewhere") {
  check_cases(
      Sandbox(),
      {{typed(R"(equal \x. y z x, y z --model cbv)"), 0, "distinct in cbv"},
       {typed("plus 1 2; --decode=numeral --json"), 0, R"("result":3)"},
       {typed("denote x --at '[]' --set 'x=top'"), 0, ": 1"},
       {typed("equal I, I --model cbx"), 0, "error: unknown model 'cbx'", "equal in"},
       {typed("equal I, I --modle cbv"), 0, "did you mean 'model'", "equal in"},
       {typed("equal I, I -- model cbv"), 0, "equal in cbn"},
       warns(script("equal I, I; --model cbv\n"),
             "1:13: warning: this is a comment; as an option it is written `with model cbv`"),
       {script("equal I, I --model cbv;\nequal K, K;"), 2, "`with model cbv`"},
       warns(normalize("x --model cbv"), "outside the quotes")});
}

TEST_CASE("the files of other tools") {
  const Sandbox box;
  const auto file = [](const std::string& name, const std::string& text,
                       const std::string& command) {
    return format("printf {} > {}; mutilde {} {}", shell_word(text), name, command, name);
  };
  const std::string one = "normalize --json -f";
  check_cases(
      box, {{file("a.lam", R"((\\x. x)\n  a\n)", one), 0, R"({"result":"a")", R"(\\x)"},
            {file("a.lam", R"(f\n\ta\n\tb\ng\n c\n)", one), 0,
             "\"f a b\",\"size\":5}\n{\"result\":\"g c\""},
            {file("a.lam", R"(  f\n  g\n)", one), 0, "\"f\",\"size\":1}\n{\"result\":\"g\""},
            warns(file("a.lam", "(λ 1 1) (λ 1 1)", one), "de Bruijn indices are written in braces"),
            warns(file("a.lam", R"(\\ 0 0)", one), "de Bruijn"),
            {file("a.lam", "λ λ 2", one), 2, "de Bruijn"},
            {file("a.lam", "{λ λ 2}", "equal K -f"), 0, "equal"},
            {file("a.blc", "0010", "normalize -f"), 0, "λx. x"},
            {file("a.BLC", R"(0000 110\r\n)", "equal K -f"), 0, "equal"},
            {file("a.blc8", " ", "equal I -f"), 0, "equal"},
            {file("a.blc", "00110", one), 2, "the index 2 has no binder"},
            {file("a.blc", "00101", one), 2, "the term has ended"},
            {file("a.blc", "0100", one), 2, "end inside a term"},
            {file("a.blc8", " hello", one), 2, "5 bytes after its term"},
            warns(normalize("0010"), ".blc"),
            {"mutilde translate S --blc --json", 0, R"({"result":"00000001011110100111010"})"},
            {"mutilde translate Theta --blc --output t.blc8 && mutilde equal Theta -f t.blc8", 0,
             "they are the same"},
            {"mutilde translate callcc --blc", 2, "control"},
            {"mutilde translate x --blc", 2, "'x' is free"},
            {file("fac.lam", R"(let\n  two = \\f\\x f (f x)\nin two two)",
                  "normalize 'succ fac' --load"),
             0, "= 5"},
            {script(R"(import "t.blc8"; assert t == Y;)"), 0, "holds"},
            {file("two.lam", R"(x\ny\n)", "normalize two --load"), 2, "has 2 terms"},
            {file("old.lam", "seven = 7;", "normalize seven --load"), 0, "= 7"},
            {"mutilde run fac.lam", 2, "normalize -f fac.lam"}});
}

TEST_CASE("an error in another language's notation says what to write") {
  std::vector<Case> cases;
  for (const char* text : {"fun x -> x", "x => x", "^x.x", "lambda x. x", "lambda x: x", "(x) => x",
                           "x ↦ x", "fn x y => x"})
    cases.push_back({normalize(text), 2, R"(a function is written \x. x)"});
  check_cases(Sandbox(), cases);
  check_cases(
      Sandbox(),
      {{normalize("λ λ 2 1"), 2, "{λ λ 2 1}"},
       {normalize("λ.λ.2"), 2, "{λ λ 2 1}"},
       {normalize(R"(\x:A. x)"), 2, "untyped"},
       {script(R"(id := \x. x;)"), 2, "a definition is written `id = "},
       {script("id x = x;"), 2, "a definition is written `id = "},
       {script("let id = \\x. x;\nnormalize id;"), 2, "1:1: error: this let has no 'in'"},
       {normalize(R"(let rec f = \x. f x in f)"), 2, "`rec f = "},
       {script("is-zero = iszero;"), 2, "`is-zero`"},
       {normalize("zero? 0"), 2, "`zero?`"},
       {normalize("call/cc f"), 2, "`call/cc`"},
       {normalize("2 + 3"), 2, "`plus 2 3`"},
       {normalize("2 * 3"), 2, "`times 2 3`"},
       {script("a = I\nb = K;"), 2, "1:6: error: expected ';' to end the statement, before 'b'"},
       {script("a = I\nequal a, K;"), 2, "1:6: error: expected ';'"},
       warns(script("a = I\nnormalize a;"), "is a ';' missing?"),
       {normalize("mu a. let j = x in [a] j"), 2, "write [a] let x = M in N"},
       {normalize("mu a. x"), 2, "catch a M"},
       {normalize("f ([a] x)"), 2, "throw a M"}});
}

TEST_CASE("the REPL does what it is told") {
  check_cases(Sandbox(), {{typed("help"), 0, "Directives:"},
                          {typed("help denote"), 0, "What does a term denote?"},
                          {typed("quit\n7"), 0, "", "7"},
                          {typed("exit\n7"), 0, "", "7"},
                          {typed("exit = 7\nexit"), 0, "= exit = 7"},
                          {typed("Y == Theta"), 0, "holds in cbn"},
                          {typed("I <= Omega with model cbv"), 0, "fails in cbv"},
                          {typed("n = 1\nn = succ n\nsucc n"), 0, "= 3", "error"},
                          {typed("plus 1 2\ntimes it it"), 0, "= 9", "= it"},
                          {typed("reduce K x\nit y"), 0, "\nx\n"},
                          {typed("set letters on\nSKK"), 0, "= I"}});
}

TEST_CASE("a message gives the real cause") {
  const Sandbox box;
  box.write("text.json", "\n preserved: invariance");
  box.write("kind.json", R"({"sweep": {}, "format": 1, "calculus": 7})");
  box.write("field.json", R"({"sweep": {}, "format": 1})");
  check_cases(
      box,
      {{R"(mutilde denote '\f. f Omega')", 0, "(this counts a part of the term as ⊥"},
       {"mutilde check --merge text.json", 2, "text.json:2:2: error", "json.exception"},
       {"mutilde check --merge kind.json", 2, "wrong kind", "json.exception"},
       {"mutilde check --merge field.json", 2, "no field 'calculus'", "json.exception"},
       {"mutilde denote I --rank 1 --responses chain:5000", 3, "chain:5000 has 4,999 join-primes"},
       {"mutilde domain K --rank 1 --list --responses chain:5000", 3, "4,999 join-primes"},
       {"mutilde domain C --rank 1 --list --responses chain:5000", 3, "4,999 join-primes"},
       {"mutilde domain --help", 0, "K|C|W|R"},
       {"mutilde domain R --responses powerset:3", 0, "size            8"}});
}

TEST_CASE("a numbered name is not taken for a misspelling of another") {
  check_cases(Sandbox(), {{script("n12345 = I; normalize y12345;"), 0, "y12345"},
                          {script("twice2 = 2; normalize twcie2;"), 0,
                           "warning: 'twcie2' is a free variable; did you mean 'twice2'?"}});
}

}  // namespace
}  // namespace mutilde
