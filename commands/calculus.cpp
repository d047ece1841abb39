// `translate`, `type` and `rules`
#include "base/text.hpp"
#include "calculi/explicit_terms.hpp"
#include "calculi/translations.hpp"
#include "calculi/types.hpp"
#include "cli/files.hpp"
#include "commands/commands.hpp"
#include "syntax/binary.hpp"

namespace mutilde::cli {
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
  Json premises = Json::array();
  for (const Judgement& premise : judgement.premises) premises.add(derivation_json(premise));
  return Json::object({{"rule", judgement.rule},
                       {"conclusion", sequent(judgement, Alphabet::Ascii)},
                       {"premises", premises}});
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
  std::vector<std::string> premises;
  for (const Judgement& premise : judgement.premises) premises.push_back(derivation_latex(premise));
  return format("\\frac{{\\displaystyle {}}}{{\\displaystyle {}}}\\,{{\\scriptstyle {}}}",
                joined(premises, " \\quad\n"), sequent(judgement, Alphabet::Latex),
                labels.contains(judgement.rule) ? labels.at(judgement.rule)
                                                : "\\mathrm{" + judgement.rule + "}");
}

Exit report_type_error(const Term& term, const TypeError& error, const Reporter& out) {
  const Term part = opened_subterm(term, error.path);
  const auto equation = [&](Alphabet alphabet) {
    return print(error.left, alphabet) + " = " + print(error.right, alphabet);
  };
  out.result(
      [&] {
        return Json::object(
            {{"type", Json()}, {"subterm", print(part)}, {"equation", equation(Alphabet::Ascii)}});
      },
      [&] {
        return format(
            out.alphabet == Alphabet::Latex ? "{}: ${}$ needs ${}$, which no finite type solves"
                                            : "{}: {} needs {}, which no finite type solves",
            out.verdict("untypable", Exit::Refuted), out.show(part), equation(out.alphabet));
      });
  return Exit::Refuted;
}

Exit write_binary(const Request& request, const Reporter& out) {
  const Options& options = request.options;
  for (const char* other : {"to", "by", "de-bruijn", "latex"}) options.exclude("blc", other);
  const std::string path = options.text("output");
  if (!path.empty() && suffix_of(path) != ".blc" && suffix_of(path) != ".blc8")
    throw InputError(
        format("the name of this output ends in .blc or .blc8, which '{}' does not", path));
  const std::string bits = print_binary(translate(request.terms[0].meaningful(), kLambdaTerms));
  if (!path.empty()) write_file(path, suffix_of(path) == ".blc8" ? pack_binary(bits) : bits);
  out.result([&] { return Json::object({{"result", bits}}); },
             [&] { return path.empty() ? bits : counted(bits.size(), "bit"); });
  return Exit::Done;
}

void list_calculi(const Request& request, const Reporter& out) {
  std::vector<std::vector<std::string>> rows{{"calculus", "model", "from"}};
  for (const Calculus* calculus : request.workspace.all_calculi()) {
    rows.push_back({calculus->name, name_of(calculus->own), calculus->source});
    for (const Rule& rule : calculus->rules) {
      if (out.json)
        out.write_json(Json::object({{"calculus", calculus->name},
                                     {"rule", rule.name},
                                     {"group", rule.group},
                                     {"law", rule.law.empty() ? Json() : Json(rule.law)}}));
    }
  }
  if (!out.json) out.write_text(aligned(rows, ""));
}

}  // namespace

Exit run_translate(const Request& request, Reporter& out) {
  const Options& options = request.options;
  if (options.flag("blc")) return write_binary(request, out);
  if (options.has("output")) throw InputError("--output goes with --blc here");
  if (!options.has("to") && !options.has("by") && !options.flag("de-bruijn"))
    throw InputError("translate needs --to CALCULUS, --by TRANSLATION, --de-bruijn or --blc");
  const Calculus* target =
      options.has("to") ? &find_calculus(options.text("to"), request.workspace.calculi) : nullptr;
  const Input& input = request.terms[0];
  Term term = target != nullptr && target->grammar.holds(input.term()) && !options.has("by")
                  ? input.term()
                  : input.meaningful();
  if (const auto way = options.choice<std::size_t>("by"))
    term = std::array{delta, phi, psi, with_callcc}[*way](term);
  const bool indices =
      options.flag("de-bruijn") || (target != nullptr && target->grammar.allows(HasExplicit));
  if (target != nullptr) term = translate(term, target->grammar);
  if (indices && term->has(HasLet | HasMuTilde)) term = translate(term, kLambdaMuTerms);
  out.last_term = term;
  out.de_bruijn = indices;
  out.result([&] { return Json::object({{"result", print(term, {.de_bruijn = indices})}}); },
             [&] { return out.show_program(term); });
  return Exit::Done;
}

Exit run_type(const Request& request, Reporter& out) {
  const Term meaningful = request.terms[0].meaningful();
  const Term term =
      request.options.has("calculus") ? as_lambda_mu(request.in_calculus().second) : meaningful;
  const bool derive = request.options.flag("derivation");
  const Typing typing = infer_type(term, derive ? Derivation::Keep : Derivation::Omit);
  if (typing.error) return report_type_error(term, *typing.error, out);
  const Judgement& conclusion = typing.conclusion;
  const auto json = [&] {
    Json fields = Json::object({{"type", print(conclusion.type)}});
    for (const auto& [key, assumptions] : {std::pair{"variables", &conclusion.variables},
                                           {"covariables", &conclusion.covariables}}) {
      Json types = Json::object();
      for (const auto& [name, type] : *assumptions) types.add(name.text(), print(type));
      fields.add(key, types);
    }
    return derive ? fields.add("derivation", derivation_json(conclusion)) : fields;
  };
  const auto text = [&] {
    const std::string line = term->has(HasFree) ? sequent(conclusion, out.alphabet)
                                                : print(conclusion.type, out.alphabet);
    if (out.alphabet == Alphabet::Latex)
      return displayed(derive ? derivation_latex(conclusion) : line);
    std::vector<std::vector<std::string>> rows;
    if (derive) derivation_rows(conclusion, out.alphabet, 0, rows);
    return derive ? aligned(rows, "") : line;
  };
  out.result(json, text);
  return Exit::Done;
}

Exit run_rules(const Request& request, Reporter& out) {
  const Budget reading(current_limits().with_fuel(kEndlessFuel));
  if (!request.options.has("calculus")) {
    list_calculi(request, out);
    return Exit::Done;
  }
  const Calculus chosen = request.named_calculus();
  std::vector<std::vector<std::string>> rows;
  for (const Rule& rule : chosen.rules) {
    if (out.json)
      out.write_json(Json::object({{"rule", rule.name},
                                   {"group", rule.group},
                                   {"law", rule.law.empty() ? Json() : Json(rule.law)}}));
    const std::optional<Law> law =
        rule.law.empty() ? std::nullopt : std::optional(parse_law(rule.law));
    rows.push_back(
        {rule.name, rule.group, law ? out.show(law->left) + " = " + out.show(law->right) : ""});
  }
  std::vector<std::string> others =
      find_calculus(chosen.name, request.workspace.calculi).rule_names();
  const std::vector<std::string> names = chosen.rule_names();
  const std::set<std::string> in_force(names.begin(), names.end());
  std::erase_if(others, [&](const std::string& name) { return in_force.contains(name); });
  if (!out.json)
    out.write_text(format("{} ({})\n{}{}", out.bold(chosen.name), chosen.source, aligned(rows),
                          others.empty() ? "" : "  by --eta or --rules: " + joined(others, ", ")));
  return Exit::Done;
}

}  // namespace mutilde::cli
