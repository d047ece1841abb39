// The one table of the procedures that a program finds defined.
//
// A primitive is a row. Each evaluator knows the few actions, and nothing of the rows; it may have
// a fast case for an operation, which must do what the action does.
#pragma once

#include "scheme/syntax/layout.hpp"

namespace mutilde::scheme {

/// What a call means. The equations have a clause for each.
enum class Action : std::uint8_t {
  Calculate,  ///< `delta`, on atoms.
  Test,       ///< Whether the operand is of one of the `tested` types.
  Identify,   ///< Whether the two operands are the same.
  Construct,  ///< A new `object`, with the operands for its fields.
  Select,     ///< The `field` of an `object`.
  Update,     ///< Puts the last operand there.
  Measure,    ///< The number of its fields.
  Fill,       ///< A new `object` with so many fields, all alike.
  Collect,    ///< A new `object` with the items of a list.
  IsList,     ///< These two end on circular data too.
  IsEqual,
  Edit,     ///< `edit`, on the text of a string or a bytevector.
  Fail,     ///< Goes wrong, with its one operand for the condition, or else with an error object.
  Handle,   ///< From now on, going wrong is a call of its operand, unless that is #f.
  Dynamic,  ///< The one vector in which the library keeps winders, handlers and ports.
  Apply,
  Capture,
  Assign,    ///< `set!`, whose first operand is a variable.
  Print,     ///< Its first operand, if it has one.
  Describe,  ///< A new string with what would be printed.
  Host,      ///< `ask`; without that, only a full Scheme can run it.
  Defined,   ///< By the library.
};

/// The rows that have a formula or a fast case.
enum class Op : std::uint8_t {
  Other,
  Add,
  Subtract,
  Multiply,
  Quotient,
  Remainder,
  Modulo,
  Same,
  Less,
  Greater,
  AtMost,
  AtLeast,
  Eqv,
  Test,
  Cons,
  Car,
  Cdr,
  Assign,
  Box,
  Unbox,
  SetBox,
  StringLength,
  StringRef,
  Write,
  Newline,
  Raise,
  Divide,
};

constexpr bool is_comparison(Op op) {
  return op == Op::Same || op == Op::Less || op == Op::Greater || op == Op::AtMost ||
         op == Op::AtLeast;
}

/// For a comparison.
constexpr bool holds(Op op, std::partial_ordering order) {
  if (std::is_eq(order)) return op == Op::Same || op == Op::AtMost || op == Op::AtLeast;
  if (std::is_lt(order)) return op == Op::Less || op == Op::AtMost;
  return std::is_gt(order) && (op == Op::Greater || op == Op::AtLeast);
}

/// What a call may do, besides giving a value or going wrong.
struct Traits {
  bool allocates = false;
  bool reads = false;  ///< The fields of an object.
  bool talks = false;  ///< To the outside.
  bool calls = false;  ///< Procedures or continuations that it is given.
  bool seals = false;  ///< It has to do with values or promises, which a host has in its own way.
  bool captures = false;      ///< Its continuation.
  bool approximates = false;  ///< It may give a number that is no exact integer.
  bool winds = false;         ///< It has to do with the dynamic state.
  Types writes = 0;           ///< The objects that it may change,
  Types identifies = 0;       ///< and those that it may tell from their copies.

  Traits& operator|=(const Traits& other);
};

/// What a run can reach, beyond its output. Without one, a program that asks is stopped.
class World {
 public:
  virtual ~World() = default;
  /// Some more of the standard input; nothing at its end.
  virtual std::string input() = 0;
  virtual void complain(const std::string& text) = 0;
  virtual double seconds() = 0;  ///< Since 1970.

  std::u32string unread;
  std::size_t position = 0;  ///< In that.
};

struct Primitive {
  static constexpr std::size_t kAny = SIZE_MAX;
  /// As a `field`: the second operand says which.
  static constexpr std::size_t kIndexed = SIZE_MAX;

  /// Several rows may share it, each for some counts of operands. One that starts with % is hidden.
  std::string name;
  std::size_t least;
  std::size_t most;
  Action action;
  std::vector<Types> operands{};  ///< The last is for all that remain; with none, anything goes.
  Op op = Op::Other;
  /// The parts of cps/runtime/ that it is: NAME for any count, NAME/N for one, NAME/* for an array.
  std::string_view javascript{};
  /// It gets operands of the right types. It returns nothing if the result lies outside the model,
  /// and throws Wrong.
  std::optional<Atom> (*delta)(std::span<const Atom>) = nullptr;
  void (*edit)(std::u32string&, std::span<const Atom>) = nullptr;  ///< On the other operands.
  Atom (*ask)(World&, std::span<const Atom>) = nullptr;
  Types tested = 0;
  Type object = Type::Other;
  std::size_t field = 0;
  /// The library's procedure that does the same on data without cycles.
  std::string_view if_finite{};
  Traits traits{};  ///< Unless it is defined, and not opaque; see `traits_of`.
  /// Of R7RS, such as `base`. It is empty for a name that only courses and dialects have.
  std::string_view library = "base";
  bool is_opaque = false;  ///< It is defined, but to a proof it is a call of the outside.
  bool is_in_cps = false;  ///< It is for translated programs, and is not translated itself.

  [[nodiscard]] bool is(Action other) const { return action == other; }
  [[nodiscard]] bool is_hidden() const { return name.starts_with('%'); }
  [[nodiscard]] bool takes(std::size_t count) const { return least <= count && count <= most; }
  [[nodiscard]] Types wants(std::size_t position) const {
    return operands.empty() ? kAllTypes : operands[std::min(position, operands.size() - 1)];
  }
  [[nodiscard]] std::string_view shown_name() const {
    return std::string_view(name).substr(is_hidden() ? 1 : 0);
  }
  /// Whether no Scheme is sure to have it.
  [[nodiscard]] bool is_ours() const { return is_hidden() || library.empty(); }
  /// Whether it tells one number that is no exact integer from another, in that place.
  [[nodiscard]] bool needs_exact(std::size_t position) const {
    return wants(position) != kAllTypes || (is(Action::Test) && delta != nullptr);
  }
};

/// The vector of Action::Dynamic has so many fields, each of which starts as the empty list.
inline constexpr std::size_t kDynamicFields = 6;

struct Wrong {
  std::string why;
};
/// Thrown by `exit`.
struct Exited {
  std::optional<std::string> failure;
};

const std::vector<Primitive>& primitives();
inline const Primitive& primitive_of(const Term& node) { return primitives()[node->number]; }
/// The first row of that name for so many operands, or else the last; no term if there is none.
Term primitive(std::string_view name, std::size_t count = Primitive::kAny);
/// Null unless this is the call of a primitive.
const Primitive* row_called(const Term& call);
Op op_of(const Term& call);
inline bool is_call_to(const Term& call, Action action) {
  return row_called(call) != nullptr && row_called(call)->is(action);
}
Term call_primitive(std::string_view name, std::initializer_list<Term> operands,
                    std::uint32_t place = 0);

/// Checks the count and the types, and gives the result if the atoms settle it. Throws Wrong.
std::optional<Atom> apply_to_atoms(const Primitive& primitive, std::span<const Atom> operands);
/// For operands of the right types, of which the target is the first. Throws Wrong, and then has
/// changed nothing.
void apply_edit(const Primitive& primitive, Atom& target, std::span<const Atom> others);
/// Throws Wrong unless the number is one of so many positions.
std::size_t index_in(const Atom& index, std::size_t least, std::size_t beyond);
/// Throws Wrong unless it is a natural number, and LimitReached if no memory could hold so much.
std::size_t length_in(const Atom& length);
inline Audience audience_of(const Primitive& printer) {
  return printer.op == Op::Write ? Audience::Reader : Audience::Person;
}
/// For a call that no evaluator can make.
std::string why_left_to_host(const Primitive& primitive);
std::string wrong_count(std::string_view name, std::size_t least, std::size_t most,
                        std::size_t given);

}  // namespace mutilde::scheme
