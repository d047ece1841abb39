// Evaluates a state with unknowns by substitution, as far as it goes without knowing more.
//
// A state is a command [α] M, where α is an unknown continuation.
#pragma once

#include "scheme/kernel/unknowns.hpp"

namespace mutilde::symbolic {

/// A Let, If or Call that waits for one of its parts: the first, or else that operand, from 1.
struct Frame {
  Term form;
  std::size_t part;
};
/// The outermost frame is first.
Term plugged(std::span<const Frame> frames, Term term);

/// Whether an unknown has one of the types; or, if there are none, whether a condition holds.
struct Question {
  Term about;
  Types types = 0;
};

struct Halt {
  enum class Form : std::uint8_t {
    Diverges,
    Wrong,
    Returns,    ///< `value`, to `base`.
    Calls,      ///< `callee`, an unknown or an effect, with the list `value`.
    Asks,       ///< `question`.
    Recurs,     ///< `focus` is a call that may not end, and has not been unfolded.
    Undecided,  ///< What it does lies outside the model.
  };
  Form form = Form::Diverges;
  Term base{};
  std::vector<Frame> frames{};
  Term focus{};
  Term callee{};
  Term value{};
  Question question{};
  std::string why{};
  /// The fewest frames that were left after one of them had been given its value.
  std::size_t untouched = SIZE_MAX;
  bool jumped = false;  ///< Whether a continuation was taken or dropped.

  [[nodiscard]] bool is(Form other) const { return form == other; }
  [[nodiscard]] bool is_head() const { return form <= Form::Calls; }
  /// A continuation that was just taken does not count as an unknown here.
  [[nodiscard]] bool is_at_closed_call() const;
  /// With this in the place of the focus.
  [[nodiscard]] Term state_with(Term term) const {
    return named(base, plugged(frames, std::move(term)));
  }
  [[nodiscard]] Term state() const { return is(Form::Diverges) ? Term() : state_with(focus); }
};

/// It unfolds at most so many recursive calls: the first, and then only closed ones unless `all`.
/// No state stands for one that diverges.
Halt advance(const Term& state, Unknowns& unknowns, const Term& facts, std::size_t unfoldings = 0,
             bool all = false);

}  // namespace mutilde::symbolic
