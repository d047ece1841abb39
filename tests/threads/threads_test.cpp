// These also run under ThreadSanitizer.
#include <thread>

#include "base/parallel.hpp"
#include "checks/sweep.hpp"
#include "mutilde/mutilde.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

TEST_CASE("a sweep gives the same result on any number of threads") {
  const Calculus lmmt = calculus("lmmt");
  const Criterion criterion{Property::Invariance, &cbn, {}, Rank{2}, 500'000};
  for (Sweep sweep : {Sweep{.size = 13}, Sweep{.random = 400, .seed = 5}}) {
    const Report one = run_sweep(lmmt, criterion, sweep);
    sweep.jobs = 5;
    const Report many = run_sweep(lmmt, criterion, sweep);
    CHECK(one.terms == many.terms);
    CHECK(one.rules == many.rules);
    CHECK(!one.violations.empty());
    CHECK(std::ranges::equal(one.violations, many.violations, {}, &Violation::from,
                             &Violation::from));
  }
}

TEST_CASE("a table is the same on any number of threads") {
  const Points points(cbn.tower(), Rank{4});
  const Program program("2"_t, cbn);
  CHECK(tabulate(program, points, {}, {.jobs = 3}).lower == tabulate(program, points).lower);
}

TEST_CASE("threads use the library at once, on shared terms and on their own") {
  const Expression shared = parse("Y");
  std::array<bool, 4> right{};
  in_parallel(4, [&](unsigned job) {
    const Expression own = parse(format(R"(\name{0}. Theta name{0})", job));
    right[job] = equal(shared, own).verdict == Equality::Verdict::Equal &&
                 denote(own).answering == 16 && !reduce(own, {.steps = 20}).normal;
  });
  CHECK(right == std::array{true, true, true, true});
}

TEST_CASE("a term that is dropped on another thread leaves no debt") {
  Settings small;
  small.memory_megabytes = 8;
  const auto elsewhere = [](Expression term) {
    std::thread([dropped = std::move(term)] {}).join();
  };
  for (int turn = 0; turn < 12; ++turn) elsewhere(parse("20000"));
  for (int turn = 0; turn < 12; ++turn) elsewhere(reduce(parse("times 100 200"), small).result);
  const Expression kept = parse("200000");
  CHECK(denote(parse("I"), small).exact);
  CHECK_THROWS_AS(cps(kept, small), Error);
}

}  // namespace
}  // namespace mutilde
