// Whether a play is one that the outside of a claim may make. A stored play is untrusted text.
#pragma once

#include "scheme/kernel/claim.hpp"
#include "scheme/plays/play.hpp"

namespace mutilde::symbolic {

class Expectations {
 public:
  /// Both must outlive this, and may grow.
  Expectations(const Claim& claim, const Play& play, const std::vector<Event>& events)
      : claim_(claim), play_(play), events_(events), returns_{*claim.signature} {}

  /// The signature that the value of a move must fit: of the result, or an arrow for the arguments.
  [[nodiscard]] Signature of(const Move& move) const;
  /// The innermost call of the outside that has not returned, by its event, after the moves so far.
  [[nodiscard]] std::optional<std::size_t> waiting_call() const;
  /// Takes in the move that follows the last event, and says whether it may be made.
  bool admit(const Move& move);
  bool admit(const Term& value, const Signature& signature);

 private:
  /// What the values that were admitted so far have fixed.
  struct Promises {
    std::map<Name, std::pair<Term, Signature>> procedures;
    /// Of each object: the move by which it was first supplied, and the signatures that it has.
    std::map<std::size_t, std::pair<std::size_t, std::vector<Signature>>> objects;
  };
  struct Part {
    Term value;
    Signature signature;
  };

  [[nodiscard]] std::optional<Part> part_at(std::size_t event, const std::string& path) const;
  bool fits(const Term& value, const Signature& choice);
  bool admit_procedure(const Term& mark, const Signature& choice);
  bool admit_object(std::size_t number, const Signature& choice);
  bool admit(const Write& write);

  const Claim& claim_;
  const Play& play_;
  const std::vector<Event>& events_;
  std::vector<Signature> returns_;  ///< Of the start, and of each move.
  Promises promises_;
  bool writes_ = false;          ///< Whether the move that is being admitted does.
  std::set<std::size_t> above_;  ///< The objects that are being admitted.
};

}  // namespace mutilde::symbolic
