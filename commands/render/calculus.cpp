// Simple types, and lists of calculi and rules.
#include "commands/render/render.hpp"

namespace mutilde::commands {
namespace {

std::string sequent(const Judgement& judgement, Alphabet alphabet) {
  const auto list = [&](const Assumptions& assumptions) {
    std::vector<std::string> items;
    for (const auto& [name, type] : assumptions)
      items.push_back(print(free_variable(name), {alphabet}) + " : " + print(type, alphabet));
    return joined(items, ", ");
  };
  const auto words = [](std::vector<std::string> parts) {
    std::erase(parts, "");
    return joined(parts, " ");
  };
  const std::string left = list(judgement.variables);
  const std::string right = list(judgement.covariables);
  const std::string subject = print(judgement.subject, {alphabet});
  const std::string turnstile = spelled(alphabet, "|-", "⊢", "\\vdash");
  const std::string bar = spelled(alphabet, "|", "|", "\\mid");
  if (!judgement.type.shape) return format("{} : ({})", subject, words({left, turnstile, right}));
  const std::string typed = subject + " : " + print(judgement.type, alphabet);
  if (judgement.subject->sort() == Sort::Context)
    return words({left, bar, typed, turnstile, right});
  return words({left, turnstile, typed, right.empty() ? "" : bar, right});
}

Json derivation_json(const Judgement& judgement) {
  return Json::object({{"rule", judgement.rule},
                       {"conclusion", sequent(judgement, Alphabet::Ascii)},
                       {"premises", Json::array(judgement.premises, derivation_json)}});
}

void derivation_rows(const Judgement& judgement, Alphabet alphabet, std::size_t depth,
                     std::vector<std::vector<std::string>>& rows) {
  rows.push_back({judgement.rule, std::string(2 * depth, ' ') + sequent(judgement, alphabet)});
  for (const Judgement& premise : judgement.premises)
    derivation_rows(premise, alphabet, depth + 1, rows);
}

std::string derivation_latex(const Judgement& judgement) {
  const std::map<std::string, std::string> labels{{"->I", "{\\to}I"},
                                                  {"->E", "{\\to}E"},
                                                  {"->L", "{\\to}L"},
                                                  {"mu", "\\mu"},
                                                  {"mu~", "\\tilde\\mu"}};
  const std::vector<std::string> premises = texts_of(judgement.premises, derivation_latex);
  return format("\\frac{{\\displaystyle {}}}{{\\displaystyle {}}}\\,{{\\scriptstyle {}}}",
                joined(premises, " \\quad\n"), sequent(judgement, Alphabet::Latex),
                labels.contains(judgement.rule) ? labels.at(judgement.rule)
                                                : "\\mathrm{" + judgement.rule + "}");
}

std::string equation(const TypeError& error, Alphabet alphabet) {
  return print(error.left, alphabet) + " = " + print(error.right, alphabet);
}

const Model& model_for(const Calculus& calculus) {
  return calculus.grammar.allows(HasData) ? model_with_data() : usual_model(calculus.passing);
}

}  // namespace

Json to_json(const Typed& result, const View& /*view*/) {
  const auto& [error, conclusion] = result.typing;
  if (error) {
    return Json::object({{"type", Json()},
                         {"subterm", print(opened_subterm(result.term, error->path))},
                         {"equation", equation(*error, Alphabet::Ascii)}});
  }
  const auto write = [](const Type& type) { return print(type); };
  Json fields = Json::object({{"type", print(conclusion.type)},
                              {"variables", Json::by_name(conclusion.variables, write)},
                              {"covariables", Json::by_name(conclusion.covariables, write)}});
  return result.derivation ? fields.add("derivation", derivation_json(conclusion)) : fields;
}

std::string to_text(const Typed& result, const View& view) {
  const auto& [error, conclusion] = result.typing;
  const bool latex = view.alphabet == Alphabet::Latex;
  if (error) {
    return format(latex ? "{}: ${}$ needs ${}$, which no finite type solves"
                        : "{}: {} needs {}, which no finite type solves",
                  view.verdict("untypable", Exit::Refuted),
                  view.show(opened_subterm(result.term, error->path)),
                  equation(*error, view.alphabet));
  }
  const std::string line = result.term->has(HasFree) ? sequent(conclusion, view.alphabet)
                                                     : print(conclusion.type, view.alphabet);
  if (latex) return displayed(result.derivation ? derivation_latex(conclusion) : line);
  std::vector<std::vector<std::string>> rows;
  if (result.derivation) derivation_rows(conclusion, view.alphabet, 0, rows);
  return result.derivation ? aligned(rows, "") : line;
}

std::vector<Json> to_json(const Listed& result, const View& /*view*/) {
  std::vector<Json> objects;
  for (const Calculus* calculus : result.calculi) {
    for (const Rule& rule : calculus->rules) {
      Json json = result.others ? Json::object() : Json::object({{"calculus", calculus->name}});
      json.add("rule", rule.name).add("group", rule.group);
      objects.push_back(json.add("law", rule.law.empty() ? Json() : Json(rule.law)));
    }
  }
  return objects;
}

std::string to_text(const Listed& result, const View& view) {
  std::vector<std::vector<std::string>> rows;
  if (!result.others) {
    rows.push_back({"calculus", "model", "from"});
    for (const Calculus* calculus : result.calculi)
      rows.push_back({calculus->name, model_for(*calculus).name, calculus->source});
    return aligned(rows, "");
  }
  const Calculus& calculus = *result.calculi[0];
  for (const Rule& rule : calculus.rules) {
    const Law law =
        rule.law.empty() || calculus.grammar.allows(HasData) ? Law() : parse_law(rule.law);
    rows.push_back({rule.name, rule.group,
                    law.left ? view.show(law.left) + " = " + view.show(law.right) : rule.law});
  }
  return format("{} ({})\n{}{}", view.bold(calculus.name), calculus.source, aligned(rows),
                result.others->empty() ? ""
                                       : view.message(format("  by {@eta} or {@rules}: {}",
                                                             joined(*result.others, ", "))));
}

}  // namespace mutilde::commands
