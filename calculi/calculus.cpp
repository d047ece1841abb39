#include "calculi/calculus.hpp"

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "calculi/tables.hpp"

namespace mutilde {

const std::vector<Calculus>& pure_calculi() {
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
  const std::set<std::string> listed(names.begin(), names.end());
  std::set<std::string> present;
  std::vector<std::string> known = rule_names();
  present.insert(known.begin(), known.end());
  for (const Rule& rule : rules) {
    if (present.insert(rule.group).second) known.push_back(rule.group);
  }
  for (const std::string& wanted : names) {
    if (!present.contains(wanted))
      throw InputError(unknown_choice("rule of " + name, wanted, known));
  }
  Calculus chosen = *this;
  std::erase_if(chosen.rules, [&](const Rule& rule) {
    if (eta && (rule.group == "eta" || rule.group == "observational")) return false;
    return names.empty() ? rule.optional()
                         : !listed.contains(rule.name) && !listed.contains(rule.group);
  });
  return chosen;
}

std::vector<std::string> Calculus::rule_names() const {
  std::vector<std::string> names;
  std::set<std::string_view> seen;
  for (const Rule& rule : rules) {
    if (seen.insert(rule.name).second) names.push_back(rule.name);
  }
  return names;
}

Term Calculus::read(const Term& term) const {
  return grammar.allows(HasLet) ? term : expand_lets(term);
}

const Calculus& pure_calculus(std::string_view name) {
  return *std::ranges::find(pure_calculi(), name, &Calculus::name);
}

const Calculus& default_calculus(const Term& term, Passing passing) {
  if (term->has(HasExplicit)) return pure_calculus("lambda-mu-env");
  std::vector<const char*> names{"lambda", "lambda-mu", "lmmt-t", "lmmt-cbn"};
  if (passing == Passing::ByValue) names = {"lambda-v", "lambda-mu-v", "lmmt-q", "lmmt-cbv"};
  if (passing == Passing::ByValue && term->has(HasLet) && !term->has(HasStrayCommand))
    names = {"lambda-cbv", "lambda-mu-tp"};
  for (const char* name : names) {
    const Grammar grammar = pure_calculus(name).grammar;
    if ((grammar + (grammar.allows(HasApply) ? unsigned{HasLet} : 0U)).holds(term))
      return pure_calculus(name);
  }
  return pure_calculus(names.back());
}

}  // namespace mutilde
