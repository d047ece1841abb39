#include "scheme/induction/induction.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/induction/prover.hpp"

namespace mutilde::logic {
namespace {

constexpr std::size_t kInputsToTry = 1000;

Term as_datum(Expr value) {
  if (value->is(Form::Cons))
    return scheme::cons(as_datum(value->parts[0]), as_datum(value->parts[1]));
  return value->is_numeral() ? scheme::integer(value->numbers[0]) : value->constant;
}

// The lines that state a lemma: its premises, and then one condition or two sides.
std::vector<std::string> statement_of(Theory& theory, const std::vector<Name>& names,
                                      std::array<Expr, 2> sides) {
  Table& t = theory.table;
  const auto words = [&](Expr term) { return in_words(theory, names, term); };
  if (sides[1] != t.yes) return {words(sides[0]), words(sides[1])};
  std::vector<std::string> lines;
  Expr rest = sides[0];
  while (rest->is(Form::If) && !(rest->parts[1]->is_value && rest->parts[2]->is_value) &&
         std::ranges::count(rest->parts, t.yes) > 0) {
    const bool holds = rest->parts[2] == t.yes;
    lines.push_back(
        "if " + words(holds ? t.truth_of(rest->parts[0]) : t.denial(t.truth_of(rest->parts[0]))));
    rest = rest->parts[holds ? 1 : 2];
  }
  lines.push_back((lines.empty() ? "" : "then ") + words(rest));
  return lines;
}

std::string where_it_stuck(Theory& theory, const Exprs& conditions) {
  Table& t = theory.table;
  const auto words = [&](Expr term) { return in_words(theory, theory.claims.back().names, term); };
  if (conditions.empty()) return "";
  const auto is_wanted = [&](Expr condition) {
    return condition->parts[1] == t.no && !calls_within({condition}).empty();
  };
  const auto last = std::find_if(conditions.rbegin(), conditions.rend(), is_wanted);
  const Expr wanted = last != conditions.rend() ? *last : conditions.back();
  std::vector<std::string> given;
  for (const Expr condition : conditions) {
    if (condition != wanted) given.push_back(words(condition));
  }
  return format(", and the proof stuck at {}{}{}", words(t.denial(wanted)),
                given.empty() ? "" : ", given ", joined(given, " and "));
}

Finding search(const symbolic::Claim& claim, const std::vector<Question>& helpers, Fuel effort) {
  Theory theory(questions_of(claim, helpers));
  Samples samples(theory);
  const Function& own = theory.claims.back();
  const Expr same = theory.table.equal(own.sides[0], own.sides[1]);
  Finding finding;
  std::size_t tried = 0;
  const Allowance testing(effort / 16);
  for (const Exprs& input : samples.inputs(own.parameters, kInputsToTry)) {
    if (testing.spent() || finding.suspects.size() == 4) break;
    const Expr result = samples.value(same, input);
    tried += result != nullptr ? 1 : 0;
    if (result == theory.table.no)
      std::ranges::transform(input, std::back_inserter(finding.suspects.emplace_back()), as_datum);
  }
  if (!finding.suspects.empty()) return finding;
  Prover prover(theory, samples);
  for (std::size_t at = 0; at < helpers.size(); ++at) prover.prove(theory.claims[at], effort / 2);
  if (!prover.prove(own, effort)) {
    finding.obstacle = format("both are total, and agree on {}{}", counted(tried, "input"),
                              where_it_stuck(theory, prover.stuck));
    return finding;
  }
  finding.proof = {helpers, {}};
  for (const Lemma& lemma : prover.proof()) finding.proof->lemmas.push_back(stored(theory, lemma));
  return finding;
}

// Whether it is total, and has a recursive function that the claim has too.
bool may_help(const symbolic::Claim& claim, const Question& helper) try {
  const std::size_t apart =
      Theory({helper}).functions.size() + Theory(questions_of(claim, {})).functions.size();
  return Theory(questions_of(claim, {helper})).functions.size() < apart;
} catch (const Beyond&) {
  return false;
}

}  // namespace

Finding find_induction(const symbolic::Claim& claim, std::span<const Question> helpers,
                       Fuel effort) {
  const auto attempt = [&](const std::vector<Question>& chosen, Fuel share) {
    const auto work = [&]() -> std::optional<Finding> {
      try {
        return search(claim, chosen, share);
      } catch (const Beyond&) {
        return std::nullopt;
      }
    };
    return within_fuel((chosen.size() + 3) * share / 2, work).value_or(Finding());
  };
  std::vector<Question> chosen;
  for (const Question& helper : helpers) {
    if (within_fuel(effort / 16, [&] { return may_help(claim, helper); })) chosen.push_back(helper);
  }
  if (!chosen.empty()) {
    // A helper can also lead the search astray, so the claim is tried alone before and after.
    for (const bool is_helped : {false, true}) {
      Finding finding = is_helped ? attempt(chosen, effort) : attempt({}, effort / 4);
      if (finding.proof || !finding.suspects.empty()) return finding;
    }
  }
  return attempt({}, effort);
}

std::vector<std::string> explained(const symbolic::Claim& claim, const Induction& proof) {
  Theory theory(questions_of(claim, proof.helpers));
  std::vector<std::string> lines;
  for (std::size_t at = 0; at < proof.lemmas.size(); ++at) {
    const Lemma lemma = lemma_in(theory, proof.lemmas[at]);
    std::string how = "by cases";
    if (const Expr measure = lemma.measure)
      how = "by induction on " +
            in_words(theory, lemma.names, measure->is(Form::Size) ? measure->parts[0] : measure);
    std::set<std::size_t> used;
    for (const Step& step : lemma.steps) {
      if (step.rule >= Step::Rule::Rewrite && step.lemma != Rules::kItself)
        used.insert(step.lemma + 1);
    }
    const auto digits = [](std::size_t number) { return std::to_string(number); };
    if (!used.empty())
      how += format(", with lemma{} {}", used.size() > 1 ? "s" : "",
                    joined(texts_of(used, digits), ", "));
    lines.push_back(format(
        "  {}, {}:", at + 1 < proof.lemmas.size() ? format("lemma {}", at + 1) : "the claim", how));
    for (const std::string& line : statement_of(theory, lemma.names, lemma.sides))
      lines.push_back("    " + line);
  }
  return lines;
}

}  // namespace mutilde::logic
