#include "calculi/calculus.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "calculi/tables.hpp"

namespace mutilde {

const std::vector<Calculus>& built_in_calculi() {
  static const std::vector<Calculus> all = [] {
    std::vector<Calculus> calculi;
    for (const auto tables : kTables) {
      for (Calculus& calculus : tables()) calculi.push_back(std::move(calculus));
    }
    return calculi;
  }();
  return all;
}

Rule::Rule(std::string rule_name, std::string rule_group, std::string rule_law, Kind redex,
           Term (*step)(const Term&), Reach how_far)
    : name(std::move(rule_name)),
      group(std::move(rule_group)),
      law(std::move(rule_law)),
      root(redex),
      contract([step](const Term& term, std::vector<Term>& results) {
        if (Term result = step(term)) results.push_back(std::move(result));
      }),
      reach(how_far) {}

Rule::Rule(std::string rule_name, std::string rule_law, Contract all_steps)
    : name(std::move(rule_name)),
      group("declared"),
      law(std::move(rule_law)),
      contract(std::move(all_steps)),
      reach(Reach::Far) {}

Calculus Calculus::with_rules(const std::vector<std::string>& names, bool eta) const {
  const auto listed = [](const std::vector<std::string>& list, const std::string& word) {
    return std::ranges::count(list, word) > 0;
  };
  std::vector<std::string> known = rule_names();
  for (const Rule& rule : rules) {
    if (!listed(known, rule.group)) known.push_back(rule.group);
  }
  for (const std::string& wanted : names) choose("rule of " + name, wanted, known);
  Calculus chosen = *this;
  std::erase_if(chosen.rules, [&](const Rule& rule) {
    if (eta && (rule.group == "eta" || rule.group == "observational")) return false;
    return names.empty() ? rule.optional()
                         : !listed(names, rule.name) && !listed(names, rule.group);
  });
  return chosen;
}

std::vector<std::string> Calculus::rule_names() const {
  std::vector<std::string> names;
  for (const Rule& rule : rules) {
    if (std::ranges::count(names, rule.name) == 0) names.push_back(rule.name);
  }
  return names;
}

Term Calculus::read(const Term& term) const {
  return grammar.allows(HasLet) ? term : expand_lets(term);
}

const Calculus& find_calculus(std::string_view name, const std::vector<Calculus>& declared) {
  std::vector<std::string> names;
  for (const std::vector<Calculus>* list : {&declared, &built_in_calculi()}) {
    for (const Calculus& calculus : *list) {
      if (calculus.name == name) return calculus;
      names.push_back(calculus.name);
    }
  }
  throw InputError(unknown_choice("calculus", name, names));
}

const Calculus& default_calculus(const Term& term, Model model) {
  if (term->has(HasExplicit)) return find_calculus("lambda-mu-env");
  std::vector<const char*> names{"lambda", "lambda-mu", "lmmt-t", "lmmt-cbn"};
  if (model == Model::ByValue) names = {"lambda-v", "lambda-mu-v", "lmmt-q", "lmmt-cbv"};
  if (model == Model::ByValue && term->has(HasLet) && !term->has(HasStrayCommand))
    names = {"lambda-cbv", "lambda-mu-tp"};
  for (const char* name : names) {
    const Grammar grammar = find_calculus(name).grammar;
    if ((grammar + (grammar.allows(HasApply) ? unsigned{HasLet} : 0U)).holds(term))
      return find_calculus(name);
  }
  return find_calculus(names.back());
}

}  // namespace mutilde
