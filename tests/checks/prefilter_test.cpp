#include "checks/prefilter/fingerprint.hpp"

#include <set>

#include "checks/sweep.hpp"
#include "semantics/denotation/denotation.hpp"
#include "semantics/equality/compare.hpp"
#include "syntax/enumeration.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

Word packed(const Table& table) {
  const Points& points = table.points();
  Word word = 0;
  for (Prime prime = 0; prime < points.domain().responses.primes(); ++prime) {
    for (std::uint64_t point = 0; point < points.count(); ++point) {
      if (test_bit(table.plane(prime), points.position(point)))
        word |= Word{1} << (prime * points.count() + point);
    }
  }
  return word;
}

TEST_CASE("a table in a word is the table that the circuit gives") {
  std::size_t settings = 0;
  for (const Model& model : kModels) {
    for (const Responses responses :
         {Responses::chain(2), Responses::chain(3), Responses::powerset(2)}) {
      for (unsigned rank = 0; rank <= 3; ++rank) {
        if (model.passing == Passing::ByValue && rank > (responses.primes() > 1 ? 0 : 1)) break;
        if (rank == 3 && responses.primes() > 1) break;
        const Points points(model.tower(responses), Rank{rank});
        if (!WordTabulator::fits(points)) continue;
        ++settings;
        const auto machine = model.evaluator().create();
        WordTabulator tabulator(*machine, points);
        std::size_t decided = 0;
        for (const Term& term : random_terms(everything(), 150, 20, rank)) {
          INFO(print(term) << " in " << model.name << " at rank " << rank);
          const Program program(term, model);
          const std::optional<Word> word = tabulator.tabulate(program.code);
          if (!word) continue;
          const Bounds<Table> table = tabulate(program, points);
          REQUIRE(table.exact());
          REQUIRE(packed(table.lower) == word);
          ++decided;
        }
        CHECK(decided > 130);
        if (&model != &cbn_stop) CHECK(!tabulator.tabulate("Omega"_t));
      }
    }
  }
  CHECK(settings >= 20);
}

TEST_CASE("terms with the same encoding are equal") {
  const Enumeration all(kMeaningfulTerms, 8);
  std::vector<Term> terms = random_terms(everything(), 2000, 20);
  for (std::uint64_t number = 0; number < all.count(); ++number) terms.push_back(all.at(number));
  for (const Model& model : kModels) {
    const auto machine = model.evaluator().create();
    TreeEncoder encoder(*machine, model.heads());
    std::map<EncodedTree, Term> first;
    std::size_t alike = 0;
    for (const Term& term : terms) {
      const std::optional<EncodedTree> encoding = encoder.encode(model.prepare(term));
      if (!encoding) continue;
      const auto [entry, fresh] = first.emplace(*encoding, term);
      if (fresh) continue;
      INFO(print(term) << " and " << print(entry->second) << " in " << model.name);
      REQUIRE(compare(term, entry->second, model).verdict == Verdict::Holds);
      ++alike;
    }
    CHECK(first.size() > 200);
    CHECK(alike > 1000);
  }
}

// Around each limit of an encoding: its bytes, its depth, and the arguments that it can name.
TEST_CASE("an encoding tells large trees apart, or is not given") {
  std::vector<Term> distinct;
  for (std::size_t count = 0; count < 20; ++count) {
    const std::string binders = repeated("_ ", count);
    distinct.push_back(numeral(count + 2));
    distinct.push_back(read_term(format("\\{}x. x", binders)));
    distinct.push_back(read_term(format("\\f {}x. f f f x", binders)));
    distinct.push_back(
        read_term(format("\\f. {}\\x. x x{}", repeated("f (\\_. ", count), repeated(")", count))));
    distinct.push_back(read_term(format("\\f. f {}K", repeated("f ", count))));
  }
  for (const Model& model : kBothModels) {
    const auto machine = model.evaluator().create();
    TreeEncoder encoder(*machine, model.heads());
    std::set<EncodedTree> seen;
    for (const Term& term : distinct) {
      if (const auto encoding = encoder.encode(term)) REQUIRE(seen.insert(*encoding).second);
    }
    CHECK(seen.size() > 25);
    CHECK(seen.size() < distinct.size());
  }
}

TEST_CASE("a fingerprint does not depend on what was seen before") {
  for (const Model& model : kModels) {
    const Points points(model.tower(), previous(model.usual_rank));
    Fingerprinter experienced(model, points);
    const std::vector<Term> terms = random_terms(everything(), 150, 30);
    Stepper stepper(everything());
    Random random(1);
    std::size_t decided = 0;
    for (unsigned turn = 0; turn < 500; ++turn) {
      const Term term = random.pick(terms);
      stepper.for_each_step(term, [&](const Rule&, const Path& path, const Term& contractum) {
        const std::optional<Fingerprint> fingerprint =
            Fingerprinter(model, points).at(replace_at(term, path, contractum));
        REQUIRE(experienced.at_reduct(term, path, contractum) == fingerprint);
        decided += fingerprint ? 1U : 0U;
      });
    }
    CHECK(decided > 1000);
    for (const char* text : {"Omega", "Y", "x", "[a] I"})
      CHECK(!experienced.at_reduct("I"_t, {}, read_term(text)));
  }
}

TEST_CASE("a sweep finds the same with fingerprints as without") {
  for (const Calculus& built_in : pure_calculi()) {
    const Calculus of = built_in.with_rules({}, true);
    for (const Model& model : kBothModels) {
      for (const Sweep& sweep :
           {Sweep{.size = of.grammar.allows(HasApply) ? 7U : 11U}, Sweep{.random = 100}}) {
        INFO(of.name << " in " << model.name);
        const auto report = [&](Fuel effort) {
          return run_sweep(
              of, {Property::Invariance, &model, {}, previous(model.usual_rank), effort}, sweep);
        };
        const Report with = report(Fingerprinter::kEffort);
        const Report without = report(Fingerprinter::kEffort - 1);
        REQUIRE(with.total().preserved > 0);
        REQUIRE(with.rules == without.rules);
        REQUIRE(std::ranges::equal(with.violations, without.violations, {}, &Violation::to,
                                   &Violation::to));
      }
    }
  }
}

TEST_CASE("a sweep remembers no more than its memory limit allows") {
  std::atomic<std::int64_t> account = 0;
  const Budget budget({.memory = 500'000, .account = &account});
  const Report report =
      run_sweep(calculus("lambda"), {Property::Invariance, &cbn, {}, Rank{2}}, {.size = 12});
  CHECK(report.complete);
  CHECK(report.total().preserved > 100'000);
}

}  // namespace
}  // namespace mutilde
