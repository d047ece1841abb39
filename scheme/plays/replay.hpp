// Runs both terms of a claim against one play.
#pragma once

#include "scheme/plays/play.hpp"
#include "scheme/search/examples.hpp"

namespace mutilde::symbolic {

/// Where the plays of one claim are run.
class Arena {
 public:
  Arena(const Claim& claim, smt::Session& session, Acceptance accepts = {});

  [[nodiscard]] const Claim& claim() const { return claim_; }
  smt::Session& session() { return scout.rules.arithmetic.session; }

  /// Makes the moves, and stops at the first events that refute the claim. Nothing if none do, or
  /// if the play does not fit the events, the signature or the outside.
  std::optional<Counterexample> replay(const Play& play, Fuel effort);

  Scout scout;  ///< For the players, which keep no object in a store.
  /// The most that the outside of the claim can gain by.
  const Watch watch;

 private:
  Claim claim_;
  Acceptance accepts_;
};

/// One term, in a play that can be made up as it goes. It is run by substitution, which can also
/// prove that it diverges; or, once it or the play has had an effect, by the fast evaluator.
class Player {
 public:
  /// It has made no move of the play yet. `effort` is for each event.
  Player(Arena& arena, std::size_t side, const Play& play, Fuel effort);
  /// The next move of the play, which must fit the events so far.
  void go_on();

  std::vector<Event> events;

 private:
  Term own_value(const Term& value);
  void run(State state);

  Scout& scout_;
  const Term& term_;
  const Play& play_;
  Fuel effort_;
  bool has_effects_;
  std::map<Name, Term> procedures_;

  std::vector<Halt> halts_;
  std::unordered_map<Term, std::size_t> callers_;
};

/// Whether the two events refute the claim.
bool refute(const Claim& claim, const Event& left, const Event& right);

}  // namespace mutilde::symbolic
