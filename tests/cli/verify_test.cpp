// `verify` and `denote --via equations`, as they are used from the shell.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

std::string edited(const std::string& request, const std::string& edit) {
  return format("mutilde {} --json | sed {} > v.json; mutilde verify v.json", request,
                shell_word(edit));
}

TEST_CASE("verify accepts what the commands store") {
  check_cases(Sandbox(),
              {{edited("equal Y Theta", ""), 0, "verified: equal in cbn"},
               {edited("equal Omega I --model cbv", ""), 0, "verified: distinct in cbv"},
               {edited("below 'x y' 'x Omega' --model cbn-stop", ""), 0, "verified: not-below"},
               {edited(R"(law '(\x. ?M[x]) ?N = ?M[?N]')", ""), 0, "verified: valid"},
               {edited(R"(law '(\x. ?M[x]) ?N = ?M[?N]' --model cbv)", ""), 0, "verified: refuted"},
               {script("d = I; equal d, K I K; normalize d;", "--json > v.json") +
                    "; mutilde verify v.json",
                0, "verified: equal"}});
}

TEST_CASE("verify names the step at which forged evidence fails") {
  check_cases(
      Sandbox(),
      {{edited("equal Y Theta", R"(s/,{"left":"<[^}]*}]/]/)"), 1, "pair 1 of the relation"},
       {edited("below 'x Omega' 'x y'", R"(s/"below"/"equal"/)"), 1, "pair 2 of the relation"},
       {edited("equal true false", R"(s/"left":1,"right":0/"left":0,"right":1/)"), 1,
        "another response"},
       {edited(R"(law '(\x. ?M[x]) ?N = ?M[?N]')", "s/cbn/cbv/"), 1, "head 1: the heads differ"},
       {edited("law '?M = ?M'", R"(s/"right":"?M"/"right":"?N"/)"), 1, "not the generic one"},
       {edited("equal 'Y (\\f n. x (f (succ n)) n) 0' 'Theta (\\f n. x (f (plus 1 n)) n) 0' --fuel "
               "9999",
               ""),
        1, "no evidence"}});
}

TEST_CASE("verify refuses a damaged file, and keeps to its fuel") {
  const Sandbox box;
  check_cases(
      box, {{edited("equal Y Theta", "s/.\\{20\\}$//"), 2, "it ends too soon"},
            {edited("equal Y Theta", R"(s/"ground"/"soil"/)"), 2, "no field 'ground'"},
            {edited("equal I 1", R"(s/"heads":[0-9]*/"heads":-1/)"), 2, "a count is -1"},
            {edited("normalize I", ""), 2, "no field 'verdict'"},
            {edited("equal 'power 2 8' 'power 4 4'", "") + " --fuel 500", 3, "fuel", "verified"}});
  CHECK(results(box, "verify examples/verdicts.json").at(2)["holds"] == true);
}

TEST_CASE("the equations give the tables of the evaluators, or bounds") {
  const Sandbox box;
  for (const char* model : {"cbn", "cbv", "cbn-stop"}) {
    for (const char* term : {"K", "callcc", "2"}) {
      const std::string request = format("denote {} --rank 1 --model {}", term, model);
      INFO(request);
      CHECK(result(box, request + " --via equations").at("lower") ==
            result(box, request).at("lower"));
    }
  }
  check_cases(box,
              {{"mutilde denote Omega --via equations --fuel 1e5", 3, "answers at 0 to 60 of"}});
}

TEST_CASE("a verdict of the first format is verified once it is given its terms") {
  const std::string witness =
      R"({"verdict":"distinct","model":"cbn","proof":null,"witness":{"responses":"chain:2",)"
      R"("continuation":[],"variables":{"x":[[[],1]],"y":[]},"covariables":{},"left":1,"right":0,)"
      R"("exact":true,"explanation":""})";
  const std::string proof =
      R"({"verdict":"below","model":"cbn","witness":null,"proof":{"method":"bisimulation",)"
      R"json("relation":[{"left":"<\\x. x x | (\\x. x x) :: k1>","right":"<x2 | k1>",)json"
      R"json("ground":"diverge","left_diverges":{"reason":"it repeats a state",)json"
      R"json("pattern":"<\\x. x x | (\\x. x x) :: k1>","period":1}}]})json";
  const auto verify = [](const std::string& json) {
    return format("printf %s {} | mutilde verify -", shell_word(json + "}"));
  };
  const std::string omega = R"json("(\\x. x x) (\\x. x x)")json";
  check_cases(Sandbox(),
              {{verify(witness), 2, "add them as the fields 'left' and 'right'"},
               {verify(witness + R"(,"left":"x","right":"y")"), 0, "verified: distinct"},
               {verify(witness + R"(,"left":"x","right":"x")"), 1, "another response"},

               {verify(witness + R"(,"left":"x","right":)" + omega), 2, "no field 'difference'"},
               {verify(proof + R"(,"right":"y","left":)" + omega), 0, "verified: below"}});
}

TEST_CASE("deep differences, laws by cases and proofs with lemmas are found and verified") {
  const Sandbox box;
  box.write(
      "streams.mu",
      R"(map = \f. Y (\m s. pair (f (fst s)) (m (snd s))); from = Y (\r n. pair n (r (succ n)));)");
  const std::string goal = "equal 'map succ (from 0)' 'from 1' --load streams.mu";
  const std::string then_verify = " --json > v.json; mutilde verify v.json";
  check_cases(
      box,
      {{"mutilde equal 'times 3000 1000' 'succ (times 3000 1000)' --memory 400" + then_verify, 0,
        "verified: distinct"},
       {R"(mutilde law '(\x. ?V[x]) ?N = ?V[?N]' --model cbn-stop)" + then_verify, 0,
        "verified: valid"},
       {"sed 's/\"cases\"/\"other\"/' v.json > f.json; mutilde verify f.json", 1,
        "a case has no proof"},
       {R"(mutilde law '(\y. z) ?V[f x] = z' --model cbv)" + then_verify, 0, "verified: refuted"},
       {"mutilde " + goal + " --memory 200", 3, "the states keep growing in the 2nd argument of"},
       {"mutilde " + goal + " --given 'map succ (from n) = from (succ n)'" + then_verify, 0,
        "verified: equal"},
       {"mutilde " + goal + " --given 'map succ (from n) = from n'", 3, "is false"},
       {"mutilde " + goal + " --given '?M = I'", 2, "takes two terms"},
       {script("import \"streams.mu\"; assert map succ (from n) == from (succ n); assert g (map "
               "succ (from 0)) == g (from 1);"),
        0, " lemma"},
       {script("import \"streams.mu\"; assert map succ (from n) == from (succ n); equal map succ "
               "(from 0), from 1;",
               "--json > v.json; mutilde verify v.json"),
        0, "verified: equal"},
       {"mutilde cps Y --style fischer --verify", 0, "verified: it equals"}});
}

TEST_CASE("a true verdict verifies, whatever its size and its names") {
  const Sandbox box;
  for (const char* request :
       {R"(equal '5 (\r y. r (\u. y y)) (Y (\r y. r (\u. y y))) q' Omega)",
        R"(equal '6 (\r y. r (\u. y y)) (Z (\r y. r (\u. y y))) q' Omega --model cbv)",
        "equal 'f 3000000 (I x)' 'f 3000000 x'", "equal 'g (Y top) (I stop)' 'g (Theta top) stop'",
        R"(equal 'Y (\r x. top (r (part1 x)))' 'Y (\r x. top (top (r (part1 (part1 x)))))')",
        R"sh(equal "[stop] Y (top top')" "[stop] Theta (top top')" --model cbn-stop)sh"}) {
    INFO(request);
    const nlohmann::json json = result(box, request);
    CHECK(json.at("format") == 3);
    box.write("v.json", json.dump());
    CHECK(box.run("mutilde verify v.json").code == 0);
  }
  check_cases(box, {{edited("equal I 1", R"(s/"format":3/"format":4/)"), 2, "a later version"},
                    {"mutilde verify data/verdicts-format-2.json", 0, "verified", "rejected"}});
}

}  // namespace
}  // namespace mutilde
