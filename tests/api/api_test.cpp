#include "mutilde/mutilde.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

TEST_CASE("the public header") {
  Settings by_value;
  by_value.model = "cbv";
  const Denotation table = denote(parse("I"));
  CHECK(table.exact);
  CHECK(table.points == 60);
  CHECK(table.answering == 30);
  CHECK(table.lower == table.upper);
  CHECK(equal(parse("S K K"), parse("I")).verdict == Equality::Verdict::Equal);
  const Counterexample witness =
      equal(parse("K I (x x)"), parse("I"), by_value).witness.value_or(Counterexample{});
  CHECK(witness.responses == "chain:2");
  CHECK(witness.left != witness.right);
  CHECK(witness.variables.contains("x"));
  CHECK(cps(parse("x"), by_value) == R"(\k. k x)");
  CHECK(reduce(parse("K x y")).result.text() == "x");
  Settings unsound;
  unsound.calculus = "lmmt";
  CHECK(check(parse("<mu a. <y | b> | mu~ x. <z | c>>"), unsound).violations.at(0).rule == "mu");
}

TEST_CASE("the library's errors and limits") {
  const auto failure = [](const std::function<void()>& work) {
    try {
      work();
    } catch (const Error& error) {
      return format("{} {} {}", error.line, error.column, error.is_limit);
    }
    return std::string();
  };
  Settings settings;
  settings.rank = 9;
  CHECK(failure([] { parse("x\n )"); }) == "2 2 false");
  CHECK(failure([&] { denote(parse("I"), settings); }) == "0 0 true");
  CHECK(failure([] { denote(Expression()); }) == "0 0 false");
  settings.fuel = 10;
  CHECK(equal(parse("Y"), parse("Theta"), settings).verdict == Equality::Verdict::Unknown);
}

TEST_CASE("an interpreter keeps its definitions and settings, and gives each statement's result") {
  Interpreter interpreter;
  interpreter.files()["lib/two.mu"] = "two = 2;";
  const std::vector<Interpreter::Result> first = interpreter.execute(
      "import \"lib/../lib/two.mu\"; set model cbv;\nequal two, 3; normalize SKK; denote I with "
      "rank 9");
  REQUIRE(first.size() == 5);
  CHECK(first[1].json ==
        "{\"statement\":\"set\",\"name\":\"model\",\"value\":\"cbv\",\"line\":1}\n");
  CHECK(first[2].exit_code == 1);
  CHECK(first[2].text.starts_with("distinct in cbv"));
  CHECK(first[2].json.starts_with(R"({"statement":"equal","line":2,"verdict":"distinct")"));
  CHECK(has(first[3].messages, "or use `letters`"));
  CHECK(first[4].exit_code == 3);
  CHECK(has(first[4].text, "lower `rank`"));
  const std::vector<Interpreter::Result> second =
      interpreter.execute("assert two == 2; three = (; normalize I;");
  REQUIRE(second.size() == 2);
  CHECK(second[0].text.starts_with("holds in cbv"));
  CHECK(second[1].exit_code == 2);
  CHECK(has(second[1].json, R"("line":1,"column":27)"));
  CHECK(interpreter.execute("tree two with output \"t.dot\";").at(0).exit_code == 0);
  CHECK(interpreter.files().at("t.dot").starts_with("digraph"));
  CHECK(interpreter.execute("import \"absent.mu\";").at(0).exit_code == 2);
}

TEST_CASE("an interpreter offers every command") {
  Settings settings;
  settings.rank = 2;
  const std::vector<Interpreter::Result> results = Interpreter(settings).execute(
      "denote I; equal I, I; below Omega, I; tree Y; cps I; check I I; law ?M = ?M; reduce I I "
      "with trace; normalize I;"
      "machine I I with trace; translate I with blc; type I; domain K; rules;");
  CHECK(results.size() == 14);
  CHECK(has(results.at(0).text, "6 points of K2"));
  for (const Interpreter::Result& result : results) {
    INFO(result.text);
    CHECK(result.exit_code == 0);
    CHECK(result.text.ends_with('\n'));
    CHECK(result.json.ends_with("}\n"));
  }
}

}  // namespace
}  // namespace mutilde
