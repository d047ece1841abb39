// The kernel's own machine: commands are rewritten by substitution, with no sharing.
#pragma once

#include <stdexcept>
#include <unordered_map>

#include <array>
#include "base/passing.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::kernel {

/// Says which step of the evidence fails.
struct Rejection : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using Pair = std::array<Term, 2>;
using Parts = std::vector<std::pair<std::uint64_t, Pair>>;

/// The unknowns of a command are its free names, which `fresh` tells apart by numbers.
inline bool is_unknown(const Node& node) { return !node.first && !node.is_index(); }

class Rewriter {
 public:
  explicit Rewriter(Passing passing) : by_value(passing == Passing::ByValue) {}

  Term fresh(Kind sort) { return make(sort, {}, {}, {}, ++unknowns_); }
  /// By name, an unknown continuation is a pair of unknowns, the same each time.
  Term as_stack(const Term& covalue);
  /// With those pairs in the places of their continuations.
  [[nodiscard]] Term expanded(const Term& term) const;
  void forget_stacks() { stacks_.clear(); }
  /// Whether a name of the same sort can stand for this.
  [[nodiscard]] bool binds(const Node& part) const {
    return part.sort() == Sort::Term ? !by_value || part.is_value()
                                     : part.sort() == Sort::Context && (by_value || part.covalue);
  }
  /// Goes up to the next β-step, or else to a head, and then returns false.
  bool prepare(Term& state) const;
  /// Goes past the next β-step. Returns false at a head, where it leaves the command.
  bool step(Term& state);
  /// Throws Rejection if it sees that there is none.
  Term to_head(const Term& start);

  /// Only by name. By value a variable is a value, which answers only if its continuation does.
  [[nodiscard]] bool is_top(const Term& head) const {
    return !by_value && head->term()->is(Kind::Free) && head->term()->name == top_name();
  }
  [[nodiscard]] bool agree(const Pair& heads, bool below) const;
  /// For heads that agree: the parts that are not the same, each probed.
  Parts parts_of(const Pair& heads);
  /// Two things that a name can stand for, as commands on fresh unknowns.
  Pair probed(const Pair& parts);
  Pair on_unknown(const Pair& terms);

  const bool by_value;

 private:
  std::uint32_t unknowns_ = 0;
  std::unordered_map<Term, Term> stacks_;
};

/// ⟨M N | e⟩ is ⟨M | N :: e⟩. The first takes it that way as far as it goes, and the second back.
Term spread(const Term& state);
Term folded(const Term& state);

/// The search shares work, so it writes some terms as the λ that they β-reduce to. A match
/// therefore reduces the kernel's terms where it must. That keeps their trees, and so their
/// meanings.
class Matcher {
 public:
  enum class Mode : std::uint8_t {
    Renaming,  ///< The term reduces to the pattern, with unknowns for its free names.
    Instance,  ///< The same, with anything that those names could be bound to.
    Join,      ///< The two have a common reduct.
  };
  /// Past so much fuel, nothing matches.
  Matcher(Rewriter& rewriter, Mode mode, Fuel patience)
      : rewriter_(rewriter), mode_(mode), allowance_(patience) {}

  /// The names keep their bindings from one call to the next.
  bool match(const Term& pattern, const Term& term);
  [[nodiscard]] bool gave_up() const { return allowance_.spent(); }

 private:
  bool match_afresh(const Term& pattern, const Term& term);
  bool bind(const Term& name, const Term& term);
  [[nodiscard]] Term weak_head(const Term& term) const;

  Rewriter& rewriter_;
  Mode mode_;
  Allowance allowance_;
  std::unordered_map<Term, Term> bindings_;
  /// For a large pattern, the last term that it matched. A binding never changes, so it still does.
  std::unordered_map<const Node*, Pair> matched_;
};

/// Whether flow analysis (0CFA) shows that the command never reaches a head.
bool reaches_no_head(const Term& state, bool by_value);
/// The same, by a regular set of states that is closed under a step. Closures that look alike to
/// this depth share a nonterminal. It gives up, with false, when the allowance is spent.
bool stays_in_regular_set(const Term& state, bool by_value, std::uint64_t depth,
                          Allowance allowance);

}  // namespace mutilde::kernel
