#include "domains/counting.hpp"
#include "domains/element_text.hpp"
#include "domains/order.hpp"
#include "domains/table.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

// Every lattice that the tests can list quickly, in both towers.
void on_every_lattice(const std::function<void(const Domain&, Rank, const Lattice&)>& test) {
  std::size_t count = 0;
  for (const auto& row : rows_of("lattices.tsv")) {
    if (row.at("size").size() > 6) continue;
    const Domain domain{find_model(row.at("model")).passing, Responses::parse(row.at("responses")),
                        static_cast<Carrier>(choose("sort", row.at("sort"), {"R", "K", "C", "W"}))};
    const Rank rank{static_cast<std::uint32_t>(std::stoul(row.at("rank")))};
    INFO(row.at("model") << " " << row.at("responses") << " " << domain.name(rank));
    REQUIRE(std::to_string(listed(domain, rank).size()) == row.at("size"));
    test(domain, rank, listed(domain, rank));
    ++count;
  }
  for (const Responses responses : {Responses::chain(5), Responses::powerset(3)})
    test({cbn.passing, responses, Carrier::R}, Rank{},
         listed({cbn.passing, responses, Carrier::R}, Rank{}));
  test({cbv.passing, Responses::powerset(2), Carrier::W}, Rank{1},
       listed({cbv.passing, Responses::powerset(2), Carrier::W}, Rank{1}));
  CHECK(count == 32);
}

Lattice::Index any(const Lattice& lattice, Random& random) {
  return static_cast<Lattice::Index>(random.below(lattice.size()));
}

TEST_CASE("the sizes of the lattices") {
  for (const auto& row : rows_of("lattices.tsv")) {
    const Domain domain{find_model(row.at("model")).passing, Responses::parse(row.at("responses")),
                        static_cast<Carrier>(choose("sort", row.at("sort"), {"R", "K", "C", "W"}))};
    const Size size = size_of(domain, Rank{static_cast<std::uint32_t>(std::stoul(row.at("rank")))});
    CHECK(size.at_least == row.at("size"));
    CHECK(size.exact());
  }
  const Size beyond = size_of({cbn.passing, {}, Carrier::C}, Rank{4});
  CHECK(!beyond.exact());
  CHECK(beyond.at_most == "2^7232940");
  CHECK_THROWS_AS(Points(cbn.tower(), Rank{9}), LimitReached);
}

TEST_CASE("the lattice laws hold, and the listed and symbolic forms agree") {
  Random random(1);
  on_every_lattice([&](const Domain& domain, Rank rank, const Lattice& lattice) {
    for (int trial = 0; trial < 40; ++trial) {
      const Lattice::Index i = any(lattice, random);
      const Lattice::Index j = any(lattice, random);
      const Element& a = lattice.element(i);
      const Element& b = lattice.element(j);
      const Element& c = lattice.element(any(lattice, random));
      REQUIRE(lattice.project(a) == i);
      REQUIRE((a == b) == (i == j));
      REQUIRE(domain.rank_of(a) <= rank);
      REQUIRE(below(a, b) == lattice.below(i, j));
      const auto combined = [&](auto operation) {
        Bits set(lattice.table(i).size());
        std::ranges::transform(lattice.table(i), lattice.table(j), set.begin(), operation);
        return set;
      };
      for (const auto& [element, primes] : {std::pair{join(a, b), combined(std::bit_or())},
                                            {meet(a, b), combined(std::bit_and())}}) {
        REQUIRE(lattice.element(lattice.project(element)) == element);
        REQUIRE(std::ranges::equal(lattice.table(lattice.project(element)), primes));
      }

      REQUIRE(join(a, b) == join(b, a));
      REQUIRE(meet(a, b) == meet(b, a));
      REQUIRE(join(a, a) == a);
      REQUIRE(join(a, {}) == a);
      REQUIRE(join(a, join(b, c)) == join(join(a, b), c));
      REQUIRE(meet(a, meet(b, c)) == meet(meet(a, b), c));
      REQUIRE(join(a, meet(a, b)) == a);
      REQUIRE(meet(a, join(a, b)) == a);
      REQUIRE(below(a, b) == (join(a, b) == b));
      REQUIRE(meet(a, join(b, c)) == join(meet(a, b), meet(a, c)));
      for (const ElementForm form : {ElementForm::Json, ElementForm::Unicode, ElementForm::Ascii})
        REQUIRE(parse_element(Source("", print(a, domain, form)), domain) == a);
    }
  });
}

TEST_CASE("the embedding-projection laws hold") {
  Random random(2);
  on_every_lattice([&](const Domain& domain, Rank rank, const Lattice& lattice) {
    const Lattice& smaller = listed(domain, previous(rank));
    for (int trial = 0; trial < 40; ++trial) {
      const Element& x = lattice.element(any(lattice, random));
      const Element& y = smaller.element(any(smaller, random));
      const Element projected = domain.project(x, previous(rank));
      REQUIRE(domain.project(y, previous(rank)) == y);
      REQUIRE(lattice.element(lattice.project(y)) == y);
      REQUIRE(below(projected, x));
      REQUIRE(below(y, x) == below(y, projected));
      REQUIRE(projected == smaller.element(smaller.project(x)));
      // A projected function is π ∘ f ∘ e.
      if (!domain.is_function() || domain.trivial(previous(rank))) continue;
      const Rank inner = domain.inner(previous(rank));
      const Lattice& arguments = listed(domain.arguments(), inner);
      const Element& argument = arguments.element(any(arguments, random));
      REQUIRE(projected(argument) == domain.results().project(x(argument), inner));
    }
  });
}

TEST_CASE("height, width, covers and the Moebius function") {
  const OrderSummary cube =
      summarise_order(listed({cbn.passing, Responses::powerset(4), Carrier::R}, Rank{}));
  CHECK(cube.height == 4);
  CHECK(cube.width == 6);
  CHECK(cube.covers.size() == 32);
  CHECK(cube.maximal_chains == "24");
  CHECK(cube.moebius.back() == 1);
  const OrderSummary grid = summarise_order(listed(cbn.tower(), Rank{2}));
  CHECK(grid.height == 3);
  CHECK(grid.width == 2);
  CHECK(grid.covers.size() == 7);
  CHECK(grid.maximal_chains == "3");
  const Lattice& k = listed(cbv.tower(), Rank{2});
  std::size_t covers = 0;
  for (Lattice::Index index = 0; index < k.size(); ++index) covers += k.lower_covers(index).size();
  CHECK(summarise_order(k).covers.size() == covers);
  CHECK(summarise_order(k).height == 35);
}

TEST_CASE("a table and its steps are the same function") {
  Random random(4);
  for (const Domain& tower :
       {cbn.tower(Responses::chain(3)), cbn.tower(Responses::powerset(2)), cbv.tower()}) {
    const Points points(tower, Rank{2});
    for (int trial = 0; trial < 20; ++trial) {
      std::vector<Step> steps;
      while (steps.size() < 4)
        steps.push_back(
            {points.element(points.position(random.below(points.count()))),
             tower.responses.prime(static_cast<Prime>(random.below(tower.responses.primes())))});
      const Element function = Element::function(steps);
      Table table(points);
      for (std::uint64_t point = 0; point < points.count(); ++point)
        table.raise(points.position(point), function(points.element(points.position(point))));
      REQUIRE(table.element() == function);
    }
  }
}

TEST_CASE("a bad element is refused with its place") {
  const auto read = [](const char* text) {
    return complaint([&] { parse_element(Source("", text), cbn.tower()); });
  };
  CHECK(has(read("[[[[], 2]]]"), "1:8: expected a number from 0 to 1"));
  CHECK(has(read("[[[]]]"), "1:4: expected a continuation"));
  CHECK(has(read("[] x"), "1:4: expected the end"));
  CHECK(has(complaint([] { Responses::parse("chain:1"); }), "from 2"));
}

}  // namespace
}  // namespace mutilde
