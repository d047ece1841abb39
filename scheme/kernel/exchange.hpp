// Control passes to the outside: both sides return to it, call it, or make calls that a lemma
// relates. What they hand over must be related, and so must all that they wrote where it can read.
#pragma once

#include "scheme/kernel/goal.hpp"

namespace mutilde::symbolic {

/// Thrown where two values are not related as they are.
struct Unrelated {};

/// Each function may throw that, a Question or Undecided. Until `finish`, the goal gains only what
/// was read.
class Exchange {
 public:
  enum class Receiver : std::uint8_t {
    Any,
    Primitive,  ///< It calls nothing, and returns once.
    Reader,     ///< The same, and it neither keeps nor changes its operands, nor compares them.
  };
  Exchange(Goal& goal, Unknowns& unknowns, Receiver receiver);

  void send(const std::array<Term, 2>& values, const Signature& signature, const Route& route = {});
  /// Two lists of operands, which are no objects themselves.
  void send_operands(std::array<Term, 2> lists, const Signature& arrow);
  /// Makes the goal what it is when the outside gives control back. Returns a goal for each two
  /// procedures that it may call.
  std::vector<Goal> finish();

 private:
  struct Callable {
    std::array<Term, 2> procedures;
    const Signature* signature;
    Route route;
  };
  struct Publication {
    std::array<Term, 2> objects;
    Route route;
  };

  void send_exact(const std::array<Term, 2>& objects, Type type, const Signature& signature,
                  const Route& route);
  void send_fields(const std::array<Term, 2>& objects, Type type, const Signature& signature,
                   const Route& route);
  void send_field(const std::array<Term, 2>& objects, const Term& index, Type type,
                  const Signature& signature, const Route& route);
  void send_logs();
  void publish();
  Goal call_both(const Callable& callable);
  Store& store(std::size_t side) { return goal_.sides[side].state.store; }

  Goal& goal_;
  Unknowns& unknowns_;
  Inquiry inquiry_{unknowns_, goal_.knowledge};
  std::array<Memory, 2> memories_;
  Receiver receiver_;
  std::vector<Callable> callables_;
  std::vector<Publication> publications_;
  std::unordered_map<Term, Term> partners_;  ///< Of each object in those.
  std::unordered_set<Term> above_;           ///< The own objects whose copies are being related.
  bool discloses_ = false;                   ///< Whether something own stays within its reach.
};

}  // namespace mutilde::symbolic
