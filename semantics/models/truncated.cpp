#include "semantics/models/truncated.hpp"

#include "base/stack.hpp"

namespace mutilde {

Truncated::Truncated(const Model& model, const Domain& tower, Rank rank, Environment environment)
    : equations_(model.equations()), tower_(tower), rank_(rank) {
  for (auto& [name, element] : environment.variables)
    element = tower.variables().project(element, rank);
  for (auto& [name, element] : environment.covariables) element = tower.project(element, rank);
  equations_->set_up(tower, std::move(environment));
}

Element Truncated::respond(const Term& term, const Element& continuation) {
  return respond(equations_->start(*term, equations_->embed(continuation, Carrier::K)));
}

Table Truncated::tabulate(const Term& term, const Points& points) {
  require_few(points, "a truncated table");
  Table table(points);
  for (std::uint64_t point = 0; point < points.count(); ++point)
    table.raise(points.position(point), respond(term, points.element(points.position(point))));
  return table;
}

Element Truncated::respond(Response response) {
  if (stack_low()) return deeper([&] { return respond(response); });
  spend(4);
  const Meaning function = response.function;
  if (function->carrier == Carrier::C || function->carrier == Carrier::K)
    response.argument =
        project(response.argument, tower_.with(function->carrier).arguments().carrier, rank_)
            .embedded;
  const auto compute = [&]() -> Finite {
    if (function->finite == nullptr) return {respond(response.step())};
    const auto at = [&](Meaning argument, Carrier carrier) {
      return project(argument, carrier, rank_).element;
    };
    if (function->carrier == Carrier::W)
      return {(*function->finite)(at(response.argument.first(), Carrier::W))(
          at(response.argument.rest(), Carrier::K))};
    return {(*function->finite)(
        at(response.argument, tower_.with(function->carrier).arguments().carrier))};
  };
  return results_(address(function.object), address(response.argument.object), compute).element;
}

// The function on a listed lattice with these results.
template <class Result>
Element Truncated::function_on(Carrier carrier, Rank rank, Result result) {
  const Lattice& arguments = listed(tower_.with(carrier), rank);
  std::vector<Element> results;
  std::vector<Step> steps;
  for (Lattice::Index argument = 0; argument < arguments.size(); ++argument) {
    results.push_back(result(equations_->embed(arguments.element(argument), carrier)));
    Element inherited;
    for (const Lattice::Index lower : arguments.lower_covers(argument))
      inherited = join(inherited, results[lower]);
    if (inherited != results.back()) steps.push_back({arguments.element(argument), results.back()});
  }
  return Element::canonical_function(std::move(steps));
}

// πₙ. The odd number for the rank is no address.
Truncated::Finite Truncated::project(Meaning meaning, Carrier carrier, Rank rank) {
  if (stack_low()) return deeper([&] { return project(meaning, carrier, rank); });
  spend(4);
  const Domain domain = tower_.with(carrier);
  const auto projection = [&] {
    if (domain.trivial(rank)) return Element();
    if (meaning->finite != nullptr) return domain.project(*meaning->finite, rank);
    if (domain.is_list()) {
      std::vector<Element> items = project(meaning.rest(), carrier, previous(rank)).element.items();
      items.insert(items.begin(), project(meaning.first(), Carrier::C, previous(rank)).element);
      return Element::list(std::move(items));
    }
    return function_on(domain.arguments().carrier, domain.inner(rank), [&](Meaning argument) {
      if (carrier != Carrier::W) return respond(meaning(argument));
      return function_on(Carrier::K, previous(rank), [&](Meaning k) {
        return respond(meaning(equations_->pair(argument, k)));
      });
    });
  };
  return results_(address(meaning.object), 2 * number(rank) + 1, [&] {
    Element element = projection();
    return Finite{element, equations_->embed(element, carrier)};
  });
}

}  // namespace mutilde
