// No answer claims more than was established, and none is hidden by the way it is written.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

TEST_CASE("a sample of environments never gives 'preserved'") {
  const auto under_calls = [](const std::string& functions) {
    std::string term = "mu j. <x | k> | mu~ y. <z | k>";
    for (const char function : functions) term = format("{} | (mu k. <{}>) :: k", function, term);
    return format("mutilde check 'mu k. <{}>' --calculus lmmt --truncated", term);
  };
  const Sandbox box;
  check_cases(box,
              {{under_calls("abcd"), 1, "violated: monotonicity"},
               {under_calls("abcdefg"), 1, "violated: monotonicity"},
               {"mutilde check 'I x' --truncated", 0, "preserved"},
               {R"(mutilde check '(\y. f y) x' --truncated)", 0, "preserved"},
               {R"(mutilde check '(\y. f y y) (g x)' --truncated --fuel 300000)", 3, "undecided"}});
  // The witness stands by itself.
  const std::vector<std::string> lines = split(box.run(under_calls("abcd")).out, '\n');
  CHECK(box.run(lines[lines.size() - 3]).out.ends_with(": 1\n"));
  CHECK(box.run(lines[lines.size() - 2]).out.ends_with(": 0\n"));
}

TEST_CASE("no input spells a constant, and no constant is written like an input") {
  check_cases(
      Sandbox(),
      {{R"(mutilde equal '{mu ["`stop"] x}' '{mu ["`top"] x}')", 2, "1:6: error: a name cannot"},
       {R"(mutilde translate '{mu ["`callcc"] x}' --by callcc)", 2, "backquote"},
       {R"(mutilde equal '[stop] x' '[top] x' --model cbn-stop)", 1, "distinct"},
       {"mutilde cps '[a] stop' --model cbn-stop", 0, "stop'"},
       {R"(mutilde cps '\stop. stop x' --model cbn-stop)", 0, "stop1"},
       {"mutilde tree '<top | stop :: mu~ x. <x | a>>' --model cbn-stop", 0, "stop'"}});
}

TEST_CASE("only a proof or a run verifies a translation") {
  const std::string hard =
      R"('\f. Z (\r x. f x (r (\y. x (x y)))) f' --model cbv --fuel 1e6 --verify)";
  check_cases(
      Sandbox(),
      {{"mutilde cps callcc --model cbn-stop --verify", 0, "verified: with its pairs", "points"},
       {"mutilde cps 'let x = f y in x (throw a x)' --verify", 0, "verified: with its pairs",
        "points"},
       {"mutilde cps callcc --model cbv --verify", 0, "verified: it equals", "points"},
       {"mutilde cps --style plotkin " + hard, 3, "undecided", "verified"},
       {"mutilde cps " + hard, 3, "undecided", "verified"}});
}

TEST_CASE("a closed pipe never turns a verdict into success") {
  // The reader is gone before the program starts.
  const auto unread = [](const std::string& line) {
    return format(
        "mkfifo gone; (read < gone; {}) | (exec <&-; echo > gone); code=${{PIPESTATUS[0]}}; rm "
        "gone; exit $code",
        line);
  };
  check_cases(Sandbox(), {{unread("mutilde equal K I"), 141, ""},
                          {unread(script("assert K == I;")), 141, ""},
                          {unread("mutilde check --calculus lmmt --size 13 --json"), 141, ""},
                          {"mutilde equal K I >&-", 2, "cannot write"}});
}

TEST_CASE("names that Unicode calls the same are one name") {
  const auto same = [](const std::string& binder, const std::string& use) {
    return Case{format("mutilde equal '\\{}. {}' I", binder, use), 0, "they are the same"};
  };
  check_cases(Sandbox(),
              {same("\u1EC7", "\u00EA\u0323"), same("\u03A9", "\u2126"), same("\u00C5", "\u212B"),
               same("q\u0307\u0323", "q\u0323\u0307"), same("\u00E9", "\U0001D452\u0301"),
               same("\uD55C", "\u1112\u1161\u11AB")});
}

TEST_CASE("a result has every name that fits, the likeliest first") {
  const Sandbox box;
  box.write("defs.mu", "yes = \\a b. a;");
  check_cases(box, {{"mutilde normalize 'not true'", 0, "= false = 0 = nil"},
                    {"mutilde normalize 'iszero 0'", 0, "= true = K"},
                    {"mutilde normalize 'minus 2 2'", 0, "= 0 = nil = false"},
                    {"mutilde normalize 'pair (iszero 0) 3'", 0, "p true 3"},
                    {"mutilde reduce 'K true false' --trace", 0, "«K true» false"},
                    {"mutilde equal true false", 1, "denote true"},
                    {"mutilde equal 'plus 0 1' 0", 1, "denote 'plus 0 1'"},
                    {"mutilde equal yes nil --load defs.mu", 1, "denote yes --load 'defs.mu'"},
                    {script("assert true == nil;"), 1, "denote nil"}});
}

TEST_CASE("more fuel is advised only where it can help") {
  const auto endless = [](const std::string& arguments, const std::string& why) {
    return Case{"mutilde " + arguments, 3, why, "raises"};
  };
  check_cases(
      Sandbox(),
      {endless("normalize Omega --fuel 1e15", "no normal form: it diverges (it repeats a state)"),
       endless("normalize Y --fuel 1e15", "no normal form: its tree is infinite"),
       endless("normalize 'x (1000 I Omega)' --summary --fuel 1e15", "a part of it diverges"),
       endless("normalize 'K I Omega' --model cbv --fuel 1e15", "no normal form"),
       endless("normalize Omega --fuel 100", "no normal form"),
       endless("normalize Omega --decode numeral --fuel 1e15", "has no result"),
       endless("reduce Y --steps 20", "would never end"),
       endless("reduce Omega --model cbv --steps 20", "would never end"),
       endless("machine Omega --steps 20", "would never end"),
       {"mutilde normalize 'power 3 9' --fuel 1000", 3, "--fuel raises it"},
       {R"(mutilde reduce 'I (\x. Omega)' --strategy weak-head --steps 0)", 3, "--steps raises"}});
}

}  // namespace
}  // namespace mutilde
