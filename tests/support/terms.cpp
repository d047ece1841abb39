#include "tests/support/process.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

// The names in scope are n0, n1, … for numbers and a0, a1, … for their continuations.
std::string number_text(Random& random, unsigned depth, std::size_t numbers, std::size_t exits) {
  const auto part = [&](std::size_t more_numbers = 0, std::size_t more_exits = 0) {
    return "(" + number_text(random, depth - 1, numbers + more_numbers, exits + more_exits) + ")";
  };
  if (depth == 0)
    return numbers > 0 && random.percent(50) ? format("n{}", random.below(numbers))
                                             : std::to_string(random.below(4));
  const std::string first = part();
  switch (random.below(12)) {
    case 0: return "succ " + first;
    case 1: return format("plus {} {}", first, part());
    case 2: return format("times {} {}", first, random.below(3));
    case 3: return format("iszero {} (\\u. {}) (\\u. 1) I", first, part());
    case 4: return format("let n{} = {} in {}", numbers, first, part(1));
    case 5: return format("(\\n{}. {}) {}", numbers, part(1), first);
    case 6: return format("catch a{} (succ {})", exits, part(0, 1));
    case 7: return exits > 0 ? format("throw a{} {}", random.below(exits), first) : "pred " + first;
    case 8: return format("callcc (\\k. plus {} (k {}))", first, part());
    case 9:
      return format("mu a{0}. <plus | {1} :: 1 :: mu~ n{2}. <{3} | a{0}>>", exits, first, numbers,
                    part(1, 1));
    case 10: return random.percent(30) ? "abort " + first : format("K {} {}", first, part());
    default: return format("fst (pair {} {})", first, part());
  }
}

}  // namespace

Calculus calculus(const std::string& name, const std::vector<std::string>& rules) {
  return find_calculus(name).with_rules(rules);
}

const Calculus& everything() {
  static const Calculus all = [] {
    Calculus mixed = calculus("lambda-mu-tp");
    for (const Rule& rule : calculus("lmmt").rules) mixed.rules.push_back(rule);
    mixed.grammar = kMeaningfulTerms;
    return mixed;
  }();
  return all;
}

std::vector<Term> random_terms(const Calculus& of, std::size_t count, unsigned size,
                               std::uint64_t seed) {
  const Generator generator(of);
  Random random(seed);
  std::vector<Term> terms;
  while (terms.size() < count)
    terms.push_back(generator.closed(random, 3 + static_cast<unsigned>(random.below(size))));
  return terms;
}

std::vector<Term> recursive_terms(const Model& model, std::size_t count) {
  const std::vector<Term> fixes =
      model.passing == Passing::ByValue
          ? std::vector{"Z"_t, R"((\x f. f (\v. x x f v)) (\x f. f (\v. x x f v)))"_t}
          : std::vector{"Y"_t, "Theta"_t};
  const std::vector<Term> frames{R"(\f. fix body)"_t, R"(\f. fix (\r. body r f))"_t,
                                 R"(\f. fix (\r x. f (body r x)))"_t,
                                 R"(\f. fix (\r x. callcc (\k. body r k x)) f)"_t};
  Random random(7);
  std::vector<Term> terms;
  for (const Term& body : random_terms(calculus("lambda-mu"), count, 9)) {
    const Term& fix = random.pick(fixes);
    terms.push_back(replace_free(random.pick(frames), [&](const Node& name) {
      return name.name.text() == "fix" ? fix : body;
    }));
  }
  return terms;
}

Term random_program(Random& random) { return read_term(number_text(random, 3, 0, 0)); }

std::vector<std::map<std::string, std::string>> rows_of(const std::string& file) {
  const std::vector<std::string> lines = split(contents(MUTILDE_ROOT "/tests/data/" + file), '\n');
  const std::vector<std::string> columns = split(lines[0], '\t');
  std::vector<std::map<std::string, std::string>> rows;
  for (std::size_t line = 1; line < lines.size() && !lines[line].empty(); ++line) {
    auto& row = rows.emplace_back();
    for (const std::string& cell : split(lines[line], '\t')) row.emplace(columns[row.size()], cell);
  }
  REQUIRE(rows.size() > 10);
  return rows;
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (; times > 0; --times) all += text;
  return all;
}

}  // namespace mutilde
