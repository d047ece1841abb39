#include "commands/typing.hpp"

#include "calculi/translations.hpp"
#include "commands/chain.hpp"
#include "commands/points.hpp"
#include "domains/element_type.hpp"

namespace mutilde::commands {

Explanation explain(const Term& term, const Model& model, const Domain& tower,
                    const Environment& environment, const Element& type, bool holds) {
  Explanation explanation{{}, environment};
  const Term subject = term->has(HasMuTilde | HasStack) && model.has_pure_cps
                           ? translate(term, kLambdaMuTerms + HasLet)
                           : term;
  try {
    const Budget share(current_limits().with_fuel(current_limits().fuel / 16));
    for (const Step& step : type.steps()) {
      for (const Prime prime : tower.responses.greatest_in(step.result)) {
        const typing::Derivation& found = explanation.derivations.emplace_back(
            typing::derive(subject, model, tower, environment, step.argument, prime, holds));
        if (!holds) return explanation;
        if (found.judgements.empty() || fault_in(found, environment))
          throw std::logic_error("the checker rejected a derivation");
      }
    }
  } catch (const LimitReached& limit) {
    explanation = {{}, environment, format("no derivation is shown: {}", limit.what())};
  }
  return explanation;
}

void run_has(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  const Model& model = options.model();
  const Domain tower = model.tower(options.responses());
  const Term term = request.terms[0].meaningful();
  const Source source(option_named("has"), options.text("has"));
  const bool is_command = term->is(Kind::Command);
  const Element given =
      element_of(intersection::read(source), tower.with(is_command ? Carrier::R : Carrier::C));
  const Element type = is_command ? Element::step({}, given) : given;
  const Program program(term, model, options.choice<Route>("via").value_or(Route::Direct));
  Environments environments(request, program.free, tower, options.rank(model.usual_rank));
  for (std::uint64_t number = 0; number < environments.count; ++number) {
    environments.select(number);
    Ascribed result{Exit::Done, model, &environments.current, tower};
    Element lacking;
    for (const Step& step : type.steps()) {
      const Bounds<Element> bounds = respond(program, tower, environments.current, step.argument);
      if (below(step.result, bounds.lower)) continue;
      const std::vector<Prime> missed = tower.responses.greatest_in(step.result, bounds.upper);
      result.exit = missed.empty() ? Exit::Undecided : Exit::Refuted;
      result.obstacle = bounds.limit ? bounds.limit->what() : "";
      if (missed.empty()) continue;
      lacking = Element::step(step.argument, tower.responses.prime(missed[0]));
      break;
    }
    const auto as_type = [&](const Element& element) {
      return type_of(is_command ? element({}) : element,
                     tower.with(is_command ? Carrier::R : Carrier::C), *result.table);
    };
    result.type = as_type(type);
    if (!lacking.least()) result.lacking = as_type(lacking);
    if (options.flag("explain") && result.exit != Exit::Undecided)
      result.explanation = explain(term, model, tower, environments.current,
                                   lacking.least() ? type : lacking, lacking.least());
    sink(result);
    if (result.exit == Exit::Undecided && fuel_used() >= current_limits().fuel) break;
  }
}

void run_approximants(const Request& request, Rank rank, const Sink& sink) {
  const Model& model = request.options.model();
  const Domain tower = model.tower(request.options.responses());
  const Term term = request.terms[0].meaningful();
  if (term->is(Kind::Command))
    throw InputError(format("{@approximants} takes a term, not a command"));
  const Points points(tower, rank);
  Environments environments(request, free_names({term}), tower, rank);
  if (environments.count > 1)
    throw InputError(
        format("a chain is for one environment; fix the free names with {@set} and {@set-co}"));
  environments.select(0);
  Chained chain{Exit::Done, model, rank, tower};
  const auto table_of = [&](const Term& of) {
    const Bounds<Table> bounds =
        tabulate(Program(of, model, request.options.choice<Route>("via").value_or(Route::Direct)),
                 points, environments.current, {current_limits().fuel / 8});
    if (!bounds.exact()) chain.exit = Exit::Undecided;
    return bounds.lower.element();
  };
  const Element limit = table_of(term);
  follow_chain(request, term, chain, [&](const Term& unfolded, bool is_shown) {
    const Element element = table_of(unfolded);
    if (is_shown) chain.elements.push_back(element);
    return std::pair(type_of(element, tower.with(Carrier::C), *chain.table),
                     chain.exit == Exit::Done && element == limit);
  });
  chain.limit = type_of(limit, tower.with(Carrier::C), *chain.table);
  sink(chain);
}

void run_principal_type(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  options.exclude("intersection", "derivation");
  const Model& model = options.model();
  PrincipalType type = principal_type(
      request.terms[0].meaningful(), model,
      options.has("depth") ? std::optional(options.count("depth", 0)) : std::nullopt);
  const Exit exit = type.obstacle.empty() ? Exit::Done : Exit::Undecided;
  sink(Principal{exit, model, std::move(type)});
}

}  // namespace mutilde::commands
