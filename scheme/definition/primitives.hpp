// The one table of the procedures that a program finds defined.
//
// A primitive is a row. Each evaluator knows the few actions, and nothing of the rows; it may have
// a fast case for an operation, which must do what the action does.
#pragma once

#include "scheme/syntax/forms.hpp"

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
  Fail,
  Apply,
  Capture,
  Assign,   ///< `set!`, whose first operand is a variable.
  Print,    ///< Its first operand, if it has one.
  Host,     ///< Only a full Scheme can run it.
  Defined,  ///< By library.scm.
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
};

constexpr bool is_comparison(Op op) {
  return op == Op::Same || op == Op::Less || op == Op::Greater || op == Op::AtMost ||
         op == Op::AtLeast;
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
  Types writes = 0;           ///< The objects that it may change,
  Types identifies = 0;       ///< and those that it may tell from their copies.

  Traits& operator|=(const Traits& other);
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
  /// The parts of runtime.js that it is: NAME for any count, NAME/N for one, NAME/* for an array.
  std::string_view javascript{};
  /// It gets operands of the right types. It returns nothing if the result lies outside the model,
  /// and throws Wrong.
  std::optional<Atom> (*delta)(std::span<const Atom>) = nullptr;
  Types tested = 0;
  Type object = Type::Other;
  std::size_t field = 0;
  /// The library's procedure that does the same on data without cycles.
  std::string_view if_finite{};
  Traits traits{};  ///< Unless it is defined; see `traits_of`.
  std::string library = "base";
  bool is_in_cps = false;  ///< It is for translated programs, and is not translated itself.

  [[nodiscard]] bool is(Action other) const { return action == other; }
  [[nodiscard]] bool is_hidden() const { return name.starts_with('%'); }
  [[nodiscard]] bool takes(std::size_t count) const { return least <= count && count <= most; }
  [[nodiscard]] Types wants(std::size_t position) const {
    return operands.empty() ? kAllTypes : operands[std::min(position, operands.size() - 1)];
  }
  /// Whether its meaning on an inexact number in that place is left to the host.
  [[nodiscard]] bool needs_exact(std::size_t position) const {
    return wants(position) != kAllTypes || tested == types(Type::Integer);
  }
};

struct Wrong {
  std::string why;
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
/// Throws Wrong unless the number is one of so many positions.
std::size_t index_in(const Atom& index, std::size_t least, std::size_t beyond);
/// Throws Wrong unless it is a natural number, and LimitReached if no memory could hold so much.
std::size_t length_in(const Atom& length);
std::string wrong_count(std::string_view name, std::size_t least, std::size_t most,
                        std::size_t given);

}  // namespace mutilde::scheme
