// The commands, their JSON and their exit codes: what programs rely on.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

using nlohmann::json;

TEST_CASE("each command has its JSON fields") {
  const Sandbox box;
  const std::vector<std::tuple<std::string, int, std::string>> cases{
      {"denote I", 0, "model rank responses exact points answering answering_upper lower upper"},
      {"denote x --rank 1", 0, "environment"},
      {"equal Y Theta", 0, "verdict witness proof"},
      {"below I Omega", 1, "verdict witness proof"},
      {"tree Y", 0, "tree"},
      {"cps I", 0, "result"},
      {"check 'I I'", 0, "terms steps preserved violated unknown complete rules violations"},
      {"law --calculus lambda", 0, "verdict witness rule"},
      {"reduce 'I I' --trace", 0, "result steps normal trace"},
      {"normalize 2", 0, "result size"},
      {"machine 'I I' --trace", 0, "result steps trace"},
      {"translate I --to lmmt", 0, "result"},
      {"type Omega", 1, "type"},
      {"domain K", 0, "size"},
      {"domain K --rank 5", 3, "size at_least at_most"},
      {"rules --calculus moggi", 0, "rule law"}};
  for (const auto& [arguments, code, fields] : cases) {
    const json object = result(box, arguments, code);
    for (const std::string& field : split(fields, ' ')) CHECK(object.contains(field));
  }
  CHECK(result(box, "denote I --at '[[[[], 1]]]'")["lower"] == 1);
  CHECK(!result(box, "denote I --summary").contains("lower"));
  CHECK(results(box, "denote '[a] x'").size() == 60);
  CHECK(result(box, "reduce 'K I y' --trace")["trace"] ==
        json::parse(
            R"([{"rule": "beta", "term": "(\\y x. x) y"}, {"rule": "beta", "term": "\\x. x"}])"));
  CHECK(result(box, "type callcc")["type"] == "((A -> B) -> A) -> A");
}

TEST_CASE("the default calculus is the first that holds the term") {
  const Sandbox box;
  const std::vector<std::array<const char*, 3>> cases{
      {"let x = y in x", "lambda", "lambda-cbv"},
      {"callcc", "lambda-mu", "lambda-mu-v"},
      {"let x = y in [a] x", "lambda-mu", "lambda-mu-v"},
      {"<x | y :: a>", "lmmt-t", "lmmt-q"},
      {"<x | (mu a. <y | a>) :: mu~ z. <z | b>>", "lmmt-cbn", "lmmt-cbv"},
      {"<x y | z :: a>", "lmmt-cbn", "lmmt-cbv"}};
  for (const auto& [term, by_name, by_value] : cases) {
    CHECK(result(box, "reduce " + shell_word(term))["calculus"] == by_name);
    CHECK(result(box, "reduce --model cbv " + shell_word(term))["calculus"] == by_value);
  }
}

TEST_CASE("a witness replays from its JSON and from the commands that are printed") {
  const Sandbox box;
  for (const char* model : {"cbn", "cbv", "cbn-stop"}) {
    const std::array<std::string, 2> terms{R"(f (\y. throw a (x' y)) 2)",
                                           R"(f (\y. throw a (x' y)) 3)"};
    const std::string question =
        format("equal {} {} --model {}", shell_word(terms[0]), shell_word(terms[1]), model);
    const json witness = result(box, question, 1)["witness"];
    std::string point =
        format(" --model {} --responses {} --at {}", model, witness["responses"].get<std::string>(),
               shell_word(witness["continuation"].dump()));
    for (const auto& entry : witness["variables"].items())
      point += " --set " + shell_word(entry.key() + "=" + entry.value().dump());
    for (const auto& entry : witness["covariables"].items())
      point += " --set-co " + shell_word(entry.key() + "=" + entry.value().dump());
    const std::vector<std::string> lines = split(box.run("mutilde " + question).out, '\n');
    for (const std::size_t side : {0U, 1U}) {
      const json& response = witness[side == 0 ? "left" : "right"];
      CHECK(result(box, "denote " + shell_word(terms[side]) + point)["lower"] == response);
      CHECK(result(box, lines[lines.size() - 3 + side].substr(8))["lower"] == response);
    }
    CHECK(witness["left"] != witness["right"]);
  }
}

TEST_CASE("bad input exits with 2, and says where and why") {
  const Sandbox box;
  const std::vector<std::array<const char*, 2>> cases{
      {"denote '\\x. (x'", "1:7: error: expected ')'"},
      {"denot I", "did you mean 'denote'"},
      {"denote I --modle cbv", "did you mean '--model'"},
      {"reduce I --calculus lmmt-x", "did you mean"},
      {"denote I --rank x", "whole number"},
      {"equal I", "takes 2 terms"},
      {"denote -f absent", "cannot read absent"},
      {"denote 'f ([a] x)'", "no meaning"},
      {"equal x '[a] x'", "cannot be compared"},
      {"denote I --at '[1]'", "--at:1:2"},
      {"domain W", "only --model cbv"},
      {"reduce '<f | x :: mu~ y. <y | a>>' --calculus lmmt-t",
       "1:6: error: this term is not in lmmt-t"},
      {"check --size 3 --shard 3/2", "from 1 to N"},
      {"cps x --emit js", "'x' is free"}};
  for (const auto& [arguments, message] : cases) {
    const Outcome outcome = box.run(std::string("mutilde ") + arguments);
    INFO(arguments << "\n" << outcome.err);
    CHECK(outcome.code == 2);
    CHECK(outcome.out.empty());
    CHECK(has(outcome.err, message));
    CHECK(result(box, arguments, 2)["error"].contains("message"));
  }
  const json error = result(box, "denote $'λx.\\n é )'", 2)["error"];
  CHECK(error["line"] == 2);
  CHECK(error["column"] == 4);
  CHECK(has(box.run("mutilde normalize 'suc 2 Omgea'").err, "did you mean 'Omega'"));
}

TEST_CASE("limits exit with 3, and name their flag") {
  const Sandbox box;
  const json bounds = result(box, "denote 'power 3 9' --fuel 5000", 3);
  CHECK(bounds["exact"] == false);
  CHECK(bounds["answering"] < bounds["answering_upper"]);
  CHECK(has(bounds["limit"], "--fuel"));
  CHECK(result(box, "reduce Omega --steps 7", 3)["steps"] == 7);
  for (const std::string command :
       {"normalize", "denote", "equal I", "below I", "tree", "reduce", "machine", "check"}) {
    const std::string hopeless = command + " '9 9 9 9 (\\x. x) (\\x y. y x)' ";
    for (const char* limit : {"--fuel 20000", "--timeout 0.05"})
      CHECK(has(result(box, hopeless + limit, 3).dump(), split(limit, ' ')[0]));
  }
  CHECK(has(result(box, "normalize '9 9 9 9' --memory 40", 3).dump(), "--memory"));
  CHECK(has(result(box, "cps 1000000 --memory 100", 3).dump(), "--memory"));
  CHECK(has(result(box, "denote I --rank 9", 3).dump(), "too many for a table"));
  CHECK(has(result(box, "normalize 1000000000000", 3).dump(), "1000000000000"));
  CHECK(box.run("ulimit -v 300000; mutilde normalize '9 9 9 9'").code == 3);
}

TEST_CASE("depth is data") {
  const Sandbox box;
  constexpr std::size_t kDepth = 100'000;
  for (const std::string& text :
       {repeated("(", kDepth) + "I" + repeated(")", kDepth), repeated("\\x. ", kDepth) + "x",
        repeated("I ", kDepth),
        "\\f x. " + repeated("f (", kDepth) + "x" + repeated(")", kDepth)}) {
    box.write("deep", text);
    box.write("same", "I (" + text + ")");
    for (const char* command : {"normalize", "denote", "equal -f same", "cps", "reduce"})
      CHECK(box.run(format("ulimit -s 1024; mutilde {} -f deep --json", command)).code == 0);
  }
}

TEST_CASE("files: lists are paired in order, and each way of saving reads alike") {
  const Sandbox box;
  box.write("a.lam", "\\x x\n\\x\\y x\n");
  box.write("b.lam", "\xEF\xBB\xBF(λy.y) (λz.z)\r\nλx.λy.y\r\n");
  const std::vector<json> pairs = results(box, "equal -f a.lam -f b.lam", 1);
  CHECK(pairs.size() == 2);
  CHECK(pairs[0]["verdict"] == "equal");
  CHECK(pairs[1]["verdict"] == "distinct");
  box.write("omega", "Omega");
  CHECK(result(box, "below I -f omega", 1)["verdict"] == "not-below");
  CHECK(result(box, "below -f - I < omega")["verdict"] == "below");
  const std::string clean = box.run("mutilde run examples/tour.mu").out;
  for (const char* convert :
       {"iconv -t UTF-16", "iconv -t UTF-16BE", "sed 's/$/\\r/'", "tr '\\n' '\\r'"}) {
    CHECK(box.run(format("{} < examples/tour.mu > saved.mu; mutilde run saved.mu", convert)).out ==
          clean);
  }
}

TEST_CASE("scripts") {
  const Sandbox box;
  box.write("lib/one.mu", "import \"two.mu\"; K = two; set model cbv; assert I == K;");
  box.write("lib/two.mu", "two = 2;");
  box.write("main.mu",
            "import \"lib/one.mu\"; import \"lib/two.mu\";\nequal K, 3;\nassert K == 2;\nassert "
            "Omega <= K;\nset model cbv;\nassert I I ->> I;\ndenote I with rank 1, via cps;");
  const std::vector<json> lines = results(box, "run main.mu");
  CHECK(lines.size() == 8);
  CHECK(lines[2]["verdict"] == "distinct");
  CHECK(lines[2]["model"] == "cbn");
  CHECK(lines[7]["points"] == 4);
  CHECK(lines[7]["line"] == 7);
  CHECK(result(box, "normalize two --load lib/two.mu --decode numeral")["result"] == 2);
  const std::vector<std::tuple<const char*, int, const char*>> cases{
      {"assert I == K; assert I == I;", 1, "fails"},
      {"assert I ->> K;", 1, "does not reduce"},
      {"assert Y == Theta with fuel 10;", 3, "unknown"},
      {"a = I;\na = K;", 2,
       "s.mu:2:1: error: 'a' is defined twice; the first definition is at s.mu:1:1"},
      {"import \"s.mu\";", 2, "cycle"},
      {"denote I with rnak 1;", 2, "did you mean 'rank'"},
      {"denote I", 2, "expected ';'"}};
  for (const auto& [script, code, message] : cases) {
    box.write("s.mu", script);
    const Outcome outcome = box.run("mutilde run s.mu");
    CHECK(outcome.code == code);
    CHECK(has(outcome.out + outcome.err, message));
  }
}

TEST_CASE("shards run by GNU parallel merge into the whole sweep") {
  const Sandbox box;
  for (const std::string sweep : {"check --calculus lmmt --size 13",
                                  "check --calculus lambda --model cbv --random 200 --seed 4"}) {
    REQUIRE(box.run("parallel --will-cite 'mutilde " + sweep +
                    " --json --shard {}/3 > part{}.json; true' ::: 1 2 3")
                .code == 0);
    CHECK(result(box, "check --merge part3.json part1.json part2.json", 1) ==
          result(box, sweep, 1));
  }
  REQUIRE(box.run("mutilde check --size 5 --shard 3/3 --json > other.json; head -c 50 part3.json > "
                  "cut.json")
              .code == 0);
  const std::vector<std::array<const char*, 2>> refusals{{"", "3/3 is missing"},
                                                         {"part2.json", "repeated"},
                                                         {"other.json", "different sweeps"},
                                                         {"cut.json", "not the JSON result"}};
  for (const auto& [third, message] : refusals)
    CHECK(has(result(box, std::string("check --merge part1.json part2.json ") + third, 2).dump(),
              message));
}

TEST_CASE("shards stored in format 1 still merge") {
  const json merged = result(
      Sandbox(), "check --merge " + shell_word(MUTILDE_ROOT "/tests/data/shards-format-1.json"), 1);
  CHECK(merged["complete"] == true);
  CHECK(merged["violations"].size() == 3);
  CHECK(merged["violations"][0]["witness"]["left"] != merged["violations"][0]["witness"]["right"]);
}

}  // namespace
}  // namespace mutilde
