#include "mutilde/mutilde.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "calculi/explicit_terms.hpp"
#include "calculi/translations.hpp"
#include "checks/step_checker.hpp"
#include "cps/translate.hpp"
#include "domains/element_text.hpp"
#include "semantics/equality/compare.hpp"
#include "syntax/parser.hpp"
#include "syntax/printer.hpp"

namespace mutilde::inline v1 {

struct Access {
  static Expression wrap(Term term) {
    Expression expression;
    expression.term_ = std::make_shared<const Term>(std::move(term));
    return expression;
  }
  static const Term& term(const Expression& expression) {
    if (!expression.term_) throw InputError("the expression is empty");
    return *static_cast<const Term*>(expression.term_.get());
  }
};

namespace {

// Runs the work within the limits of the settings, and turns failures into the public Error.
template <class Work>
auto guarded(const Settings& settings, Work work) {
  Limits limits{std::min(settings.fuel, kEndlessFuel),
                std::min(settings.memory_megabytes, kEndlessFuel >> 20U) << 20U};
  std::atomic<std::int64_t> account = 0;
  limits.account = &account;
  if (settings.timeout_seconds > 0) {
    limits.deadline = std::chrono::steady_clock::now() +
                      std::chrono::microseconds(
                          static_cast<std::int64_t>(1e6 * std::min(settings.timeout_seconds, 1e9)));
  }
  try {
    return deeper<call_on_segment>([&] {
      const Budget budget(limits);
      return work();
    });
  } catch (const InputError& cause) {
    Error error(cause.what());
    error.line = cause.place ? cause.place->line : 0;
    error.column = cause.place ? cause.place->column : 0;
    throw Error(error);
  } catch (const LimitReached& cause) {
    Error error(cause.what());
    error.is_limit = true;
    throw Error(error);
  }
}

Model model_of(const Settings& settings) {
  return static_cast<Model>(choose("model", settings.model, model_names()));
}
Domain tower_of(const Settings& settings) {
  return {model_of(settings), Responses::parse(settings.responses)};
}
Rank rank_of(const Settings& settings) {
  return settings.rank ? Rank{std::min(*settings.rank, 64U)} : default_rank(model_of(settings));
}

Term meaningful(const Expression& expression) {
  Term term = as_lambda_mu(Access::term(expression));
  if (const auto offence = find_offence(term, kMeaningfulTerms))
    throw InputError("the term has no meaning in the models: " + offence->cause);
  return term;
}

std::pair<Calculus, Term> in_calculus(const Expression& expression, const Settings& settings) {
  const Term& source = Access::term(expression);
  const Calculus& calculus = settings.calculus.empty()
                                 ? default_calculus(source, model_of(settings))
                                 : find_calculus(settings.calculus);
  const Term term = settings.calculus.empty() ? translate(calculus.read(source), calculus.grammar)
                                              : calculus.read(source);
  if (const auto offence = find_offence(term, calculus.grammar))
    throw InputError(format("the term is not in {}: {}", calculus.name, offence->cause));
  return {calculus.with_rules({}), term};
}

Counterexample published(const Witness& witness) {
  const Budget to_finish(limits_for_report());
  const Domain& tower = witness.tower;
  const auto json = [](const Element& element, const Domain& domain) {
    return print(element, domain, ElementForm::Json);
  };
  Counterexample result{tower.responses.name(),
                        json(witness.continuation, tower),
                        {},
                        {},
                        json(witness.left, tower.with(Carrier::R)),
                        json(witness.right, tower.with(Carrier::R))};
  for (const auto& [name, element] : witness.environment.variables)
    result.variables[name.text()] = json(element, tower.variables());
  for (const auto& [name, element] : witness.environment.covariables)
    result.covariables[name.text()] = json(element, tower);
  return result;
}

}  // namespace

std::string Expression::text() const {
  return guarded({}, [&] { return print(Access::term(*this)); });
}

Expression parse(std::string_view text) {
  return guarded({}, [&] { return Access::wrap(read_term(text)); });
}

Denotation denote(const Expression& term, const Settings& settings) {
  return guarded(settings, [&] {
    const Term closed = meaningful(term);
    if (closed->has(HasFree)) throw InputError("denote takes a closed term");
    const Points points(tower_of(settings), rank_of(settings));
    const Bounds<Table> bounds = tabulate(Program(closed, model_of(settings)), points);
    const Budget to_finish(limits_for_report());
    const auto json = [&](const Table& table) {
      return print(table.element(), points.domain().with(Carrier::C), ElementForm::Json);
    };
    return Denotation{bounds.exact(),           points.count(),     bounds.lower.answering(),
                      bounds.upper.answering(), json(bounds.lower), json(bounds.upper)};
  });
}

Equality equal(const Expression& left, const Expression& right, const Settings& settings) {
  return guarded(settings, [&] {
    const Comparison comparison = compare(meaningful(left), meaningful(right), model_of(settings));
    if (comparison.witness)
      return Equality{Equality::Verdict::Distinct, comparison.reason(),
                      published(*comparison.witness)};
    return Equality{comparison.verdict == Verdict::Holds ? Equality::Verdict::Equal
                                                         : Equality::Verdict::Unknown,
                    comparison.reason(), std::nullopt};
  });
}

std::string cps(const Expression& term, const Settings& settings) {
  return guarded(settings, [&] {
    return print(to_cps(meaningful(term), model_of(settings),
                        static_cast<CpsStyle>(choose("style", settings.style, style_names())))
                     .program);
  });
}

Reduction reduce(const Expression& term, const Settings& settings) {
  return guarded(settings, [&] {
    const auto [calculus, start] = in_calculus(term, settings);
    Reducer reducer(start, calculus,
                    static_cast<Strategy>(choose("strategy", settings.strategy, strategy_names())));
    std::uint64_t steps = 0;
    for (; reducer.find() != nullptr && steps < settings.steps; ++steps) reducer.step();
    return Reduction{Access::wrap(reducer.term()), steps, reducer.find() == nullptr};
  });
}

Invariance check(const Expression& term, const Settings& settings) {
  return guarded(settings, [&] {
    meaningful(term);
    const auto [calculus, start] = in_calculus(term, settings);
    const Report report =
        check_graph(start, calculus, {Property::Invariance, tower_of(settings), rank_of(settings)},
                    settings.nodes)
            .report;
    const Tally total = report.total();
    Invariance result{total.preserved, total.violated, total.unknown, report.complete, {}};
    for (const Violation& violation : report.smallest_first()) {
      if (violation.witness)
        result.violations.push_back({violation.rule, Access::wrap(violation.from),
                                     Access::wrap(violation.to), published(*violation.witness)});
    }
    return result;
  });
}

}  // namespace mutilde::inline v1
