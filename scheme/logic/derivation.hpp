// Proofs by induction about total functions: their rules, and the check of a whole one.
// docs/scheme-proofs.md says why each rule is sound.
#pragma once

#include "scheme/logic/context.hpp"

namespace mutilde::logic {

struct Step {
  enum class Rule : std::uint8_t {
    Cases,    ///< On the one term, as a condition.
    Unfold,   ///< The one term, a call.
    Rewrite,  ///< With the instance of the `lemma` at the terms, from its left to its right.
    Assume,   ///< That instance. The lemma that is being proved may be used where its measure is
              ///< less.
  };
  static constexpr std::array kRules{"cases", "unfold", "rewrite", "assume"};
  Rule rule;
  Exprs terms;
  std::size_t lemma = 0;
};

/// The sides are equal, for all values of the variables. A condition is stated as equal to #t.
struct Lemma {
  std::vector<Name> names;
  std::vector<Sort> sorts;
  std::array<Expr, 2> sides;
  Expr measure = nullptr;
  std::vector<Step> steps{};  ///< In prefix order. A goal that is seen to be absurd takes none.
};

/// Conditions that are to be shown not to hold together.
struct Goal {
  Goal(Theory& theory, const std::vector<Sort>& sorts, Exprs all);

  Exprs conditions;
  Context context;  ///< It has assumed them.
};

class Rules {
 public:
  /// For the proof of a lemma that comes after those others.
  Rules(Theory& theory, const std::vector<Lemma>& proved, const Lemma& lemma)
      : theory_(theory), proved_(proved), lemma_(lemma) {}

  /// Nothing unless the sides and the measure are safe.
  [[nodiscard]] std::optional<Goal> start() const;
  /// Nothing if the rule does not apply. As a `lemma`, kItself is the one that is being proved.
  std::optional<std::vector<Goal>> apply(Goal& goal, const Step& step) const;
  bool may_use(Goal& goal, const Step& step) const;

  static constexpr std::size_t kItself = SIZE_MAX;

 private:
  Theory& theory_;
  const std::vector<Lemma>& proved_;
  const Lemma& lemma_;
};

/// Why the lemmas do not prove the last claim of the theory; nothing if they do.
std::optional<std::string> fault_in(Theory& theory, const std::vector<Lemma>& lemmas);

}  // namespace mutilde::logic
