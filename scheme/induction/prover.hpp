// The search for proofs by induction about total functions, with the lemmas that they need.
#pragma once

#include <set>

#include "scheme/induction/generalisation.hpp"

namespace mutilde::logic {

class Prover {
 public:
  Prover(Theory& theory, Samples& samples)
      : theory_(theory), samples_(samples), manners_(manners_of(theory)) {}

  /// If it succeeds, that is the last of the lemmas. It works until about `effort` is spent.
  bool prove(const Function& claim, Fuel effort);
  /// The last lemma with those that it needs, numbered anew.
  [[nodiscard]] std::vector<Lemma> proof() const;

  /// The conditions of a goal of the claim that it could not show to be impossible.
  Exprs stuck;

 private:
  /// One attempt at a lemma, with one measure.
  struct Attempt {
    Lemma lemma;
    std::size_t depth;  ///< Of the lemmas that wait for it.
    bool generalises;
    bool fertilises;   ///< Whether the hypothesis rewrites, instead of being assumed.
    Exprs triggers{};  ///< The calls at whose instances it is assumed.
    Exprs stuck_calls{};
    std::optional<Allowance> share{};  ///< So that endless cases leave time for lemmas.
  };
  /// What the way to a goal has used up.
  struct Branch {
    std::size_t splits = 0;
    std::size_t steps = 0;
    std::set<std::pair<std::size_t, Exprs>> assumed{};
    std::size_t conjectures = 0;
  };
  /// How a proved lemma is used.
  struct Use {
    bool rewrites;
    Exprs triggers;
  };

  // prover.cpp
  bool establish(const Lemma& lemma, bool rewrites, std::size_t depth);
  bool attempt(Attempt& attempt, bool rewrites);
  Exprs measures_for(const Lemma& lemma);
  bool discover(const Exprs& calls, std::size_t depth);
  bool explain(Lemma shape, std::size_t depth);

  // goals.cpp
  bool close(Attempt& attempt, Goal goal, Branch branch);
  std::optional<Step> next_step(Attempt& attempt, Goal& goal, Branch& branch);
  std::optional<Step> rewriting(const Rules& rules, Goal& goal, const Exprs& calls);
  std::optional<Step> assumption(const Rules& rules, Goal& goal, Branch& branch, std::size_t lemma,
                                 const Exprs& triggers, std::size_t count);
  std::optional<Step> conjecture(Attempt& attempt, Goal& goal);
  Expr condition_to_split(const Attempt& attempt, Goal& goal, const Branch& branch);
  Exprs triggers_in(const Lemma& lemma);

  Theory& theory_;
  Table& t_ = theory_.table;
  Samples& samples_;
  std::vector<Manner> manners_;
  std::optional<Allowance> allowance_;
  std::vector<Lemma> proved_;
  std::vector<Use> uses_;
  std::set<std::size_t> eliminated_;  ///< The functions of which each call is rewritten.
  std::set<Expr> shapes_;             ///< That have been tried.
  /// How many lemmas there were when a conjecture was last tried.
  std::map<std::array<Expr, 2>, std::size_t> tried_;
};

}  // namespace mutilde::logic
