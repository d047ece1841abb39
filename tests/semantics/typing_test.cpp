// Elements as types, principal types, derivations and chains.
#include <set>

#include "calculi/reduction.hpp"
#include "calculi/types.hpp"
#include "domains/element_type.hpp"
#include "semantics/denotation/denotation.hpp"
#include "semantics/equality/compare.hpp"
#include "semantics/typing/derivation.hpp"
#include "semantics/typing/principal.hpp"
#include "syntax/enumeration.hpp"
#include "syntax/recursion.hpp"
#include "tests/support/plain.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

using intersection::Id;
using TypeForm = intersection::Form;

Element drawn(const Domain& domain, unsigned depth, Random& random) {
  const Responses& responses = domain.responses;
  if (domain.carrier == Carrier::R)
    return responses.prime(static_cast<Prime>(random.below(responses.primes())));
  std::vector<Element> items;
  std::vector<Step> steps;
  for (std::size_t count = depth == 0 ? 0 : random.below(3); count > 0; --count) {
    if (domain.is_list())
      items.push_back(drawn(domain.with(Carrier::C), depth - 1, random));
    else
      steps.push_back({drawn(domain.arguments(), depth - 1, random),
                       drawn(domain.results(), depth - 1, random)});
  }
  return domain.is_list() ? Element::list(items) : Element::function(steps);
}

std::string type_text(const Element& element, const Domain& domain, bool with_names = false) {
  intersection::Table table;
  const Id type = type_of(element, domain, table);
  const intersection::Written written =
      write(table, {type}, with_names ? intersection::Signs::Unicode : intersection::Signs::Ascii,
            with_names);
  return written.types[0] +
         (written.definitions.empty() ? "" : " where " + joined(written.definitions, ", "));
}

Element typed_element(const std::string& text, const Domain& domain) {
  return element_of(intersection::read(Source("", text)), domain);
}

bool has_type(const Term& term, const Model& model, const Element& type) {
  return std::ranges::all_of(type.steps(), [&](const Step& step) {
    return below(
        step.result,
        respond(Program(term, model), model.tower(), {}, step.argument, {2'000'000}).lower);
  });
}

TEST_CASE("a type reads back as its element, and intersection is the join") {
  Random random(21);
  for (const Model& model : kBothModels) {
    for (const char* responses : {"chain:2", "chain:3", "powerset:2", "downsets:a<c,b<c"}) {
      for (const Carrier carrier : {Carrier::R, Carrier::K, Carrier::C, Carrier::W}) {
        const Domain domain = model.tower(Responses::parse(responses)).with(carrier);
        if (carrier == Carrier::W && !domain.by_value()) continue;
        std::vector<Element> elements;
        const Lattice* lattice =
            Lattice::of(domain, Rank{domain.responses.primes() == 1 ? 2U : 0U});
        for (Lattice::Index at = 0; lattice != nullptr && at < std::min(lattice->size(), 400U);
             ++at)
          elements.push_back(lattice->element(at));
        for (unsigned turn = 0; turn < 100; ++turn)
          elements.push_back(drawn(domain, 1 + turn % 5, random));
        for (const Element& element : elements) {
          const std::string text = type_text(element, domain);
          INFO(model.name << " " << responses << " " << text);
          REQUIRE(typed_element(text, domain) == element);
          REQUIRE(typed_element(type_text(element, domain, true), domain) == element);
          if (carrier == Carrier::K) continue;
          const Element& other = random.pick(elements);
          const Element both =
              typed_element(format("({}) & ({})", text, type_text(other, domain)), domain);
          REQUIRE((both == element) == below(other, element));
          REQUIRE(both == join(element, other));
        }
      }
    }
  }
}

TEST_CASE("a term has a type just if the equations say so, and then it has a derivation") {
  Random random(22);
  for (const Model& model : kModels) {
    std::array<std::size_t, 2> counts{};
    for (const Term& term : random_terms(calculus("lambda-mu"), 600, 14)) {
      const Domain tower =
          model.tower(random.percent(50) ? Responses::chain(2) : Responses::powerset(2));
      const Element point = drawn(tower, 6, random);
      const Bounds<Element> plain = unfold_plainly(term, model, tower, {}, point, 300);
      if (!plain.exact()) continue;
      INFO(model.name << " " << print(term) << " at " << type_text(point, tower));
      REQUIRE(respond(Program(term, model), tower, {}, point).lower == plain.lower);
      const bool answers = reaches(plain.lower, 0);
      ++counts[answers ? 1 : 0];
      typing::Derivation derivation = typing::derive(term, model, tower, {}, point, 0, answers);
      REQUIRE(derivation.judgements.empty() == !answers);
      if (!answers) continue;
      REQUIRE(fault_in(derivation, {}).value_or("") == "");
      derivation.judgements.back().continuation = {};
      if (!reaches(unfold_plainly(term, model, tower, {}, {}, 300).upper, 0))
        REQUIRE(fault_in(derivation, {}));
    }
    CHECK(counts[0] >= 100);
    CHECK(counts[1] >= 50);
  }
}

TEST_CASE("each instance of a principal type holds") {
  Random random(23);
  for (const Model& model : kModels) {
    std::size_t telling = 0;
    std::vector<Term> terms = random_terms(calculus("lambda-mu"), 300, 12);
    terms.insert(terms.end(), 20, R"(\x. x x)"_t);
    for (const Term& term : recursive_terms(model, 40)) terms.push_back(term);
    for (const Term& term : terms) {
      const Budget budget(Limits{.fuel = 20'000'000});
      const PrincipalType principal = principal_type(term, model, 3);
      const Source none("", "");
      intersection::Read instance{{}, 0, {}, &none};
      std::map<Id, Id> images;
      const std::function<Id(Id)> image = [&](Id id) {
        if (images.contains(id)) return images[id];
        intersection::Part part = (*principal.table)[id];
        if (part.form == TypeForm::Variable)
          return images[id] = type_of(drawn(model.tower().variables(), 3, random),
                                      model.tower().variables(), instance.table);
        for (Id& inner : part.parts) inner = image(inner);
        return images[id] = instance.table.make(part);
      };
      instance.root = image(principal.type.value());
      INFO(model.name << " " << print(term) << " : " << write(instance.table, instance.root));
      const Element type = element_of(instance, model.tower().with(Carrier::C));
      REQUIRE(has_type(term, model, type));
      telling += type.least() ? 0U : 1U;
    }
    CHECK(telling >= 100);
  }
}

TEST_CASE("terms with one principal type are equal") {
  for (const Model& model : kModels) {
    std::vector<Term> terms = random_terms(calculus("lambda-mu"), 3000 / kFewer, 10);
    for (const char* calls :
         {"let x = f f in let y = g g in f", "let y = g g in let x = f f in f",
          "let x = f g in let y = f g in x", "let x = f g in let y = f g in y", "let x = f g in x",
          "let x = f g in let y = f f in g", "let y = f f in let x = f g in g"})
      terms.push_back(read_term(format(R"(\f g. {})", calls)));
    std::map<std::string, Term> first_with;
    std::size_t pairs = 0;
    for (const Term& term : terms) {
      const Budget budget(Limits{.fuel = 20'000'000});
      const PrincipalType principal = principal_type(term, model);
      if (principal.is_cut || !principal.obstacle.empty()) continue;
      const std::string type = write(*principal.table, principal.type.value());
      const Term& other = first_with.try_emplace(type, term).first->second;
      if (other == term) continue;
      ++pairs;
      INFO(model.name << " " << print(term) << "  and  " << print(other) << " : " << type);
      REQUIRE(compare(term, other, model).verdict == Verdict::Holds);
    }
    CHECK(pairs > terms.size() / 4);
  }
}

bool is_instance(const intersection::Table& table, Id general, const Term& simple,
                 std::map<Id, Term>& images) {
  const intersection::Part& part = table[general];
  if (part.form == TypeForm::Variable)
    return images.emplace(general, simple).first->second == simple;
  if (part.form == TypeForm::Arrow)
    return simple->is(Kind::Apply) && is_instance(table, part.parts[0], simple->first, images) &&
           is_instance(table, part.parts[1], simple->second, images);
  return part.form == TypeForm::Omega ||
         (part.form == TypeForm::Intersection && std::ranges::all_of(part.parts, [&](Id member) {
            return is_instance(table, member, simple, images);
          }));
}

TEST_CASE(
    "normal forms have different principal types, of which their simple types are instances") {
  const Enumeration all(kLambdaTerms, 9);
  const Calculus with_eta = calculus("lambda", {"beta", "eta"});
  std::set<std::string> types;
  std::size_t normal = 0;
  std::size_t typable = 0;
  for (std::uint64_t number = 0; number < all.count(); ++number) {
    const Term term = all.at(number);
    if (!reducts(term, with_eta).empty()) continue;
    ++normal;
    const PrincipalType principal = principal_type(term, cbn);
    INFO(print(term) << " : "
                     << *types.insert(write(*principal.table, principal.type.value())).first);
    const Typing simple = infer_type(term);
    if (simple.error) continue;
    ++typable;
    std::map<Id, Term> images;
    REQUIRE(is_instance(*principal.table, principal.type.value(), simple.conclusion.type.shape,
                        images));
  }
  CHECK(normal == 994);
  CHECK(types.size() == 994);
  CHECK(typable >= 100);
}

TEST_CASE("the chain of a fixed point rises, and ends at the exact table") {
  for (const Model& model : kBothModels) {
    const Points points(model.tower(), model.usual_rank);
    std::size_t settled = 0;
    for (const Term& term : recursive_terms(model, 100)) {
      INFO(model.name << " " << print(term));
      const Bounds<Table> limit = tabulate(Program(term, model), points, {}, {300'000});
      Table last(points);
      for (std::size_t step = 0; step < 8; ++step) {
        const Bounds<Table> next =
            tabulate(Program(approximant(term, step), model), points, {}, {300'000});
        REQUIRE(!last.exceeds(next.upper));
        REQUIRE(!next.lower.exceeds(limit.upper));
        last = next.lower;
      }
      settled += limit.exact() && last == limit.lower ? 1U : 0U;
    }
    CHECK(settled >= 95);
  }
}

}  // namespace
}  // namespace mutilde
