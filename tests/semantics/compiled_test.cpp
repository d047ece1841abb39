// The compiled machine, against the plain evaluator and the equations.
#include "semantics/compiled/normaliser.hpp"
#include "semantics/equality/compare.hpp"
#include "semantics/equality/compiled_conversion.hpp"
#include "semantics/normalise/normal_form.hpp"
#include "tests/support/plain.hpp"
#include "tests/support/test.hpp"
#include "tests/support/verdicts.hpp"

namespace mutilde {
namespace {

using compiled::Collection;

// Rich in what the compiler treats apart: constructors and their arms, knots, and long calls.
std::string data_program(Random& random, unsigned depth, unsigned names) {
  const auto part = [&](unsigned more = 0) {
    return "(" + data_program(random, depth - 1, names + more) + ")";
  };
  const std::vector<std::string> leaves{"g",     "true",
                                        "false", "I",
                                        "2",     "(\\n z s. s n)",
                                        "pair",  "(\\h t n c. c h t)",
                                        "S",     "(\\a b c d e f g h i j. j a i)"};
  if (depth == 0 || random.percent(8))
    return names > 0 && random.percent(65) ? format("v{}", random.below(names))
                                           : random.pick(leaves);
  std::string text = part();
  switch (random.below(9)) {
    case 0: return format("\\v{}. {}", names, part(1));
    case 1: return format("let v{} = {} in {}", names, text, part(1));
    case 2: return format("(\\v{}. {}) {}", names, part(1), text);
    case 3:
      return format("{} (\\v{} v{}. {}) {}",
                    random.percent(50) ? "Y" : "(\\f. (\\x. x x) (\\x. f (x x)))", names, names + 1,
                    part(2), text);
    case 4:
      text += " " + part();
      return format("{} (\\v{} v{}. {})", text, names, names + 1, part(2));
    case 5: text += " " + part(); return format("{} (\\v{}. {})", text, names, part(1));
    case 6: return "\\z s. s " + text;
    case 7: return text + repeated(" " + data_program(random, 0, names), random.below(11));
    default: return text + " " + part();
  }
}

std::vector<Term> pure_terms(std::size_t count) {
  Random random(51);
  std::vector<Term> terms = random_terms(calculus("lambda"), count / 4, 60);
  terms.push_back(R"((\a x. x) (\t f. f))"_t);
  for (const char* numeral : {"times 7 6", "power 2 5", "\\f g. 9 (B f g)", "\\f x. 6 (8 f) (x f)"})
    terms.push_back(read_term(numeral));
  while (terms.size() < count)
    terms.push_back(read_term(data_program(random, 2 + static_cast<unsigned>(random.below(4)), 0)));
  return terms;
}

TEST_CASE("the compiled machine gives the normal form, with its names, and keeps the meaning") {
  const Points points(cbn.tower(), cbn.usual_rank);
  Random random(52);
  std::size_t normal = 0;
  for (const Term& term : pure_terms(4000)) {
    INFO(print(term));
    const Term expected = small_normal_form(term, 3000);
    const auto normaliser = compiled::Normaliser::of(
        term, 100'000, random.percent(50) ? Collection::Always : Collection::WhenFull);
    REQUIRE(normaliser);
    bool ends = false;
    for (const Allowance allowance(expected ? 10'000'000 : 3000); !ends && !allowance.spent();
         spend(1))
      ends = normaliser->advance(1 + random.below(40), 100'000);
    if (expected)
      REQUIRE((ends && print(normaliser->term()) == print(expected) &&
               normaliser->size() == expected->size));
    if (!ends) continue;
    ++normal;
    const Element point = points.element(points.position(random.below(points.count())));
    const Bounds<Element> before = unfold_plainly(term, cbn, cbn.tower(), {}, point, 200);
    const Bounds<Element> after =
        unfold_plainly(normaliser->term(), cbn, cbn.tower(), {}, point, 200);
    REQUIRE((below(before.lower, after.upper) && below(after.lower, before.upper)));
  }
  CHECK(normal >= 3000);
  CHECK_FALSE(compiled::Normaliser::of("callcc"_t, 100));
}

TEST_CASE("compiled conversion finds what the plain one does, and its count of heads is accepted") {
  Random random(53);
  std::array<std::size_t, 3> verdicts{};
  const std::vector<Term> terms = pure_terms(3000);
  for (const Term& term : terms) {
    const Term normal = small_normal_form(term, 3000);
    if (!normal) continue;
    const std::vector<Term> others{normal, lambda(Name("e"), app(term, variable(0))),
                                   app(term, "g"_t), random.pick(terms)};
    const Both<Term> pair{term, random.pick(others)};
    INFO(print(pair[0]) << "  and  " << print(pair[1]));
    const auto machine = cbn.evaluator().create();
    const Ref root = new_unknown();
    Conversion plain(*machine, cbn.heads(), Relation::Equal,
                     {machine->start(pair[0], root), machine->start(pair[1], root)});
    const Verdict expected = plain.advance(20'000);
    if (expected == Verdict::Open) continue;
    const auto conversion = CompiledConversion::of(
        pair, random.percent(50) ? Collection::Always : Collection::WhenFull);
    Verdict verdict = Verdict::Open;
    for (const Allowance allowance(10'000'000); verdict == Verdict::Open && !allowance.spent();)
      verdict = conversion->advance(1 + random.below(40));
    REQUIRE(verdict == expected);
    if (verdict == Verdict::Fails)
      REQUIRE(conversion->difference().path == plain.difference().path);
    if (++verdicts[static_cast<std::size_t>(verdict)] % 4 != 0 || verdict == Verdict::Fails)
      continue;
    const Comparison comparison{
        verdict, {.method = Proof::Method::NormalForms, .heads = conversion->heads()}};
    REQUIRE(verify_text(stored(comparison, pair, cbn, Relation::Equal)) == "holds");
  }
  CHECK(verdicts[0] >= 800);
  CHECK(verdicts[1] >= 800);
}

TEST_CASE(
    "a long run is compiled for equality, witnesses and tables, and stays within its memory") {
  const Budget budget(Limits{.fuel = 200'000'000});
  const Term slow = R"(1500 pred 1500 (\x. false) true)"_t;
  const Points points(cbn.tower(), cbn.usual_rank);
  CHECK(normal_form(slow, cbn) == "true"_t);
  CHECK(compare(slow, "true"_t, cbn).verdict == Verdict::Holds);
  CHECK(compare(slow, "false"_t, cbn).witness);
  CHECK(tabulate(Program(slow, cbn), points).lower ==
        tabulate(Program("true"_t, cbn), points).lower);
  const auto loop = compiled::Normaliser::of(R"(Y (\r b. b (r false) (r true)) true)"_t, 0);
  CHECK_FALSE(loop->advance(3'000'000, 100));
  CHECK(loop->bytes() < 8U << 20U);
}

}  // namespace
}  // namespace mutilde
