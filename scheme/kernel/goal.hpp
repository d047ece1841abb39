// What is to be proved about two states, and the lemmas that may be used for it.
#pragma once

#include "scheme/kernel/arithmetic.hpp"
#include "scheme/kernel/evaluation.hpp"

namespace mutilde::symbolic {

/// Two states are related for all values of their unknowns that meet the facts.
struct Lemma {
  enum class Form : std::uint8_t {
    Calls,   ///< Two calls alone, and so in any contexts.
    States,  ///< Two whole states.
    /// Two terms in any contexts, by induction on the innermost call of the left or of the right.
    LeftInduction,
    RightInduction,
  };
  Form form;
  std::array<Halt, 2> sides;
  Term facts{};

  [[nodiscard]] bool is_inductive() const { return form >= Form::LeftInduction; }
  [[nodiscard]] std::size_t pivot() const { return form == Form::RightInduction ? 1 : 0; }
};

/// The call on one side gives the value, for all values of the unknowns that meet the facts. It is
/// proved by induction on a measure: the length of a list, or how far an integer is from a centre.
struct Descent {
  std::size_t side;
  Term call;
  Term value;
  Term facts;
  Term measured;
  Term centre;  ///< None for a list.
};

/// How a goal was reached, the latest first. It is of use only for finding a counterexample.
struct History {
  enum class Form : std::uint8_t {
    Learns,   ///< That `unknown` is `value`.
    Returns,  ///< The outside returns `value` from the call that it was given.
    Calls,    ///< It calls the procedure at `path` in what it was given, on the list `value`.
  };
  Form form;
  Term value;
  Term unknown{};
  std::string path{};
  std::shared_ptr<const History> earlier{};
};

struct Goal {
  std::array<Halt, 2> sides;
  Term facts{};
  /// Each is proved, or else both sides have taken a step since its proof began.
  std::vector<std::shared_ptr<const Lemma>> lemmas{};
  /// The hypothesis of an induction, for as long as its call is running and nothing has been
  /// observed.
  std::shared_ptr<const Lemma> induction{};

  /// The hypothesis of a descent, and what is known by now of its measured unknown.
  std::shared_ptr<const Descent> descent{};
  Term measured{};

  // No rule rests on these.
  Assignment example{};
  std::shared_ptr<const History> history{};
};

}  // namespace mutilde::symbolic
