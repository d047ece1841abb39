// Evaluates a state with unknowns by substitution, as far as it goes without knowing more.
#pragma once

#include "scheme/kernel/store.hpp"

namespace mutilde::symbolic {

/// The command [base] E[focus], where `base` is an unknown continuation, with its store.
struct State {
  Term base{};
  Term focus{};
  Store store{};
  Term stack{};  ///< E, as a list of frames with the innermost first.
  std::size_t depth = 0;
  /// The fewest frames that were left after one of them had been given its value.
  std::size_t lowest = SIZE_MAX;
  bool has_jumped = false;  ///< Whether a continuation has been taken or dropped.

  static State of(const Term& command, Store store = {}) {
    return {command->context(), command->term(), std::move(store)};
  }
  /// The term inside so many of the innermost frames.
  [[nodiscard]] Term around(Term term, std::size_t frames = SIZE_MAX) const;
  [[nodiscard]] Term command() const { return named(base, around(focus)); }
  /// With this in the place of the focus and of so many frames.
  [[nodiscard]] State with(Term term, std::size_t frames = 0) const;
};

struct Halt {
  enum class Form : std::uint8_t {
    Diverges,
    Wrong,
    Returns,    ///< `value`, to the base.
    Calls,      ///< `callee`, an unknown or a primitive, with the list `value`.
    Asks,       ///< `question`.
    Recurs,     ///< The focus is a call that may not end, and has not been unfolded.
    Undecided,  ///< What it does lies outside the regime.
  };
  Form form = Form::Diverges;
  State state{};
  Term callee{};
  Term value{};
  Question question{};
  std::string why{};

  [[nodiscard]] bool is(Form other) const { return form == other; }
  [[nodiscard]] bool is_head() const {
    return !is(Form::Asks) && !is(Form::Recurs) && !is(Form::Undecided);
  }
};

/// It unfolds at most so many recursive calls: the first, and then only closed ones unless `all`.
/// A state without a focus diverges. One that halts at a recursive call is resolved throughout.
Halt advance(State state, Inquiry& inquiry, std::size_t unfoldings = 0, bool all = false);

/// Whether the term has no value of the outside.
bool is_closed(const Term& term, const Unknowns& unknowns);

}  // namespace mutilde::symbolic
