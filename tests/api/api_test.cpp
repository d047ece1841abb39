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

}  // namespace
}  // namespace mutilde
