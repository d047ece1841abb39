// What the outside does to a program, move by move, and what it sees the program do.
//
// Values are data, in which #(f) stands for a procedure f of the outside, #(f 2) for one that takes
// just two arguments, and #() for the unspecified value.
#pragma once

#include <map>

#include "scheme/syntax/program.hpp"

namespace mutilde::symbolic {

/// Events are numbered from 0, and the nth move follows the nth event.
struct Move {
  std::size_t event;
  /// With a path of a and d, it calls the procedure there in what that event handed over, on the
  /// list `value`. Without, it returns `value` from the call that the event was.
  std::optional<std::string> path;
  Term value;
};

struct Play {
  std::map<Name, Term> names{};
  std::vector<Move> moves{};
};

struct Event {
  enum class Form : std::uint8_t {
    Returns,  ///< `value`, from the call that the move `from` made, counted from 1; or at the
              ///< start.
    Calls,    ///< `callee`, on the list `value`.
    Wrong,
    Diverges,
    Unknown,
  };
  Form form = Form::Unknown;
  std::size_t from = 0;
  Name callee{};
  Term value{};  ///< A datum, in which each procedure is the same constant.
  std::string output{};

  bool operator==(const Event&) const = default;
};

Term outside_procedure(const std::string& name, std::optional<std::size_t> count);
/// As an expression, in which a procedure of the outside is a free name.
Term as_expression(const Term& value);
/// By name, with the number of arguments if that is fixed.
std::map<std::string, std::optional<std::size_t>> procedures_in(const Play& play);

/// Two different events that were seen after the same play.
struct Counterexample {
  Play play;
  std::array<Event, 2> events;
  std::vector<Event> shared{};  ///< Those before.

  /// The arguments, if the play is just one call on plain data.
  [[nodiscard]] std::optional<scheme::Terms> inputs() const;
  /// Such as "on 3, the left gives 6 and the right gives 3".
  [[nodiscard]] std::string explanation() const;
  [[nodiscard]] std::string outcome(std::size_t side) const;
};

}  // namespace mutilde::symbolic
