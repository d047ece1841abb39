// Names that stand for terms, and the way back from a term to its names.
#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "syntax/term.hpp"

namespace mutilde {

/// The parser puts the term in the place of the name.
class Definitions {
 public:
  void define(Name name, const Term& term);
  /// The name is read as the term, but the term is never written by it.
  void define_for_input(Name name, const Term& term);
  void forget(Name name) { terms_.erase(name); }
  /// Null if there is none. Ω and Θ stand for Omega and Theta, unless they are defined themselves.
  [[nodiscard]] const Term* find(Name name) const;
  [[nodiscard]] bool contains(Name name) const { return find(name) != nullptr; }
  [[nodiscard]] const Term& at(Name name) const { return terms_.at(name); }
  /// The first and the last few that were defined, or all; in alphabetical order.
  [[nodiscard]] std::vector<std::string> names(std::size_t few = SIZE_MAX / 2) const;
  /// The name whose definition is this very node, if any.
  [[nodiscard]] Name name_at(const Node* node) const;
  /// The first few names that stand for this term.
  [[nodiscard]] std::vector<Name> names_for(const Term& term) const;

 private:
  std::unordered_map<Name, Term> terms_;
  // These may be out of date, and so are held against `terms_`.
  std::vector<Name> order_;
  std::unordered_map<const Node*, Name> by_node_;
  std::unordered_map<Term, std::vector<Name>> by_term_;
};

/// Chooses the defined names by which the parts of a term are written.
class Abbreviations {
 public:
  enum class Extent : std::uint8_t { Used, All };
  /// The definitions that `typed` uses come first, or alone. A name that `shown` has itself, free
  /// or bound, is never chosen. The definitions must outlive this.
  Abbreviations(const Definitions& definitions, const Term& typed, const Term& shown,
                Extent extent);

  /// The likeliest name, if there is any.
  [[nodiscard]] Name of(const Term& term) const;
  /// The names that the typed term uses for it, and then the others.
  [[nodiscard]] std::vector<Name> used_for(const Term& term) const;
  [[nodiscard]] std::vector<Name> others_for(const Term& term) const;

 private:
  const Definitions* definitions_;
  Extent extent_;
  std::unordered_set<Name> written_;
  std::unordered_map<Term, std::vector<Name>> used_;
};

}  // namespace mutilde
