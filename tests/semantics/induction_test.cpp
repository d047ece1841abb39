// Recursion whose states grow: proofs by induction, hard loops, exact tables, and laws by cases.
#include "calculi/reduction.hpp"
#include "checks/law.hpp"
#include "semantics/trees/tree.hpp"
#include "syntax/enumeration.hpp"
#include "syntax/recursion.hpp"
#include "tests/support/plain.hpp"
#include "tests/support/test.hpp"
#include "tests/support/verdicts.hpp"

namespace mutilde {
namespace {

using Move = kernel::Inference::Rule;

Term with_streams(const std::string& text) {
  static const std::map<std::string, Term> streams{
      {"smap", R"(\f. Y (\m s. pair (f (fst s)) (m (snd s))))"_t},
      {"iterate", R"(\f. Y (\r x. pair x (r (f x))))"_t},
      {"zip", R"(\f. Y (\z a b. pair (f (fst a) (fst b)) (z (snd a) (snd b))))"_t}};
  return replace_free(read_term(text), [](const Node& name) {
    return streams.contains(name.name.text()) ? streams.at(name.name.text()) : Term();
  });
}

void require_verdict(const Model& model, const Both<Term>& terms, Verdict verdict,
                     Relation relation = Relation::Equal) {
  INFO(model.name << " " << print(terms[0]) << "  and  " << print(terms[1]));
  const Budget budget(Limits{});
  const Comparison comparison = compare(terms[0], terms[1], model, relation);
  REQUIRE(comparison.verdict == verdict);
  REQUIRE(verify_text(stored(comparison, terms, model, relation)) == "holds");
  if (verdict == Verdict::Holds)
    REQUIRE(verify_text(stored(comparison, {"other"_t, terms[1]}, model, relation))
                .starts_with("rejected"));
}

// The last row is for the tests of the program, which is optimised.
TEST_CASE("the table of recursions gets its verdicts") {
  for (const auto& row : rows_of("recursion.tsv")) {
    if (has(row.at("what"), "million")) continue;
    require_verdict(find_model(row.at("model")),
                    {read_term(row.at("left")), read_term(row.at("right"))},
                    row.at("verdict") == "equal" ? Verdict::Holds : Verdict::Fails);
  }
}

TEST_CASE("induction is general") {
  const std::vector<std::tuple<const Model*, const char*, const char*>> equal{
      {&cbn, "smap f (iterate f a)", "iterate f (f a)"},
      {&cbn, "smap succ (iterate succ n)", "iterate succ (succ n)"},
      {&cbn, "zip g (smap f s) (smap h t)", R"(zip (\x y. g (f x) (h y)) s t)"},
      {&cbn, "smap f (smap g (smap h s))", R"(smap (\x. f (g (h x))) s)"},
      {&cbn, R"(Y (\r x y. c x (r y (f x))) a b)", R"(Y (\r x y. c x (c y (r (f x) (f y)))) a b)"},
      {&cbn, R"(Y (\r x. a x (b x (r (f x)))) z)", R"(a z (Y (\r x. b x (a (f x) (r (f x)))) z))"},
      {&cbn, R"(fst (Y (\p. pair (\x. a x (snd p (f x))) (\x. b x (fst p (g x))))) z)",
       R"(Y (\r x. a x (b (f x) (r (g (f x))))) z)"},
      {&cbn, R"(Y (\r x. callcc (\k. c x (k (r (f x))))) (f a))",
       R"(Theta (\r x. mu k. [k] c (f x) (mu b. [k] r (f x))) a)"},
      {&cbn, R"(Y (\r x. c (J x) (r (f x))) (f a))", R"(Theta (\r x. c (f x) (r (f x))) a)"},
      {&cbv, R"(Z (\r n x. r (succ n) (f x)) 0)", R"(Z (\r x. r (f x)))"},
      {&cbn_stop, R"(Y (\r n. f (r (succ n))) 0)", "Y f"}};
  for (const auto& [model, left, right] : equal)
    require_verdict(*model, {with_streams(left), with_streams(right)}, Verdict::Holds);
  const Both<Term> lesser{R"(Y (\r x. c Omega (r (f x))) (f a))"_t,
                          R"(Y (\r x. c x (r (f x))) a)"_t};
  require_verdict(cbn, lesser, Verdict::Holds, Relation::Below);
  require_verdict(cbn, {lesser[1], lesser[0]}, Verdict::Fails, Relation::Below);
}

// Each of these is false, and its derivation would prove it but for one guard.
TEST_CASE("the kernel rejects each technique without its guard") {
  const auto fault = [](Passing passing, bool is_order, const kernel::Pair& root,
                        const kernel::Derivation& derivation,
                        const std::vector<kernel::Lemma>& lemmas = {}) -> std::string {
    try {
      kernel::Rules(passing, is_order, lemmas).check(derivation, root);
    } catch (const kernel::Rejection& rejection) {
      return rejection.what();
    }
    return "accepted";
  };
  const auto assuming = [](const kernel::Pair& pair) {
    return kernel::Inference{.rule = Move::Assume, .pair = pair};
  };
  constexpr Passing kName = Passing::ByName;
  const kernel::Pair variables{"<x | k>"_t, "<y | k>"_t};
  CHECK(has(fault(kName, false, variables, {assuming(variables), {Move::Use}}), "2nd inference"));
  // A step on one side proves only the order.
  const kernel::Pair bottom{"<Omega | k>"_t, "<y | k>"_t};
  const kernel::Derivation one_step{assuming(bottom), {Move::Run, 0, 1}, {Move::Use}};
  CHECK(fault(kName, true, bottom, one_step) == "accepted");
  CHECK(has(fault(kName, false, bottom, one_step), "3rd inference"));
  const kernel::Pair flipped{bottom[1], bottom[0]};
  CHECK(has(fault(kName, true, flipped, {assuming(flipped), {Move::Run, 1, 1}, {Move::Use}}),
            "3rd inference"));
  // A head is no guard, since a substitution can take it away; nor is a step inside an argument.
  const kernel::Pair headed{"<f | x :: k>"_t, "<f | y :: k>"_t};
  const kernel::Pair nested{"<f | f x :: k>"_t, "<f | f y :: k>"_t};
  CHECK(has(fault(kName, false, nested,
                  {assuming(nested), {Move::Heads}, assuming(headed), {Move::Use, 0, 1}}),
            "4th inference"));
  const kernel::Pair inside{"<f | Omega :: x :: k>"_t, "<f | Omega :: y :: k>"_t};
  CHECK(has(fault(kName, false, inside,
                  {assuming(inside),
                   {Move::Reduce, 0, 1, {1, 0}},
                   {Move::Reduce, 1, 1, {1, 0}},
                   {Move::Use}}),
            "4th inference"));
  // What a name stands for on the two sides must be related; and by value it must be a value.
  const kernel::Pair same{"<z | k>"_t, "<z | k>"_t};
  CHECK(has(fault(kName, false, variables, {assuming(same), {Move::Same}}), "leave a goal open"));
  const kernel::Pair dropped{R"((\u. y) (f x))"_t, "y"_t};
  const kernel::Lemma drop{{R"((\u. y) z)"_t, "y"_t}};
  CHECK(fault(kName, false, dropped, {{Move::Lemma}}, {drop}) == "accepted");
  CHECK(has(fault(Passing::ByValue, false, dropped, {{Move::Lemma}}, {drop}), "1st inference"));
  CHECK(has(fault(Passing::ByValue, false, dropped, {{Move::Reduce, 0, 1}, {Move::Same}}),
            "1st inference"));
  // A name of a lemma cannot capture, and an order is no equation.
  CHECK(has(fault(kName, false, {R"((\u. u) z)"_t, "u"_t}, {{Move::Lemma}}, {drop}),
            "1st inference"));
  const kernel::Lemma order{{"Omega"_t, "y"_t}, true};
  CHECK(has(fault(kName, false, order.pair, {{Move::Lemma}}, {order}), "1st inference"));
  CHECK(has(fault(kName, true, {"y"_t, "Omega"_t}, {{Move::Forward, 1}, {Move::Same}}, {order}),
            "1st inference"));
  // A lemma may undo a step, so it ends the hypotheses.
  const kernel::Pair redexes{"<I | x :: k>"_t, "<I | y :: k>"_t};
  CHECK(has(fault(kName, false, redexes,
                  {assuming(redexes),
                   {Move::Run, 0, 1},
                   {Move::Run, 1, 1},
                   {Move::Backward, 0, 0, {0}},
                   {Move::Backward, 1, 0, {0}},
                   {Move::Use}},
                  {{{"I z"_t, "z"_t}}}),
            "6th inference"));
}

// A loop with one or two parameters, and a sound rewriting of it.
Both<Term> rewritten_loop(const Model& model, Random& random) {
  const bool by_value = model.passing == Passing::ByValue;
  const auto pick = [&](const std::vector<std::string>& texts) { return random.pick(texts); };
  const auto next = [&] {
    return pick(
        {"x", "y", "(f x)", "(g x y)", "(\\u. x)", "(\\u. f u y)", "(succ x)", "(K y)", "a"});
  };
  const auto call = [&] {
    const std::string first = next();
    return format("(r {} {})", first, next());
  };
  const std::string shown = next();
  const std::string first = call();
  const std::string body = format(pick({"c {0} {1}", "c {1} {0}", "c (d {1})", "c {1} {2}", "{1}",
                                        "callcc (\\k. c (k {1}) {0})",
                                        "mu j. [j] c {0} (\\u. mu i. [j] {1})", "\\u. u {0} {1}"})
                                      .c_str(),
                                  shown, first, call());
  const std::string fix = by_value ? "Z" : "Y";
  const std::string other =
      by_value ? R"(((\x f. f (\v. x x f v)) (\x f. f (\v. x x f v))))" : "Theta";
  const std::string function = format("(\\r x y. {})", body);
  const Term right = read_term(format(
      pick({"I ({1} {0}) a b", "{0} ({1} {0}) a b", "{1} (\\r. {0} ({0} r)) a b",
            "{1} (\\s n. {0} (\\x. s (succ n) x)) 0 a b",
            "{1} (\\s y x. {0} (\\x y. s y x) x y) b a", "{1} (\\s x. {0} (\\x. s (I x)) x) a b"})
          .c_str(),
      function, random.percent(50) ? fix : other));
  return {read_term(format("{} {} a b", fix, function)), right};
}

Term with_one_name_changed(const Term& term, Random& random) {
  Path path;
  for (const Node* part = term.get(); part->first; part = part->child(path.back()).get())
    path.push_back(part->second && random.below(part->size - 1) >= part->first->size ? 1 : 0);
  const Term leaf = subterm(term, path);
  return leaf->sort() == Sort::Term
             ? replace_at(term, path, random.percent(50) ? app("f"_t, leaf) : "b"_t)
             : term;
}

constexpr std::size_t kLoops = 10'000 / (kFewer * kFewer);

TEST_CASE("loops that are rewritten are proved equal, and no mutant that differs is") {
  Random random(41);
  for (const Model& model : kBothModels) {
    std::array<std::size_t, 3> verdicts{};
    std::size_t inductions = 0;
    for (std::size_t turn = 0; turn < kLoops; ++turn) {
      Both<Term> terms = rewritten_loop(model, random);
      const bool is_mutant = random.percent(40);
      if (is_mutant) terms[1] = with_one_name_changed(terms[1], random);
      INFO(model.name << " " << print(terms[0]) << "  and  " << print(terms[1]));
      // The search by induction is also tried alone, where no other method has seen a difference
      // first.
      const std::optional<Proof> proof =
          prove_by_induction(model, Relation::Equal, terms, {}, 400'000);
      const Comparison comparison =
          proof ? Comparison{Verdict::Holds, *proof}
                : compare(terms[0], terms[1], model, Relation::Equal, Shrinking::Off, 40'000);
      ++verdicts[static_cast<std::size_t>(comparison.verdict)];
      inductions += proof ? 1U : 0U;
      if (!is_mutant) REQUIRE(comparison.verdict != Verdict::Fails);
      if (comparison.verdict == Verdict::Open) continue;
      if (comparison.witness || turn % 8 == 0)
        REQUIRE(verify_text(stored(comparison, terms, model, Relation::Equal)) == "holds");
      if (comparison.witness || !is_mutant) continue;
      for (const std::size_t unfoldings : {2U, 5U}) {
        for (const std::size_t side : {0U, 1U})
          REQUIRE(!compare(approximant(terms[side], unfoldings), terms[1 - side], model,
                           Relation::Below, Shrinking::Off, 4000)
                       .witness);
      }
    }
    INFO(model.name << ": " << verdicts[0] << " equal, " << verdicts[1] << " distinct, "
                    << verdicts[2] << " unknown");
    CHECK(inductions >= kLoops / 2);
    CHECK(verdicts[1] >= kLoops / 10);
    CHECK(verdicts[2] <= kLoops / 20);
  }
}

TEST_CASE("hard loops are proved to diverge, and nothing that ends is") {
  for (const auto& [text, reason] :
       {std::pair(R"((\x. x x) (\x. x (x (\y. x))))", "up to reduction"),
        std::pair(R"((\x. x x) (\x. x (x (x (\y. x)))))", "")}) {
    CHECK(has(tree_of(read_term(text), cbn, 1)[0].reason, reason));
    require_verdict(cbn, {read_term(text), "Omega"_t}, Verdict::Holds);
    require_verdict(cbn, {read_term(text), "I"_t}, Verdict::Fails);
  }
  for (const Model& model : kBothModels) {
    std::size_t closed_off = 0;
    std::vector<Term> terms = random_terms(everything(), 1000, 20);
    for (const Term& term : recursive_terms(model, 1000)) terms.push_back(app(term, "I"_t));
    for (const Term& term : terms) {
      const Term state = command(term, free_covariable(Name("k")));
      if (!kernel::stays_in_regular_set(state, model.passing == Passing::ByValue, term->hash % 3,
                                        Allowance(20'000)))
        continue;
      ++closed_off;
      const auto machine = model.evaluator().create();
      State run = machine->start(state, {});
      INFO(print(term));
      REQUIRE(machine->run_to_head(run, 5000) == Halt::Suspended);
    }
    CHECK(closed_off >= 50);
  }
}

TEST_CASE("a parameter that grows, and a huge numeral, get exact tables") {
  const Points points(cbn.tower(), cbn.usual_rank);
  const auto table = [&](const Term& term, Fuel fuel = 50'000'000) {
    const Bounds<Table> bounds = tabulate(Program(term, cbn), points, {}, {fuel});
    REQUIRE(bounds.exact());
    return bounds.lower;
  };
  CHECK(table("power 10 9"_t) == table("1000"_t));
  CHECK(table("succ (power 2 100)"_t) == table("1000"_t));
  CHECK(table("succ (power 7 30)"_t) == table("1000"_t));
  CHECK(table("times 1000 1000"_t, Limits{}.fuel) == table("1000"_t));
  CHECK(table("power 1000 3"_t, Limits{}.fuel) == table("1000"_t));
  for (const Term& term :
       {R"(\f g. Y (\r x. f (r (g x)) x))"_t, R"(\f g. Y (\r x y. f (r (g y) (g x)) x))"_t})
    CHECK(table(term) == table(approximant(term, 12)));
}

TEST_CASE("a difference is found at any depth, by name and by value") {
  for (const Model& model : kBothModels) {
    for (const auto& [left, right] : {std::pair("times 600 200", "times 600 100"),
                                      std::pair("7001 (B f g) x", "7000 (B f g) x")}) {
      const Budget budget(Limits{});
      INFO(model.name << " " << left);
      const Comparison comparison = compare(read_term(left), read_term(right), model);
      REQUIRE(comparison.witness);
      CHECK(comparison.depth >= 14'000);
      if (comparison.depth > 20'000) continue;
      const Witness& witness = *comparison.witness;
      CHECK(respond(Program(read_term(left), model), witness.tower, witness.environment,
                    witness.continuation)
                .lower == witness.left);
      CHECK(respond(Program(read_term(right), model), witness.tower, witness.environment,
                    witness.continuation)
                .lower == witness.right);
    }
  }
}

std::string random_pattern(Random& random, unsigned depth) {
  const std::vector<std::string> leaves{"x", "?N", "?V", "f"};
  const std::vector<std::string> forms{"?M[{0}]",
                                       "?V1[{0}]",
                                       "?V2[{0}, {1}]",
                                       "({0} {1})",
                                       "(\\x. {0})",
                                       "((\\x. {0}) {1})",
                                       "(let x = {0} in {1})",
                                       "(mu a. ?C[{0}; a])",
                                       "(mu a. ?C[{0}; mu~ x. <{1} | a>])",
                                       "(mu a. <{0} | {1} :: a>)"};
  if (depth == 0) return random.pick(leaves);
  const std::string& form = random.pick(forms);
  const std::string first = random_pattern(random, depth - 1);
  return format(form.c_str(), first,
                random_pattern(random, static_cast<unsigned>(random.below(depth))));
}

TEST_CASE("random laws are decided, and those that are valid hold of random instances") {
  Random random(42);
  const std::vector<std::string> frames{
      "(\\y. {0}) ?N", "(\\y. y) {0}", "(\\y. z) {0}", "let y = {0} in y",
      "mu b. [b] {0}", "(\\y. {0} y)", "{1}"};
  const std::vector<Term> bodies{variable(0), "g"_t, lambda(Name("u"), variable(1)), "Omega"_t,
                                 app(variable(0), "g"_t)};
  for (const Model& model : kModels) {
    std::array<std::size_t, 3> verdicts{};
    for (unsigned turn = 0; turn < 400; ++turn) {
      const std::string left = random_pattern(random, 1 + turn % 3);
      const std::string& frame = random.pick(frames);
      const std::string text = (has(frame, "z)") ? "z" : left) + " = " +
                               format(frame.c_str(), left, random_pattern(random, 1));
      INFO(model.name << " " << text);
      const Law law = parse_law(text);
      const Verdict verdict = decide_law(law, model, Shrinking::Off).comparison.verdict;
      ++verdicts[static_cast<std::size_t>(verdict)];
      for (unsigned tries = 0; verdict == Verdict::Holds && tries < 4; ++tries) {
        const auto value = [&] { return bodies[random.below(3)]; };
        const Term uses =
            command(variable(1), random.percent(50) ? covariable(0) : push("g"_t, covariable(0)));
        const Bindings bindings{
            {Name("N"), "h g"_t},  {Name("V"), "I"_t},    {Name("M"), random.pick(bodies)},
            {Name("V1"), value()}, {Name("V2"), value()}, {Name("C"), uses}};
        REQUIRE(!compare(instance(law.left, bindings), instance(law.right, bindings), model,
                         Relation::Equal, Shrinking::Off, 20'000)
                     .witness);
      }
    }
    CHECK(verdicts[0] >= 80);
    CHECK(verdicts[1] >= 30);
    CHECK(verdicts[2] < 4);
  }
}

}  // namespace
}  // namespace mutilde
