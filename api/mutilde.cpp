// The functions of the public header, each a call of its command.
#include "api/embedded.hpp"
#include "commands/render/view.hpp"
#include "commands/request.hpp"

namespace mutilde {

using commands::Input;

inline namespace v1 {
struct Access {
  static Expression wrap(Input input) {
    Expression expression;
    expression.term_ = std::make_shared<const Input>(std::move(input));
    return expression;
  }
  static Expression wrap(Term term) {
    return wrap({std::make_shared<const Source>("", ""),
                 std::make_shared<const Parsed>(Parsed{std::move(term)})});
  }
  static const Input& input(const Expression& expression) {
    if (!expression.term_) throw InputError("the expression is empty");
    return *static_cast<const Input*>(expression.term_.get());
  }
};
}  // namespace v1

namespace {

// Runs the command, and returns what `publish` makes of its one result. `fuel` is for the whole
// call.
template <class Result, class Publish>
auto call(commands::Run* run, const std::vector<Expression>& terms, const Settings& settings,
          Publish publish) {
  std::invoke_result_t<Publish, const Result&> published;
  enter([&] {
    EmbeddedHost host;
    commands::Options bare;
    bare.add("no-prelude");
    const commands::Workspace workspace(host, bare);
    commands::Request request{workspace, options_for(settings)};
    request.options.assume("model", settings.model);
    if (request.options.model().has_data() || request.options.reads_scheme())
      throw InputError("programs with data are for the Interpreter");
    for (const Expression& term : terms) request.terms.push_back(Access::input(term));
    if (run == commands::run_denote && request.terms[0].term()->has(HasFree))
      throw InputError("denote takes a closed term");
    const Budget budget(workspace.limits(request.options));
    request.options.erase("fuel");
    run(request, [&](const commands::Result& result) {
      const Budget to_finish(limits_for_report());
      published = publish(std::get<Result>(result));
    });
  });
  return published;
}

Counterexample published(const Witness& witness) {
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
  std::string text;
  enter([&] { text = print(Access::input(*this).term()); });
  return text;
}

Expression v1::parse(std::string_view text) {
  Expression expression;
  enter([&] {
    const auto source = std::make_shared<const Source>("<term>", text);
    expression =
        Access::wrap({source, std::make_shared<const Parsed>(parse_whole(*source, prelude()))});
  });
  return expression;
}

Denotation v1::denote(const Expression& term, const Settings& settings) {
  return call<commands::Denoted>(
      commands::run_denote, {term}, settings, [](const commands::Denoted& result) {
        const auto [points, least, most] = result.counts.value();
        return Denotation{result.exit == commands::Exit::Done,
                          points,
                          least,
                          most,
                          print(result.bounds.lower, result.domain, ElementForm::Json),
                          print(result.bounds.upper, result.domain, ElementForm::Json)};
      });
}

Equality v1::equal(const Expression& left, const Expression& right, const Settings& settings) {
  return call<commands::Compared>(
      commands::run_equal, {left, right}, settings, [](const commands::Compared& result) {
        const Comparison& comparison = result.comparison;
        return Equality{
            static_cast<Equality::Verdict>(comparison.verdict),
            EmbeddedHost().spell(comparison.reason()),
            comparison.witness ? std::optional(published(*comparison.witness)) : std::nullopt};
      });
}

std::string v1::cps(const Expression& term, const Settings& settings) {
  return call<commands::Converted>(
      commands::run_cps, {term}, settings,
      [](const commands::Converted& result) { return print(result.result); });
}

Reduction v1::reduce(const Expression& term, const Settings& settings) {
  return call<commands::Reduced>(
      commands::run_reduce, {term}, settings, [&](const commands::Reduced& result) {
        if (result.limit && result.steps != settings.steps) throw LimitReached(*result.limit);
        return Reduction{Access::wrap(result.result), result.steps, result.normal};
      });
}

Invariance v1::check(const Expression& term, const Settings& settings) {
  return call<commands::Checked>(
      commands::run_check, {term}, settings, [](const commands::Checked& checked) {
        const Report& report = checked.report;
        const Tally total = report.total();
        Invariance result{total.preserved, total.violated, total.unknown, report.complete, {}};
        for (const Violation& violation : report.smallest_first()) {
          if (violation.witness)
            result.violations.push_back({violation.rule, Access::wrap(violation.from),
                                         Access::wrap(violation.to),
                                         published(*violation.witness)});
        }
        return result;
      });
}

}  // namespace mutilde
