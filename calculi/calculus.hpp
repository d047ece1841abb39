// A calculus is a table of named rules over the shared terms.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "base/passing.hpp"
#include "syntax/grammar.hpp"

namespace mutilde {

struct Rule {
  /// Adds what the rule makes of the term at its root, if anything. The term may have loose
  /// indices.
  using Contract = std::function<void(const Term&, std::vector<Term>&)>;
  /// Whether being a redex depends only on the top kNear levels of a term.
  enum class Reach : std::uint8_t { Near, Far };
  static constexpr std::size_t kNear = 3;

  /// `step` returns no term if this is no redex.
  Rule(std::string rule_name, std::string rule_group, std::string rule_law, Kind redex,
       Term (*step)(const Term&), Reach how_far = Reach::Near);
  Rule(std::string rule_name, std::string rule_law, Contract all_steps);

  /// The groups `eta` and `split` are in force only on request.
  [[nodiscard]] bool optional() const { return group == "eta" || group == "split"; }
  [[nodiscard]] bool may_apply(Kind kind) const { return !root || *root == kind; }

  std::string name;  ///< A rule with several shapes has a row for each.
  std::string group;
  std::string law;
  std::optional<Kind> root;
  Contract contract;
  Reach reach;
};

/// The parallel reduction that the calculus has, if any.
enum class Parallel : std::uint8_t { None, RootByRoot, BabaByName, BabaByValue };

struct Calculus {
  std::string name;
  std::string source;
  Passing passing;  ///< It is checked by default in the usual model for this.
  Grammar grammar;
  std::vector<Rule> rules;
  Parallel parallel = Parallel::None;
  /// What sweeps generate, where that is less than the grammar.
  std::optional<Grammar> swept{};

  [[nodiscard]] Grammar generated() const {
    return swept.value_or(grammar) - (HasStrayCommand | HasExplicit);
  }
  /// The same calculus with the rules of these names or groups; with none given, the usual ones.
  [[nodiscard]] Calculus with_rules(const std::vector<std::string>& names, bool eta = false) const;
  [[nodiscard]] std::vector<std::string> rule_names() const;
  /// The term as the calculus reads it: without `let`, a let is a β-redex.
  [[nodiscard]] Term read(const Term& term) const;
};

/// Those of the papers, each with all its rules, the optional ones too.
const std::vector<Calculus>& pure_calculi();
/// There must be one of that name.
const Calculus& pure_calculus(std::string_view name);
/// The first calculus for the model that holds the term, or else the one to translate it into.
const Calculus& default_calculus(const Term& term, Passing passing);

}  // namespace mutilde
