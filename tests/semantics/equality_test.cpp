#include "calculi/reduction.hpp"
#include "domains/element_text.hpp"
#include "semantics/equality/compare.hpp"
#include "semantics/trees/tree.hpp"
#include "tests/support/plain.hpp"
#include "tests/support/test.hpp"
#include "tests/support/verdicts.hpp"

namespace mutilde {
namespace {

// Whether the search for an odd perfect number ends is open, so no method may decide it.
Term odd_perfect_search() {
  return R"(let divides = Y (\d k n. iszero n true (leq k n (d k (minus n k)) false));
                sum = Y (\s k n. iszero k 0 (plus (divides k n k 0) (s (pred k) n)))
            in Y (\search n. eq (sum (pred n) n) n I (search (plus 2 n))) 3)"_t;
}

// The witness is replayed again, by the plain evaluator.
void require_replays(const Witness& witness, const Model& model, const Both<Term>& terms) {
  const Both<Element> responses{witness.left, witness.right};
  Both<Element> upper;
  for (const std::size_t side : {0U, 1U}) {
    const Bounds<Element> plain = unfold_plainly(terms[side], model, witness.tower,
                                                 witness.environment, witness.continuation, 300);
    REQUIRE(below(responses[side], plain.upper));
    if (witness.exact) REQUIRE(below(plain.lower, responses[side]));
    upper[side] = witness.exact
                      ? responses[side]
                      : respond(Program(terms[side], model), witness.tower, witness.environment,
                                witness.continuation, {.fuel = 5'000'000})
                            .upper;
  }
  const bool separates = !below(responses[0], upper[1]) || !below(responses[1], upper[0]);
  REQUIRE(separates);
}

// A reduct by rules that need not be sound, or the term with one index changed.
Term relative_of(const Term& term, Random& random) {
  const std::vector<Reduct> steps = reducts(term, everything());
  if (!steps.empty() && random.percent(50)) return random.pick(steps).term;
  Path path;
  for (const Node* part = term.get(); part->first; part = part->child(path.back()).get())
    path.push_back(part->second && part->second->sort() == Sort::Term && random.percent(60) ? 1
                                                                                            : 0);
  return replace_at(
      term, path,
      random.percent(30)
          ? "Omega"_t
          : lambda(Name("e"),
                   app(shift(subterm(term, path), 1),
                       variable(random.percent(60) ? 0 : subterm(term, path)->number + 1))));
}

// `verify` accepts the verdict, and rejects the same evidence for a statement that is false: a
// proof when one side is another term, and a witness when both are the same.
void require_verifies(const Comparison& comparison, const Both<Term>& terms, const Model& model,
                      Relation relation = Relation::Equal) {
  static Random random(13);
  if (comparison.verdict == Verdict::Open) return;
  const std::string json = stored(comparison, terms, model, relation);
  INFO(json.substr(0, 3000));
  REQUIRE(verify_text(json) == "holds");
  const std::size_t side = random.below(2);
  Both<Term> forged = terms;
  forged[side] = terms[1 - side];
  if (comparison.verdict == Verdict::Holds) {
    for (unsigned tries = 0;
         compare(forged[0], forged[1], model, relation, Shrinking::Off, 20'000).verdict !=
         Verdict::Fails;
         ++tries) {
      REQUIRE(tries < 20);
      const Term other = free_variable(Name("other"));
      forged = terms;
      if (tries < 8 && !terms[side]->has(HasFree))
        forged[side] = relative_of(terms[side], random);
      else
        forged[tries % 2] = terms[0]->command ? named(free_covariable(Name("a")), other) : other;
    }
  }
  INFO("forged: " << print(forged[0]) << "  and  " << print(forged[1]));
  REQUIRE(verify_text(stored(comparison, forged, model, relation)).substr(0, 8) == "rejected");
}

struct Census {
  const Model& model;
  std::size_t equal = 0;
  std::size_t distinct = 0;

  void examine(const Term& left, const Term& right, const Points& points, Relation relation,
               Shrinking shrinking, Random& random) {
    INFO(model.name << " " << print(left) << "  and  " << print(right));
    const Comparison comparison = compare(left, right, model, relation, shrinking, 20'000);
    require_verifies(comparison, {left, right}, model, relation);
    if (comparison.witness) {
      ++distinct;
      if (relation != Relation::Equal)
        if (comparison.witness->exact)
          REQUIRE(!below(comparison.witness->left, comparison.witness->right));
      require_replays(*comparison.witness, model, {left, right});
    }
    if (comparison.verdict != Verdict::Holds) return;
    ++equal;
    const Bounds<Table> a = tabulate(Program(left, model), points, {}, {30'000});
    const Bounds<Table> b = tabulate(Program(right, model), points, {}, {30'000});
    REQUIRE(!a.lower.exceeds(b.upper));
    if (relation != Relation::Below) REQUIRE(!b.lower.exceeds(a.upper));
    const Element point = points.element(points.position(random.below(points.count())));
    for (const std::size_t depth : {20U, 120U}) {
      const Bounds<Element> x = unfold_plainly(left, model, points.domain(), {}, point, depth);
      const Bounds<Element> y = unfold_plainly(right, model, points.domain(), {}, point, depth);
      REQUIRE(below(x.lower, y.upper));
      if (relation != Relation::Below) REQUIRE(below(y.lower, x.upper));
    }
  }
};

TEST_CASE("the expected equalities") {
  for (const auto& row : rows_of("equalities.tsv")) {
    for (const Model& model : kBothModels) {
      INFO(model.name << " " << row.at("what"));
      const Both<Term> terms{read_term(row.at("left")), read_term(row.at("right"))};
      const Comparison comparison = compare(terms[0], terms[1], model);
      REQUIRE(comparison.verdict ==
              (row.at(model.name) == "equal" ? Verdict::Holds : Verdict::Fails));
      require_verifies(comparison, terms, model);
      if (!comparison.witness) continue;
      REQUIRE(comparison.witness->exact);
      require_replays(*comparison.witness, model, terms);
      if (has(row.at("what"), "no witness exists over chain:2"))
        CHECK(comparison.witness->tower.responses != Responses::chain(2));
    }
  }
}

TEST_CASE("every witness replays, and no pair called equal has different tables") {
  Random random(11);
  for (const Model& model : kModels) {
    const Points points(model.tower(), model.usual_rank);
    for (const Relation relation : {Relation::Equal, Relation::Below}) {
      Census census{model};
      for (const Term& term : random_terms(everything(), 400, 20))
        census.examine(relative_of(term, random), term, points, relation,
                       random.percent(10) ? Shrinking::On : Shrinking::Off, random);
      INFO(model.name << " " << census.equal << " " << census.distinct);
      CHECK(census.equal >= 100);
      CHECK(census.distinct >= 20);
      CHECK(census.equal + census.distinct >= 380);
    }
  }
}

TEST_CASE("the same holds of terms with fixed points and control") {
  Random random(12);
  for (const Model& model : kBothModels) {
    const Points points(model.tower(), model.usual_rank);
    Census census{model};
    for (const Term& term : recursive_terms(model, 5000 / kFewer))
      census.examine(term, relative_of(term, random), points, Relation::Equal, Shrinking::Off,
                     random);
    CHECK(census.equal >= 2000 / kFewer);
    CHECK(census.distinct >= 200 / kFewer);
    CHECK(census.equal + census.distinct >= 4750 / kFewer);
  }
}

TEST_CASE("bisimulation is general") {
  const std::vector<std::tuple<Model, const char*, const char*>> equal{
      {cbn, R"(fst (Y (\p. pair (f (snd p)) (g (fst p)))))", R"(Theta (\x. f (g x)))"},
      {cbn, R"(Y (\r x y. f x (r y x)) a b)", R"(Y (\r. f a (f b r)))"},
      {cbn, R"(Y (\r b. f b (r (not b))) true)", R"(Y (\r. f true (f false r)))"},
      {cbn, R"(Y (\r x. f x (r (g x))) a)", R"(Theta (\r x. f x (r (g x))) a)"},
      {cbn, R"(Y (\r. callcc (\k. f r)))", "Theta f"},
      {cbn, R"((\x y. x y x) (\y x. y (x y x)))", "Y"},
      {cbv, R"(Z (\r x. r (f x)))", R"(Z (\r x. r (f (f x))))"},
      {cbv, R"(Z (\r x. callcc (\k. k (r (f x)))))", R"(Z (\r x. r (f x)))"},
      {cbn_stop, "Y", "Theta"}};
  for (const auto& [model, left, right] : equal) {
    INFO(left);
    const Both<Term> terms{read_term(left), read_term(right)};
    const Comparison comparison =
        compare(terms[0], terms[1], model, Relation::Equal, Shrinking::Off, 10'000'000);
    CHECK(comparison.verdict == Verdict::Holds);
    require_verifies(comparison, terms, model);
  }
}

TEST_CASE("divergence is proved with its reason") {
  const std::vector<std::tuple<Model, const char*, const char*>> cases{
      {cbn, "Omega", "repeats a state"},
      {cbn, R"((\x. x x x) (\x. x x x))", "growing context"},
      {cbn, "Y K", "consumes arguments"},
      {cbv, "Y f", "growing context"},
      {cbv, R"(Z (\r n. r (succ n)) 0)", "growing arguments"},
      {cbv, "callcc I (callcc I)", "flow analysis"}};
  for (const auto& [model, text, reason] : cases) {
    const TreeNode root = tree_of(read_term(text), model, 3)[0];
    INFO(text << ": " << root.reason);
    CHECK(root.form == TreeNode::Form::Bottom);
    CHECK(has(root.reason, reason));
    for (const Term& other : {"Omega"_t, "I"_t})
      require_verifies(compare(read_term(text), other, model), {read_term(text), other}, model);
  }
  // It repeats its code for long, and then ends.
  CHECK(compare(R"(Y (\r n. iszero n x (r (pred n))) 40)"_t, "Omega"_t, cbn).verdict ==
        Verdict::Fails);
}

TEST_CASE("the checker rejects a relation with a claim missing or false") {
  const std::vector<Claim> good = compare(R"(Y (\x. f (f x)))"_t, "Y f"_t, cbn).proof.relation;
  REQUIRE(good.size() >= 2);
  const auto accepts = [&](const std::vector<Claim>& claims) {
    return is_bisimulation(cbn, Relation::Equal, claims[0].pair, claims);
  };
  CHECK(accepts(good));
  CHECK(!accepts({good.begin(), good.end() - 1}));
  const std::vector<Claim> bottoms = compare("Omega"_t, "Y K"_t, cbn).proof.relation;
  for (const Claim::Ground ground : {Claim::Ground::Joinable, Claim::Ground::Diverge,
                                     Claim::Ground::Greatest, Claim::Ground::Heads}) {
    Claim forged = bottoms.at(0);
    forged.pair[1] = "<K I I | k1>"_t;
    forged.ground = ground;
    CHECK(!accepts({forged}));
  }
}

TEST_CASE("what cannot be decided is unknown, and hides no difference elsewhere") {
  const Budget budget(Limits{.fuel = 20'000'000});
  const Term search = odd_perfect_search();
  const Term f = "f"_t;
  CHECK(compare(app(app(f, search), "x"_t), app(app(f, "Omega"_t), "y"_t), cbn).verdict ==
        Verdict::Fails);
  const Comparison open = compare(app(f, search), app(f, "Omega"_t), cbn);
  CHECK(open.verdict == Verdict::Open);
  CHECK(open.depth == 1);
  CHECK(has(open.obstacle, option_named("fuel")));
}

TEST_CASE("the order of the model") {
  const auto is_below = [](const char* left, const char* right, const Model& model) {
    return compare(read_term(left), read_term(right), model, Relation::Below).verdict;
  };
  CHECK(is_below("f (f Omega)", "Y f", cbn) == Verdict::Holds);
  CHECK(is_below("Y f", "f (f Omega)", cbn) == Verdict::Fails);
  CHECK(is_below(R"(\x. Omega)", "I", cbv) == Verdict::Holds);
  CHECK(is_below(R"(\x. Omega)", "Omega", cbv) == Verdict::Fails);
}

TEST_CASE("witnesses are small, and say where the terms part") {
  const Comparison comparison = compare("f a x"_t, "f a Omega"_t, cbn);
  REQUIRE(comparison.witness);
  CHECK(has(comparison.reason(),
            "in the 2nd argument of f, the left calls x and the right diverges"));
  const Witness witness = compare("2000"_t, "2001"_t, cbn).witness.value_or(Witness{});
  CHECK(witness.tower.responses == Responses::chain(2));
  CHECK(witness.continuation.weight() > 0);
  CHECK(witness.continuation.weight() < 30);
}

TEST_CASE("a tree refers back where it repeats") {
  const std::vector<TreeNode> nodes = tree_of(R"(Y (\r. f Omega r))"_t, cbn, 12);
  CHECK(nodes[0].head == "f");
  CHECK(nodes.at(nodes[0].children.at(0)).form == TreeNode::Form::Bottom);
  CHECK(nodes.back().form == TreeNode::Form::Back);
  CHECK(nodes[nodes.back().target].head == "f");
  CHECK(tree_of("100"_t, cbn, 5).back().form == TreeNode::Form::Cut);
}

TEST_CASE("a witness whose responses are only bounds still separates the terms") {
  // The part before the difference is undecided, but is asked only for another response.
  const Both<Term> terms{app(app("f"_t, app("g"_t, app("f"_t, odd_perfect_search()))), "y"_t),
                         "f (g (f Omega)) z"_t};
  Witness witness{cbn.tower(Responses::powerset(2))};
  const Domain& tower = witness.tower;
  const auto element = [&](const char* text) {
    return parse_element(Source("", text), tower.variables());
  };
  witness.environment.variables = {
      {Name("f"), element("{[{[] -> {1}}] -> {1}, [bot, {[] -> {0}}] -> {0}}")},
      {Name("g"), element("{[{[] -> {1}}] -> {1}}")},
      {Name("y"), element("top")},
      {Name("z"), {}}};
  const Query query(cbn, Relation::Equal, terms[0], terms[1]);
  REQUIRE(query.replay(witness, 100'000));
  REQUIRE_FALSE(witness.exact);
  require_replays(witness, cbn, terms);
  // Where the bounds overlap, different lower bounds are not enough.
  witness.environment.variables[Name("y")] = {};
  const Query overlapping(cbn, Relation::Equal, terms[0], "g (g top) y"_t);
  witness.environment.variables[Name("top")] = element("top");
  CHECK_FALSE(overlapping.replay(witness, 100'000));
  CHECK(witness.left != witness.right);
}

}  // namespace
}  // namespace mutilde
