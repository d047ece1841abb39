// Laws and declared rules: terms with metavariables, which are matched and instantiated.
#pragma once

#include <map>

#include "calculi/calculus.hpp"
#include "syntax/parser.hpp"

namespace mutilde {

struct Law {
  Term left;
  Term right;
  std::vector<Warning> warnings{};
};

/// Reads `L = R`, or with Symbol::Rewrites `L => R`, whose left side must be a pattern: the
/// arguments of its metavariables are different bound names, and it has all those of the right
/// side.
Law parse_law(Tokens& tokens, const Definitions& definitions, Symbol sign = Symbol::Equals);
/// Reads a whole text, without the prelude.
Law parse_law(const std::string& text);
/// Each side is read by itself, so that neither can change how the other is read.
Law parse_law(const std::string& left, const std::string& right);

std::vector<Term> arguments_of(const Node& metavariable);
/// The letter that gives its kind.
inline char letter_of(const Node& metavariable) { return metavariable.name.text()[0]; }

/// What each metavariable stands for, as a body under one binder for each argument. The hole of ?F
/// is its argument.
using Bindings = std::map<Name, Term>;

std::vector<Bindings> match(const Term& pattern, const Term& term);
Term instance(const Term& pattern, const Bindings& bindings);

/// Writes ⟨M | N :: e⟩ as ⟨M N | e⟩, and ⟨M | μ̃x. ⟨N | e⟩⟩ with a let or a redex, if the grammar
/// lacks them.
Term resugar(const Term& term, Grammar grammar);

/// A user's calculus: these rules, after those of the base if there is one.
Calculus declare_calculus(const std::string& name, const Calculus* base,
                          const std::vector<std::pair<std::string, Law>>& rules);

}  // namespace mutilde
