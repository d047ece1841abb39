#include "semantics/denotation/denotation.hpp"

#include <algorithm>

#include "cps/stop.hpp"
#include "cps/translate.hpp"
#include "semantics/denotation/demand_solver.hpp"
#include "semantics/divergence/divergence.hpp"
#include "semantics/machine/unload.hpp"

namespace mutilde {
namespace {

Bounds<Table> solve_in_rounds(const Program& program, const Points& points,
                              const Environment& environment, const Element* continuation,
                              Effort effort) {
  Bounds<Table> bounds{Table(points), Table::greatest(points)};
  const Allowance allowance(effort.fuel);
  std::optional<DemandSolver> solver;
  try {
    solver.emplace(program, points, environment, continuation);
    solver->expect(effort.questions);
    // A large table is dear to solve, so more is explored before the first look at it.
    Fuel effort_now = 8192 + 8 * points.words();
    for (unsigned round = 0; !allowance.spent();
         effort_now = std::min(4 * effort_now, kEndlessFuel / 4)) {
      const bool last = effort_now >= allowance.left();
      const bool open = solver->explore(std::min(effort_now, allowance.left()));
      solver->solve(bounds.lower, bounds.upper, effort.jobs);
      if (!open || last || bounds.exact()) break;
      // A large term asks many questions without any recursion, so its first rounds do not count.
      if (effort_now < 4 * steps_to_read(program.code)) continue;
      if (++round % 2 != 0 || round > 6) continue;
      DemandSolver widened(program, points, environment, continuation);
      Table unused(points);
      widened.widen(3 * round);
      widened.explore(std::min(effort_now / 2, allowance.left()));
      widened.solve(unused, bounds.upper, effort.jobs);
      if (bounds.exact()) break;
    }
  } catch (const LimitReached& limit) {
    bounds.limit = limit;
    if (solver && limit.limit == Limit::Fuel) {
      const Budget to_finish(current_limits().with_fuel(kEndlessFuel));
      solver->solve(bounds.lower, bounds.upper, effort.jobs);
    }
  }
  if (bounds.exact()) bounds.limit.reset();
  if (solver) bounds.divergence = solver->divergence();
  return bounds;
}

// Throws unless the term gives its continuation a value, and does nothing else with it.
void require_value(const Term& term) {
  if (term->is_value()) return;
  const auto machine = Machine::create(Engine::ByValue);
  const Ref own = new_unknown();
  for (Fuel effort = kFirstEffort; term->sort() == Sort::Term; effort *= 8) {
    State state = machine->start(term, own);
    const Halt halt = machine->run(state, effort);
    if (halt == Halt::Suspended) {
      if (prove_divergence(Engine::ByValue, Unloader(*machine).state(machine->start(term, own)),
                           effort))
        break;
      continue;
    }
    Unloader unloader(*machine);
    unloader.term(state.focus);
    if (halt == Halt::Return && state.stack == own &&
        std::ranges::count(unloader.atoms(), own) == 0)
      return;
    break;
  }
  throw InputError(
      "--value needs a term that simply returns a value; this one diverges, calls a free name or "
      "keeps its continuation");
}

}  // namespace

Program::Program(const Term& term, Model model, Route route)
    : engine(route == Route::Cps ? Engine::CpsTarget : engine_for(model)),
      is_command(term->is(Kind::Command)),
      free(free_names({term})) {
  if (route == Route::Cps) {
    Translation translation = to_cps(term, model, CpsStyle::Model);
    code = std::move(translation.program);
    covariables = std::move(translation.covariables);
    std::erase(covariables, std::pair(stop_name(), stop_name()));
  } else {
    code = as_evaluated(term, model);
    for (const Name name : free.covariables) covariables.emplace_back(name, name);
  }
}

Bounds<Table> tabulate(const Program& program, const Points& points, const Environment& environment,
                       Effort effort) {
  return solve_in_rounds(program, points, environment, nullptr, effort);
}

Bounds<Element> respond(const Program& program, const Domain& tower, const Environment& environment,
                        const Element& continuation, Effort effort) {
  const Points one(tower);
  Bounds<Table> bounds = solve_in_rounds(program, one, environment, &continuation, effort);
  const Budget to_finish(limits_for_report());
  return {bounds.lower.at(0), bounds.upper.at(0), std::move(bounds.limit),
          std::move(bounds.divergence)};
}

// The value sends each w of the rank below to the table of the term applied to w.
Bounds<Element> value_of(const Term& term, const Domain& tower, Rank rank,
                         const Environment& environment, Route route) {
  require_value(term);
  Bounds<Element> bounds;
  if (number(rank) == 0) return bounds;
  const Lattice& arguments = listed(tower.with(Carrier::W), previous(rank));
  const Points points(tower.with(Carrier::K), previous(rank));
  const Name argument = FreshNames({term}).take("w");
  const Program program(app(term, free_variable(argument)), Model::ByValue, route);
  Environment extended = environment;
  std::vector<Step> lower;
  std::vector<Step> upper;
  for (Lattice::Index w = 0; w < arguments.size(); ++w) {
    extended.variables[argument] = arguments.element(w);
    const Bounds<Table> result = tabulate(program, points, extended);
    const Budget to_finish(limits_for_report());
    lower.push_back({arguments.element(w), result.lower.element()});
    upper.push_back({arguments.element(w), result.upper.element()});
    if (result.limit) bounds.limit = result.limit;
  }
  const Budget to_finish(limits_for_report());
  bounds.lower = Element::function(std::move(lower));
  bounds.upper = Element::function(std::move(upper));
  return bounds;
}

}  // namespace mutilde
