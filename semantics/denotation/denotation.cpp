#include "semantics/denotation/denotation.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "semantics/compiled/head_start.hpp"
#include "semantics/compiled/normaliser.hpp"
#include "semantics/denotation/demand_solver.hpp"
#include "semantics/divergence/divergence.hpp"
#include "semantics/machine/unload.hpp"
#include "semantics/models/exact.hpp"

namespace mutilde {
namespace {

// A term that runs long is replaced by its normal form, if that is no larger than this.
constexpr std::uint64_t kLargestNormal = 10'000;

// Point by point. Each round allows four times the steps.
Bounds<Table> unfold_in_rounds(const Program& program, const Points& points,
                               const Environment& environment, const Element* continuation,
                               Effort effort) {
  require_few(points, "a table by the equations");
  Bounds<Table> bounds{Table(points), Table::greatest(points)};
  const Allowance allowance(effort.fuel);
  try {
    Exact exact(program.model, points.domain(), environment);
    for (Fuel steps = 64; !bounds.exact() && !allowance.spent(); steps *= 4) {
      Table upper(points);
      for (std::uint64_t point = 0; point < points.count(); ++point) {
        const std::size_t position = points.position(point);
        const auto [least, most] = exact.respond(
            program.code, continuation != nullptr ? *continuation : points.element(position),
            steps);
        bounds.lower.raise(position, least);
        upper.raise(position, most);
      }
      bounds.upper.lower_to(upper);
    }
  } catch (const LimitReached& limit) {
    bounds.limit = limit;
  }
  return bounds;
}

constexpr Fuel kShortReading = 40'000;

// Each point at which the bounds differ is taken by itself, with its share of the effort.
// `reading` is the most that is spent on reading one closure as an element.
void solve_pointwise(const Program& program, const Points& points, const Environment& environment,
                     const Element* continuation, Bounds<Table>& bounds, Fuel effort,
                     Fuel reading) {
  constexpr std::uint64_t kMostPoints = 2000;
  if (program.evaluator.passing != Passing::ByName || points.count() > kMostPoints) return;
  const Allowance allowance(effort);
  const Points one(points.domain());
  Table upper(points);
  for (std::uint64_t point = 0; point < points.count(); ++point) {
    const std::size_t position = points.position(point);
    Element most = bounds.upper.at(position);
    if (most != bounds.lower.at(position) && !allowance.spent()) {
      const Element own = continuation != nullptr ? *continuation : points.element(position);
      DemandSolver solver(program, one, environment, &own);
      Bounds<Table> found{Table(one), Table::greatest(one)};
      const Allowance share(allowance.left() / 4);
      solver.collapse(std::clamp<Fuel>(share.left() / 4, kShortReading, reading));
      for (Fuel turn = 4096; !share.spent() && solver.explore(std::min(turn, share.left()));)
        spend(turn = std::min(2 * turn, Fuel{1} << 15U));
      solver.solve(found.lower, found.upper, 1);
      bounds.lower.raise(position, found.lower.at(0));
      most = found.upper.at(0);
    }
    upper.raise(position, most);
  }
  bounds.upper.lower_to(upper);
}

Bounds<Table> solve_in_rounds(const Program& program, const Points& points,
                              const Environment& environment, const Element* continuation,
                              Effort effort) {
  if (program.route == Route::Equations)
    return unfold_in_rounds(program, points, environment, continuation, effort);
  Bounds<Table> bounds{Table(points), Table::greatest(points)};
  const Allowance allowance(effort.fuel);
  std::optional<DemandSolver> solver;
  std::unique_ptr<compiled::Normaliser> normaliser;
  bool may_compile = program.route == Route::Direct && program.model.passing == Passing::ByName;
  try {
    solver.emplace(program, points, environment, continuation, effort.questions);
    // A large table is dear to solve, so more is explored before the first look at it.
    Fuel effort_now = 8192 + 8 * points.words();
    for (unsigned round = 0; !allowance.spent();
         effort_now = std::min(4 * effort_now, kEndlessFuel / 4)) {
      const bool last = effort_now >= allowance.left();
      const bool open = solver->explore(std::min(effort_now, allowance.left()));
      solver->solve(bounds.lower, bounds.upper, effort.jobs);
      if (!open || last || bounds.exact()) break;
      if (!solver->divergence().empty()) normaliser.reset();
      if (effort_now >= compiled::steps_before_compiling(program.code) &&
          std::exchange(may_compile, false) && solver->divergence().empty() &&
          compiled::is_worth_compiling(allowance))
        normaliser = compiled::Normaliser::of(program.code, kLargestNormal);
      if (normaliser &&
          normaliser->advance(compiled::head_start(effort_now, normaliser->bytes(), allowance),
                              kLargestNormal)) {
        const Term normal = std::exchange(normaliser, nullptr)->term();
        if (normal && normal != program.code)
          return solve_in_rounds(Program(normal, program.model), points, environment, continuation,
                                 effort);
      }
      if (normaliser && normaliser->size() > kLargestNormal) normaliser.reset();
      // A large term asks many questions without any recursion, so its first rounds do not count.
      if (effort_now < 4 * steps_to_read(program.code)) continue;
      if (++round % 2 != 0 || round > 6) continue;
      DemandSolver widened(program, points, environment, continuation);
      Table unused(points);
      widened.widen(3 * round);
      widened.explore(std::min(effort_now / 2, allowance.left()));
      widened.solve(unused, bounds.upper, effort.jobs);
      // A growing parameter needs many readings that fail early, and a huge numeral a few long
      // ones.
      for (const Fuel reading : {kShortReading, kEndlessFuel}) {
        if (effort.questions == 0 && !bounds.exact())
          solve_pointwise(program, points, environment, continuation, bounds,
                          std::min(4 * effort_now, allowance.left() / 2), reading);
      }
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
void require_value(const Term& term, const Evaluator& evaluator) {
  if (term->is_value()) return;
  const auto machine = evaluator.create();
  const Ref own = new_unknown();
  State state;
  Halt halt = Halt::Suspended;
  const auto run = [&](Fuel effort) {
    return (halt = machine->run(state = machine->start(term, own), effort)) != Halt::Suspended;
  };
  const auto read = [&] { return Unloader(*machine).state(machine->start(term, own)); };
  for (Pursuit pursuit; term->sort() == Sort::Term && !pursuit.attempt(evaluator, run, read);) {
  }
  if (halt == Halt::Return && state.stack == own) {
    Unloader unloader(*machine);
    unloader.term(state.focus);
    if (std::ranges::count(unloader.atoms(), own) == 0) return;
  }
  throw InputError(
      format("{@value} needs a term that simply returns a value; this one diverges, calls a free "
             "name or keeps its continuation"));
}

}  // namespace

std::optional<std::size_t> separating_position(const Bounds<Table>& left,
                                               const Bounds<Table>& right, bool both_ways) {
  const std::optional<std::size_t> position = left.lower.exceeds(right.upper);
  return position || !both_ways ? position : right.lower.exceeds(left.upper);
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
Bounds<Element> value_of(const Term& term, const Model& model, const Domain& tower, Rank rank,
                         const Environment& environment, Route route) {
  require_value(term, model.evaluator());
  Bounds<Element> bounds;
  if (number(rank) == 0) return bounds;
  const Lattice& arguments = listed(tower.with(Carrier::W), previous(rank));
  const Points points(tower.with(Carrier::K), previous(rank));
  const Name argument = FreshNames({term}).take("w");
  const Program program(app(term, free_variable(argument)), model, route);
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
