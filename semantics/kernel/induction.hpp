// Proofs by induction on the number of β-steps, in which a pair is used again up to substitution,
// context and reduction. docs/equality.md says why the rules are sound, and what guards them.
#pragma once

#include <optional>

#include "semantics/kernel/rewriter.hpp"

namespace mutilde::kernel {

struct Inference {
  enum class Rule : std::uint8_t {
    Same,
    Parts,   ///< The two have the same form, and their children are related.
    Run,     ///< The `side` makes `count` β-steps. Terms and contexts first get an unknown to run
             ///< with.
    Reduce,  ///< By name, the subterm at `path` of the `side` makes `count` β-steps at its head.
    Heads,   ///< The heads agree, and their parts are related.
    Assume,  ///< The `pair` is proved, with itself for a hypothesis; and this is an instance of it.
    Use,     ///< This is an instance of the hypothesis `count`.
    Lemma,   ///< This is an instance of the lemma `count`; of its mirror image, if `side` is 1.
    Forward,   ///< The subterm at `path` of the `side` is rewritten by the lemma `count`,
    Backward,  ///< or the other way. No hypothesis is kept.
  };
  Rule rule;
  std::size_t side = 0;
  std::size_t count = 0;
  Path path{};
  Pair pair{};
};
/// In prefix order.
using Derivation = std::vector<Inference>;
inline constexpr std::array kRuleNames{"same",   "parts", "run",   "reduce",  "heads",
                                       "assume", "use",   "lemma", "forward", "backward"};

struct Lemma {
  Pair pair;
  bool is_order = false;
};

struct Goal {
  struct Hypothesis {
    Pair pair;
    std::array<bool, 2> has_stepped{};  ///< Each side, since it was assumed.
  };
  Pair pair;
  std::vector<Hypothesis> hypotheses{};
};

/// What the unknowns of a pattern stand for.
using Substitution = std::vector<Pair>;

class Rules {
 public:
  using Premises = std::optional<std::vector<Goal>>;

  Rules(Passing passing, bool is_order, std::vector<Lemma> proved)
      : rewriter(passing), below(is_order), lemmas(std::move(proved)) {}

  /// Nothing if the rule does not apply.
  Premises apply(const Goal& goal, const Inference& inference);
  /// Throws Rejection.
  void check(const Derivation& derivation, const Pair& root);
  bool match(const Term& pattern, const Term& term, Substitution& images,
             std::uint32_t depth = 0) const;

  Rewriter rewriter;
  const bool below;
  std::vector<Lemma> lemmas;

 private:
  Premises derive(Goal goal, const Inference& inference);
  Premises parts(const Goal& goal);
  Premises run(Goal goal, const Inference& inference);
  Premises heads(Goal goal);
  Premises instance(const Goal& goal, Pair pattern);
  Premises rewrite(Goal goal, const Inference& inference);
};

/// By name: one β-step at the head of a term. No term if there is none.
Term contracted(const Term& term);
Pair against_omega(const Term& state);

}  // namespace mutilde::kernel
