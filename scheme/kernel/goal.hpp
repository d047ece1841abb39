// What is to be proved about two states, and what may be used for it.
#pragma once

#include "scheme/kernel/certificate.hpp"
#include "scheme/kernel/evaluation.hpp"

namespace mutilde::symbolic {

/// A lemma, with unknowns for its variables.
struct Pattern {
  Lemma lemma;
  std::array<Halt, 2> sides;
  /// Whether it has one continuation, of which nothing is assumed. It then holds in any contexts.
  bool is_local = false;
};

/// How far a branch of a proof has come. Both only ever grow.
struct Progress {
  std::size_t turns = 0;       ///< The outside has had control, or something that stands for it.
  std::size_t rewritings = 0;  ///< A side has been replaced by one that may take more steps.
};

struct Hypothesis {
  std::shared_ptr<const Pattern> pattern;
  bool is_proved;  ///< Otherwise this goal is part of its proof.
  Progress since;
};

/// The way to a value that was handed over: a list of the fields passed, backwards, each as a pair
/// of a type and an index. It starts at a foreign object; or, with none, at what the head has.
struct Route {
  Term holder{};
  Term fields{};
};

/// How a goal was reached, the latest first. It is of use only for finding a counterexample.
struct History {
  enum class Form : std::uint8_t {
    Reads,      ///< The cells `value` were read before the outside had control.
    Publishes,  ///< The object at `route` is known to it as `value`.
    Returns,    ///< It returns `value` from the call that it was given.
    Calls,      ///< It calls the procedure at `route` on the list `value`.
  };
  Form form;
  Term value;
  Route route{};
  std::shared_ptr<History> earlier{};

  History(Form of, Term with, Route way, std::shared_ptr<History> before)
      : form(of), value(std::move(with)), route(std::move(way)), earlier(std::move(before)) {}
  History(const History&) = delete;
  History& operator=(const History&) = delete;
  ~History() {  // A long history is freed without recursion.
    while (earlier.use_count() == 1) earlier = std::exchange(earlier->earlier, {});
  }
};

struct Goal {
  std::array<Halt, 2> sides{};
  Knowledge knowledge{};
  std::vector<Hypothesis> hypotheses{};
  Progress progress{};
  /// Whether what calls its procedures may be the programs' own code.
  bool is_internal = false;
  std::shared_ptr<History> history{};

  [[nodiscard]] std::array<State, 2> states() const { return {sides[0].state, sides[1].state}; }
  void note(History::Form form, Term value, Route route = {}) {
    history = std::make_shared<History>(form, std::move(value), std::move(route), history);
  }
  /// With these states, each run as far as it goes.
  [[nodiscard]] Goal moved(Unknowns& unknowns, std::array<State, 2> to,
                           std::array<std::size_t, 2> unfoldings = {}) const {
    Goal next = *this;
    Inquiry inquiry(unknowns, next.knowledge);
    for (const std::size_t side : {0U, 1U})
      next.sides[side] = advance(std::move(to[side]), inquiry, unfoldings[side]);
    return next;
  }
};

}  // namespace mutilde::symbolic
