// The one binder-aware traversal, and the substitutions and queries that are built on it.
#pragma once

#include <functional>
#include <unordered_set>
#include <vector>

#include "base/blocks.hpp"
#include "base/stack.hpp"
#include "syntax/term.hpp"

namespace mutilde {

/// Copies a term. `visit(subterm, depth)` is told how many binders lie above the subterm, and
/// returns its replacement, or no term to have its children visited.
template <class Visit>
Term replace(const Term& term, Visit&& visit, std::uint32_t depth = 0) {
  if (stack_low()) return deeper([&] { return replace(term, visit, depth); });
  if (!term) return {};
  spend(1);
  if (Term replacement = visit(term, depth)) return replacement;
  Term first = replace(term->first, visit, depth + (term->binds(0) ? 1 : 0));
  Term second =
      term->second ? replace(term->second, visit, depth + (term->binds(1) ? 1 : 0)) : Term();
  return rebuild(term, std::move(first), std::move(second));
}

/// Rebuilds a term from its leaves up.
template <class Change>
Term from_below(const Term& term, Change& change) {
  if (stack_low()) return deeper([&] { return from_below(term, change); });
  if (!term) return {};
  spend(1);
  Term first = from_below(term->first, change);
  return change(rebuild(term, std::move(first), from_below(term->second, change)));
}

/// Replaces each loose index: `image(occurrence, index, depth)` gets the index as seen from
/// outside.
template <class Image>
Term replace_loose(const Term& term, Image&& image) {
  return replace(term, [&](const Term& part, std::uint32_t depth) -> Term {
    if (part->loose <= depth) return part;
    return part->is_index() ? image(part, part->number - depth, depth) : Term();
  });
}

/// Adds `amount` to the loose indices from `cutoff` on.
Term shift(const Term& term, std::int64_t amount, std::uint32_t cutoff = 0);

/// The body of a binder, with a term for its variable or a context for its covariable.
Term instantiate(const Term& body, const Term& argument);

/// Parigot's structural substitution in the body of a μ. Each [α]M becomes [α]`plug(M, depth)`,
/// where `depth` counts the binders between the command and the μ, the μ excluded.
Term substitute_structurally(const Term& body,
                             const std::function<Term(Term, std::uint32_t)>& plug);

/// ⟨M | N₁ :: … :: Nₙ :: e⟩ is ⟨M N₁ … Nₙ | e⟩. Returns those two parts.
std::pair<Term, Term> fold_stack(const Node& command);

bool occurs(const Term& term, std::uint32_t index);

/// Replaces free variables and covariables; `image` returns no term for those that stay.
Term replace_free(const Term& term, const std::function<Term(const Node&)>& image);

/// Calls `visit` on the nodes in prefix order, and enters those for which it returns true. A large
/// part that is shared is entered only once.
void for_each_node(const Term& term, const std::function<bool(const Term&)>& visit);

struct FreeNames {
  std::vector<Name> variables;
  std::vector<Name> covariables;
};
/// In alphabetical order.
FreeNames free_names(const std::vector<Term>& terms);

/// Hands out names that occur nowhere in some terms, free or bound.
class FreshNames {
 public:
  explicit FreshNames(const std::vector<Term>& terms);
  Name take(const std::string& stem);

 private:
  std::unordered_set<Name> taken_;
};

/// The positions of the children that lead from a root to a subterm.
using Path = MeteredVector<std::uint8_t>;
Term subterm(const Term& root, const Path& path);
Term replace_at(const Term& root, const Path& path, Term replacement);
/// The way to the first innermost node that has one of the features.
Path path_to(const Term& root, unsigned features);

/// The subterm, with free names for the indices that are bound above it.
Term opened_subterm(const Term& root, const Path& path);

}  // namespace mutilde
