// What the outside does to a program, move by move, and what it sees the program do.
//
// The values of a play are data, in which a vector is a mark:
//
//     #()                 the unspecified value
//     #(f), #(f 2)        a procedure f of the outside; one that takes just two arguments
//     #(f 1 V (A . W) …)  a pure one, which gives W on the list of arguments A, and otherwise V
//     #(3)                the fourth of the play's objects
//     #("ad" 1)           what is at that path in what event 1 handed over
//
// A path has a for the car, d for the cdr and [2] for a field of a vector. With @3 in front, it
// starts at an object of the play.
#pragma once

#include <map>

#include "scheme/syntax/program.hpp"

namespace mutilde::symbolic {

struct Write {
  Term target;  ///< The mark of a vector or a pair.
  std::size_t index;
  Term value;
};

/// Events are numbered from 0, and the nth move follows the nth event.
struct Move {
  std::size_t event;
  /// With a path, it calls the procedure there in what that event handed over, on the list `value`.
  /// Without, it returns `value` from the call that the event was.
  std::optional<std::string> path;
  Term value;
  std::vector<Write> writes{};  ///< It makes these first.
};

/// Whether the outside looks again at all that it holds, and which objects it compares by identity.
enum class Watch : std::uint8_t { Nothing, Vectors, Everything };
inline constexpr std::array kWatches{"nothing", "vectors", "everything"};

struct Play {
  std::map<Name, Term> names{};
  std::vector<Move> moves{};
  scheme::Terms objects{};  ///< Each is a pair or a vector of values, as it is first supplied.
  Watch watch = Watch::Nothing;

  /// Each value that it has, but those inside its objects.
  [[nodiscard]] scheme::Terms values() const;
  /// The value with its objects written out, if it has no other mark and no object is there twice.
  [[nodiscard]] Term as_data(const Term& value) const;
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
  /// If the play watches: the list of its objects and of the earlier values, as they are now; and
  /// a number for each place of an object in `value` and there, the same for the same object.
  Term held{};
  Term sharing{};

  bool operator==(const Event&) const = default;
};

enum class Mark : std::uint8_t { None, Unspecified, Procedure, Pure, Object, HandedBack, Invalid };
Mark mark_of(const Term& value);
Term unspecified_mark();
Term outside_procedure(const std::string& name, std::optional<std::size_t> count);
Term pure_function(const std::string& name, std::size_t count, Term otherwise,
                   const scheme::Terms& rows);
Term outside_object(std::size_t number);
Term handed_back(std::size_t event, const std::string& path);
/// Its number, if this is the mark of an object.
std::optional<std::size_t> object_in(const Term& value);
/// The values in an object of a play.
scheme::Terms fields_of(const Term& object);
/// Calls `visit` on each mark in the value and in the results of its pure functions.
void for_each_mark(const Term& value, const std::function<void(const Term&)>& visit);

struct Way {
  struct Field {
    bool is_of_pair;
    std::size_t index;
  };
  std::optional<std::size_t> object{};
  std::vector<Field> fields{};
};
/// Nothing unless the text is a path.
std::optional<Way> read_path(std::string_view path);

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

/// If there is one, only the differences that it accepts are reported.
using Acceptance = std::function<bool(const Counterexample&)>;

}  // namespace mutilde::symbolic
