#include <set>
#include <unordered_set>

#include "checks/prefilter/term_key.hpp"
#include "syntax/binary.hpp"
#include "syntax/enumeration.hpp"
#include "syntax/named.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

Term without_prelude(const std::string& text) { return parse_whole(Source("", text), {}).term; }

std::vector<Term> lam(const std::string& text) {
  std::vector<Term> terms;
  for (const Parsed& parsed : parse_lam_file(Source("", text), {})) terms.push_back(parsed.term);
  return terms;
}

// Gives the binders clashing and awkward names, and frees the outermost variable under one of them.
Term with_hostile_names(const Term& term, Random& random) {
  const std::vector<Name> names{Name("x"), Name("x"), Name("x1"), Name("α"),
                                Name("a"), Name("_"), Name("tp"), Name("mu"),
                                Name("0"), Name("I"), Name("x'"), Name("名")};
  const std::function<Term(const Term&)> rename = [&](const Term& part) {
    if (!part || !part->first) return part;
    return make(part->kind, rename(part->first), rename(part->second),
                part->is_binder() ? random.pick(names) : Name(), 0, part->notation);
  };
  return rename(term->is(Kind::Lambda) ? instantiate(term->first, free_variable(random.pick(names)))
                                       : term);
}

TEST_CASE("all the spellings of a term agree") {
  const std::vector<std::vector<std::string>> groups{
      {R"(\x y. x)", "λx y. x", R"(\x y -> x)", "λx.λy.x", "K", "{- a {- nested -} one -} K # two",
       R"({\ \ 2})"},
      {R"(f (\x. x))", R"(f \x. x)"},
      {"let x = a in let y = x in y", "let x = a; y = x in y"},
      {"mu a. [a] x", "μα.[α]x", "µa. <x | a>", "catch a x", "μa.⟨x ‖ a⟩", "mu a. <x || a>",
       "𝜇a. 〈x ∣ a〉"},
      {"mu d. [a] x", "throw a x"},
      {"<f | x :: mu~ y. <y | a>>", "⟨f | x · μ̃y. ⟨y | a⟩⟩", "<f | x • μ~y. [a] y>",
       "<f | (x :: (~μy. <y | (a)>))>", "<f | (x) :: mutilde y. <y | a>>"},
      {"2", R"(\s z. s (s z))"}};
  for (const auto& group : groups) {
    for (const std::string& text : group) CHECK(read_term(text) == read_term(group[0]));
  }
  CHECK(R"(\a. mu a. [a] a)"_t == R"(\x. mu b. [b] x)"_t);
  CHECK(R"(\K. K)"_t == "I"_t);
  CHECK("throw _ x"_t == "mu d. [_] x"_t);
}

TEST_CASE("an error has its line, column and cause") {
  CHECK(complaint([] { "λx.\n  (x"_t; }) == "2:5: expected ')', but found the end of the input");
  CHECK(complaint([] { "λé é) x"_t; }) == "1:5: expected '.' after the bound name, but found ')'");
  CHECK(complaint([] { "mu tp. [tp] x"_t; }) == "1:4: 'tp' is the top level, and cannot be bound");
  CHECK(has(complaint([] { "<x | y z>"_t; }), "1:9: expected '::'"));
  CHECK(has(complaint([] { "?M"_t; }), "belongs in a law"));
  CHECK(has(complaint([] { "x {- y"_t; }), "1:3: this comment is never closed"));
  CHECK(has(complaint([] { R"({\ mu [1] 1})"_t; }), "{1} is a sequence, where a term belongs"));
  CHECK_THROWS_AS("1000000000000"_t, LimitReached);
}

TEST_CASE("a binder of several letters is warned about when one is left free") {
  CHECK(parse_whole(Source("", "λxy.x"), {}).warnings.size() == 1);
  CHECK(parse_whole(Source("", "λxy.xy z"), {}).warnings.empty());
}

TEST_CASE("printing and then parsing is the identity") {
  Random random(3);
  for (const Calculus& of : {everything(), calculus("lambda-mu-env")}) {
    for (const Term& plain : random_terms(of, 1000, 30)) {
      const Term term = plain->has(HasExplicit) ? plain : with_hostile_names(plain, random);
      for (const Style& style : {Style{}, Style{Alphabet::Unicode}, Style{.width = 40}})
        REQUIRE(without_prelude(print(term, style)) == term);
    }
  }
  for (const char* text : {"([a] x) ([b] y) z", R"(mu a. \x. [a] x)", "<[a] x | ([b] y) :: c>",
                           "let x = (let y = z in y) in x"})
    CHECK(print(read_term(text)) == text);
}

TEST_CASE("printing keeps the user's names where it can") {
  CHECK(print(R"((\x. \x. x) x)"_t) == R"((\x x. x) x)");
  CHECK(print(instantiate(R"(\x. \y. x y y1)"_t->first, "y"_t)) == R"(\y2. y y2 y1)");
  CHECK(print("μα.[α]λβ.β"_t, {Alphabet::Unicode}) == "μα. [α] λβ. β");
  CHECK(print("μα.[α]λβ.β"_t) == R"(mu a. [a] \b. b)");
}

TEST_CASE(".lam files are read as other tools write them") {
  CHECK(lam("\\x\\y x\n-- note\n\\0. 0 I\n") == std::vector{"K"_t, without_prelude(R"(\z. z I)")});
  CHECK(lam("let a = b;\n c = a\nin c") == std::vector{R"((\a. (\c. c) a) b)"_t});
  CHECK(lam("let f = \\x f x in f") == std::vector{R"((\f. f) (Y (\f x. f x)))"_t});
  CHECK(print(lam("mu 1")[0]) == "`mu` `1`");
}

TEST_CASE("enumeration gives each closed term once") {
  CHECK(Enumeration(kLambdaTerms, 11).count() == 41'272);
  CHECK(Enumeration(kLambdaTerms, 13).count() == 753'908);
  const Enumeration all(kMeaningfulTerms, 8);
  for (const Calculus& each : pure_calculi()) {
    const Enumeration own(each.generated(), 8);
    std::unordered_set<Term> seen;
    for (std::uint64_t number = 0; number < own.count(); ++number) {
      const Term term = own.at(number);
      REQUIRE(term->loose == 0);
      REQUIRE(term->size <= 8);
      REQUIRE(each.generated().holds(term));
      REQUIRE(seen.insert(term).second);
    }
    std::size_t expected = 0;
    for (std::uint64_t number = 0; number < all.count(); ++number)
      expected += each.generated().holds(all.at(number)) ? 1U : 0U;
    CHECK(seen.size() == expected);
  }
  CHECK_THROWS_AS(Enumeration(kLambdaTerms, 60), LimitReached);
}

Path random_path(const Term& term, Random& random) {
  Path path;
  while (subterm(term, path)->first && random.percent(75))
    path.push_back(subterm(term, path)->second && random.percent(50) ? 1 : 0);
  return path;
}

bool described_alike(const Term& left, const Term& right) {
  if (!left || !right) return !left && !right;
  const auto description = [](const Node& node) {
    return std::tuple(node.kind, node.name, node.number, node.hash, node.size, node.loose,
                      node.used, node.features, bool{node.covalue}, bool{node.command});
  };
  return description(*left) == description(*right) && described_alike(left->first, right->first) &&
         described_alike(left->second, right->second);
}

TEST_CASE("a cursor gives the term of each number, and changes none that is still held") {
  for (const Grammar grammar : {kLambdaTerms, kTFragment, kQFragment, kMeaningfulTerms}) {
    const Enumeration all(grammar, 13);
    Enumeration::Cursor cursor(all);
    Random random(1);
    std::vector<std::tuple<std::uint64_t, Path, Term>> held;
    for (std::uint64_t turn = 0, number = 0; turn < 5000; ++turn) {
      number = (number + 1 + (random.percent(10) ? random.below(all.count()) : random.below(2))) %
               all.count();
      const Term& term = cursor.at(number);
      REQUIRE(described_alike(term, all.at(number)));
      if (!random.percent(20)) continue;
      const Path path = random_path(term, random);
      held.emplace_back(number, path, subterm(term, path));
    }
    for (const auto& [number, path, part] : held)
      REQUIRE(described_alike(part, subterm(all.at(number), path)));
  }
}

TEST_CASE("each small closed term has its own key, however it is put together") {
  const Enumeration all(kMeaningfulTerms, 8);
  std::set<std::array<std::uint64_t, 3>> seen;
  Random random(1);
  for (std::uint64_t number = 0; number < all.count(); ++number) {
    const Term term = all.at(number);
    const Path path = random_path(term, random);
    const std::optional<TermKey> whole = key_of_replaced("K"_t, {}, term);
    REQUIRE(whole);
    REQUIRE(seen.insert(whole.value_or(TermKey{}).words).second);
    const Term part = subterm(term, path);
    const Term other =
        std::array{"K"_t, push("K"_t, covariable(0)), named(covariable(0), "K"_t)}.at(
            static_cast<std::size_t>(part->sort()));
    REQUIRE(key_of_replaced(replace_at(term, path, other), path, part) == whole);
  }
  CHECK(key_of_replaced("I"_t, {0}, numeral(10)));
  CHECK(!key_of_replaced("K"_t, {0, 0}, numeral(10)));
  CHECK(!key_of_replaced("I"_t, {0}, "y"_t));
}

TEST_CASE("substitution on indices agrees with substitution on unique names") {
  for (const Term& term : random_terms(everything(), 500, 25)) {
    const Term argument = R"(\u. mu c. <w | u :: b>)"_t;
    const Term redex = R"(\w. mu b. [b] hole)"_t;
    Binders binders;
    const Term open = binders.open(replace_free(redex, [&](const Node& /*hole*/) { return term; }));
    const Term function = open->first->first->first;
    const Term moved = replace_free(binders.open(argument), [&](const Node& name) {
      return local_of(name.is(Kind::Free) ? open : open->first);
    });
    const Term named_result =
        replace(function->first, [&](const Term& part, std::uint32_t /*depth*/) {
          return part == local_of(function) ? moved : Term();
        });
    const Term indexed =
        binders.close(replace_at(open, {0, 0, 0}, app(function, moved)))->first->first->first;
    REQUIRE(instantiate(indexed->first->first, indexed->second) ==
            binders.close(replace_at(open, {0, 0, 0}, named_result))->first->first->first);
  }
}

TEST_CASE("deep terms are parsed, printed, compared and freed") {
  constexpr std::size_t kDepth = 30'000;
  for (const std::string& text :
       {repeated("f (", kDepth) + "x" + repeated(")", kDepth),
        repeated("\\x. x (", kDepth) + "x" + repeated(")", kDepth), repeated("x ", kDepth),
        "<f | " + repeated("x :: ", kDepth) + "a>",
        repeated("let x = ", kDepth) + "y" + repeated(" in x", kDepth)}) {
    const Term term = read_term(text);
    CHECK(term->size >= 2 * kDepth - 1);
    CHECK(read_term(print(term)) == term);
  }
}

TEST_CASE("binary lambda calculus reads back, as text and packed") {
  for (const Term& term : random_terms(calculus("lambda"), 300, 40)) {
    const std::string bits = print_binary(term);
    REQUIRE(parse_binary(Source("", bits)).at(0).term == term);
    REQUIRE(unpack_binary("", pack_binary(bits)) == bits);
  }
}

TEST_CASE("LaTeX that is printed reads back") {
  for (const Term& term : random_terms(everything(), 300, 30))
    REQUIRE(read_term(print(term, {Alphabet::Latex})) == term);
}

}  // namespace
}  // namespace mutilde
