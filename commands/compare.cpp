// `equal`, `below`, `law` and `assert`
#include "checks/law.hpp"
#include "commands/demonstrate.hpp"
#include "commands/output.hpp"
#include "commands/request.hpp"

namespace mutilde::commands {
namespace {

using Question = Compared::Question;

// A suggestion that can be proved by itself is a lemma too.
Hints hints_for(const Request& request, const Model& model, Relation relation) {
  Hints hints{request.workspace.lemmas[model.name]};
  for (const std::string& text : request.options.all("given")) {
    const Source source(option_named("given"), text);
    Tokens tokens(source, Dialect::Term, request.workspace.settings.names());
    const Law pair = parse_law(tokens, request.workspace.definitions);
    tokens.expect(Symbol::End, "the end of the pair");
    if (pair.left->has(HasMeta) || pair.right->has(HasMeta) || pair.left->sort() == Sort::Context)
      throw InputError(format("{@given} takes two terms, whose free names stand for anything"));
    hints.suggestions.push_back({model.prepare(pair.left), model.prepare(pair.right)});
    Comparison alone = compare(pair.left, pair.right, model, relation, Shrinking::Off,
                               current_limits().fuel / 256, hints);
    if (alone.witness)
      note(request.host(), format("the pair {} is false: {}", text, alone.reason()));
    if (alone.verdict == Verdict::Holds)
      hints.lemmas.push_back(
          as_lemma(std::move(alone.proof), {pair.left, pair.right}, model, relation));
  }
  return hints;
}

// A proof that is stored holds those of its lemmas, so one that is very large or deep is not kept.
void keep_as_lemma(const Request& request, const Compared& result, Relation relation) {
  constexpr std::size_t kMostLemmas = 64;
  const std::function<std::size_t(const Proof&)> weight = [&](const Proof& proof) {
    std::size_t sum = 1 + proof.relation.size() + proof.derivation.size();
    for (const Proof& part : proof.parts) sum += 200 + weight(part);
    return sum;
  };
  if (result.comparison.verdict != Verdict::Holds || result.terms[0] == result.terms[1] ||
      std::max(result.terms[0]->size, result.terms[1]->size) > 20'000 ||
      weight(result.comparison.proof) > 10'000)
    return;
  std::vector<Lemma>& lemmas = request.workspace.lemmas[result.model.name];
  if (lemmas.size() == kMostLemmas) lemmas.erase(lemmas.begin());
  lemmas.push_back(as_lemma(result.comparison.proof, result.terms, result.model, relation));
}

// An assertion that is not decided does not hold.
void relate(const Request& request, Question question, const Sink& sink) {
  const bool below = question == Question::Below || request.relation == Symbol::Below;
  const auto deliver = [&](auto result) {
    if (request.relation == Symbol::Differs) result.exit = opposite(result.exit);
    sink(std::move(result));
  };
  const Model& model = request.options.model();
  if (model.has_data()) return deliver(relate_programs(request, question, below));
  const Relation relation = below ? Relation::Below : Relation::Equal;
  const Both<Term> terms{request.terms[0].meaningful(), request.terms[1].meaningful()};
  Comparison comparison = compare(terms[0], terms[1], model, relation, Shrinking::On, kEndlessFuel,
                                  hints_for(request, model, relation));
  Compared result{exit_for(comparison.verdict), question,     model, terms,
                  std::move(comparison),        request.terms};
  result.demonstration = demonstrate(request, terms, model, result.comparison, relation);
  if (question == Question::Assertion) keep_as_lemma(request, result, relation);
  deliver(std::move(result));
}

void judge(const Request& request, const Law& law, const Model& model, const Rule* rule,
           const Sink& sink) {
  const Budget own(current_limits());
  auto [instance, comparison, shapes, cases] = decide_law(law, model);
  Demonstration demonstration = demonstrate(request, instance, model, comparison);
  sink(Compared{exit_for(comparison.verdict), Question::Law, model, instance, std::move(comparison),
                request.terms, &law, rule, std::move(demonstration), shapes, std::move(cases)});
}

// With a strategy, the target must lie on its path; otherwise anywhere in the graph.
Verdict reaches(const Term& from, const Term& to, const Calculus& calculus,
                const Options& options) {
  const std::optional<Strategy> strategy = options.choice<Strategy>("strategy");
  if (!strategy) return reduces_to(from, to, calculus, options.count("nodes", 2000));
  Reducer reducer(from, calculus, *strategy);
  for (std::uint64_t steps = options.number("steps", 200'000); reducer.term() != to; --steps) {
    if (reducer.find() == nullptr) return Verdict::Fails;
    if (steps == 0) return Verdict::Open;
    reducer.step();
  }
  return Verdict::Holds;
}

Reached assert_reduction(const Request& request) {
  const auto [calculus, term] = request.in_calculus();
  const Term target = calculus.grammar.allows(HasData) ? request.in_calculus(1).second
                                                       : calculus.read(request.terms[1].term());
  const Verdict verdict = reaches(term, target, calculus, request.options);
  constexpr std::array kReasons{
      "it reduces to that in {}", "it does not reduce to that in {}",
      "no reduction was found in {} ({@nodes} or {@steps} raises the limit)"};
  return {exit_for(verdict), format(kReasons[static_cast<std::size_t>(verdict)], calculus.name)};
}

}  // namespace

void run_equal(const Request& request, const Sink& sink) { relate(request, Question::Equal, sink); }

void run_below(const Request& request, const Sink& sink) { relate(request, Question::Below, sink); }

void run_law(const Request& request, const Sink& sink) {
  if (request.law) return judge(request, *request.law, request.options.model(), nullptr, sink);
  if (!request.options.has("calculus"))
    throw InputError(format("law needs an equation 'L = R', or {@calculus}"));
  const Calculus calculus = request.named_calculus();
  if (calculus.grammar.allows(HasExplicit))
    throw InputError(calculus.name +
                     " has no laws; `check` tests it through its reading as lambda-mu");
  for (const Rule& rule : calculus.rules)
    judge(request, parse_law(rule.law), request.options.model(calculus.passing), &rule, sink);
}

void run_assertion(const Request& request, const Sink& sink) {
  if (request.relation == Symbol::Reduces) return sink(assert_reduction(request));
  relate(request, Question::Assertion, sink);
}

}  // namespace mutilde::commands
