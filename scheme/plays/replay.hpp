// Runs both terms of a claim against one play.
#pragma once

#include "scheme/kernel/rules.hpp"
#include "scheme/plays/play.hpp"

namespace mutilde::symbolic {

/// One term, in a play that can be made up as it goes. It is run by substitution, which can also
/// prove that it diverges; or, once it has had an effect, by the fast evaluator.
class Player {
 public:
  /// `effort` is for each event.
  Player(Rules& rules, std::size_t side, Play start, Fuel effort);
  /// The move must fit the events so far.
  void make(const Move& move);

  std::vector<Event> events;

 private:
  Term own_value(const Term& value);
  void run(Term state);

  Rules& rules_;
  const Term& term_;
  Play play_;
  Fuel effort_;
  bool has_effects_ = false;
  std::map<Name, Term> procedures_;

  std::vector<Halt> halts_;
  std::unordered_map<Term, std::size_t> callers_;
};

/// The part of a datum at a path of a and d; no term if there is none.
Term part_at(Term datum, const std::string& path);
/// Whether the two events refute the claim.
bool refute(const Claim& claim, const Event& left, const Event& right);

/// Makes the moves, and stops at the first events that refute the claim. Nothing if none do, or if
/// the play does not fit the events or the signature.
std::optional<Counterexample> replay(Rules& rules, const Play& play, Fuel effort);

/// The signature of what each event of a play hands over.
class Expectations {
 public:
  explicit Expectations(const Signature& whole) : returns_{&whole} {}
  /// The signature that the value of a move must fit: of the result, or an arrow for the arguments.
  [[nodiscard]] const Signature& of(const Move& move, const Event& event) const;
  /// Takes in the move, and says whether its value fits.
  bool admit(const Move& move, const Event& event);
  bool admit(const Term& value, const Signature& signature);

 private:
  std::vector<const Signature*> returns_;
  std::map<Name, const Signature*> procedures_;
};

}  // namespace mutilde::symbolic
