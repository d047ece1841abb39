#include "commands/typing.hpp"

#include "calculi/translations.hpp"
#include "commands/points.hpp"
#include "domains/element_type.hpp"
#include "scheme/definition/equations.hpp"
#include "scheme/denotation/approximant.hpp"
#include "scheme/denotation/runner.hpp"
#include "scheme/denotation/typing.hpp"
#include "scheme/syntax/link.hpp"
#include "scheme/syntax/reader.hpp"
#include "syntax/recursion.hpp"

namespace mutilde::commands {
namespace {

constexpr std::size_t kLongestChain = 64;

// Adds elements until one is the limit. `next(n)` gives the type of the nth, and says whether it is
// that.
template <class Next>
void follow_chain(const Request& request, const Term& term, Chained& chain, Next next) {
  const std::size_t wanted = request.options.count("approximants", 0);
  const auto approximant = chain.model.has_data() ? scheme::approximant : mutilde::approximant;
  if (approximant(term, 0) == term && term != read_term("Omega"))
    throw InputError(
        format("the term has no recursion for {@approximants} to unfold; for the chain of a "
               "function F, write Y F, or Z F by value"));
  for (std::size_t step = 0;
       step < wanted || (!chain.settles && step < kLongestChain && chain.exit == Exit::Done);
       ++step) {
    const auto [type, is_limit] =
        next(approximant(term, chain.settles.value_or(step)), step < wanted);
    if (step < wanted) chain.types.push_back(type);
    if (is_limit && !chain.settles) chain.settles = step;
  }
}

std::vector<Term> constants_in(const std::string& text) {
  constexpr std::int64_t kMost = 10'000;
  std::vector<Term> constants;
  for (const std::string& item : split(text, ',')) {
    const std::size_t dots = item.find("..");
    const std::optional<Integer> first =
        dots == std::string::npos ? std::nullopt : Integer::read(item.substr(0, dots));
    const std::optional<Integer> last = first ? Integer::read(item.substr(dots + 2)) : std::nullopt;
    const std::vector<scheme::Syntax> data = scheme::read_data(
        Source(option_named("constants"), item.substr(item.starts_with('\'') ? 1 : 0)));
    const bool is_constant = dots == std::string::npos && data.size() == 1 &&
                             scheme::type_of(*data[0].datum) <= scheme::Type::Pair;
    if (!is_constant && (!last || *last < *first || *last - *first >= kMost))
      throw InputError(
          format("{@constants} takes constants and ranges of at most 10,000 integers, such as "
                 "0..3,#t,'a; not '{}'",
                 item));
    if (is_constant) constants.push_back(data[0].stripped());
    for (Integer number = first.value_or(0); last && number <= *last; number = number + 1)
      constants.push_back(scheme::integer(number));
  }
  return constants;
}

}  // namespace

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

void run_program_denote(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  for (const char* option :
       {"at", "set", "set-co", "value", "truncated", "explain", "hasse", "output", "summary"}) {
    if (options.flag(option))
      throw InputError(format(
          "{} is for the pure models; with data there are {@constants}, {@has} and {@approximants}",
          option_named(option)));
  }
  options.exclude("has", "approximants");
  const Term term = request.terms[0].linked();
  if (options.has("has")) {
    const Source source(option_named("has"), options.text("has"), Source::Spelling::AsWritten);
    intersection::Read type = intersection::read(source);
    Ascribed result{Exit::Undecided, options.model()};
    if (const std::optional<bool> holds = symbolic::has_type(term, type, result.obstacle))
      result.exit = *holds ? Exit::Done : Exit::Refuted;
    *result.table = std::move(type.table);
    result.type = type.root;
    return sink(result);
  }
  Chained chain{Exit::Done,
                options.model(),
                options.rank(Rank{2}),
                {},
                options.text("constants", "0..3"),
                options.flag("types")};
  const std::vector<Term> constants = constants_in(chain.constants);
  const auto graph_of = [&](const Term& of) {
    const symbolic::Graph graph = symbolic::graph_of(
        options.text("via") == "equations" ? scheme::observe_by_equations(scheme::program_of(of))
                                           : symbolic::observe(of),
        constants, number(chain.rank), *chain.table);
    if (!graph.obstacle.empty())
      std::tie(chain.exit, chain.obstacle) = std::pair(Exit::Undecided, graph.obstacle);
    return graph.type;
  };
  chain.limit = graph_of(term);
  if (options.has("approximants")) {
    follow_chain(request, term, chain, [&](const Term& unfolded, bool /*is_shown*/) {
      const intersection::Id type = graph_of(unfolded);
      return std::pair(type, chain.exit == Exit::Done && type == chain.limit);
    });
  }
  sink(chain);
}

}  // namespace mutilde::commands
