// The one table of the procedures that a program finds defined, and δ for those on constants.
#pragma once

#include "scheme/syntax/forms.hpp"

namespace mutilde::scheme {

/// What a call may do, beyond what the classes before it may.
enum class Conduct : std::uint8_t {
  Total,     ///< It gives a value, whenever it is made.
  Partial,   ///< It may go wrong, or make or read something that an effect can change.
  Effect,    ///< In the model, a call of an unknown function.
  Mutation,  ///< An effect that changes an object.
  Control,   ///< It calls procedures or continuations, and so has a translation of its own in CPS.
};

/// The primitives that an evaluator must tell apart.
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
  Error,
  Apply,
  CallCC,
  Assign,
  Box,
  Unbox,
  SetBox,
  SetCar,
  SetCdr,
  MakeVector,
  ListToVector,
  VectorLength,
  VectorRef,
  VectorSet,
  Display,
  Write,
  Newline,
  Flush,
};

struct Primitive {
  static constexpr std::size_t kAny = SIZE_MAX;

  /// Several rows may share it, each for some counts of operands. One that starts with % is hidden.
  std::string name;
  std::size_t least;
  std::size_t most;
  Conduct conduct;
  Op op = Op::Other;
  /// A letter for each operand, and the last for all that remain: n for a number, s for a string, y
  /// for a symbol, c for a character, p for a pair, v for a vector, and * for anything.
  std::string_view operands = "*";
  /// It gets operands of those types. It returns nothing if the result lies outside the model, and
  /// throws Wrong.
  std::optional<Atom> (*delta)(std::span<const Atom>) = nullptr;
  Types tested = 0;  ///< For Op::Test, those that pass.
  std::string_view library = "base";
  bool is_defined = false;  ///< In library.scm.

  [[nodiscard]] bool takes(std::size_t count) const { return least <= count && count <= most; }
  [[nodiscard]] Types wants(std::size_t position) const;
  /// Whether it is neither defined nor run here, but left to the Scheme that runs the emitted
  /// program.
  [[nodiscard]] bool is_hosts() const { return op == Op::Other && delta == nullptr && !is_defined; }
};

struct Wrong {
  std::string why;
};

const std::vector<Primitive>& primitives();
inline const Primitive& primitive_of(const Term& node) { return primitives()[node->number]; }
/// The first row of that name for so many operands, or else the last; no term if there is none.
Term primitive(std::string_view name, std::size_t count = Primitive::kAny);
/// Op::Other unless this is the call of a primitive.
Op op_of(const Term& call);
Term call_primitive(std::string_view name, std::initializer_list<Term> operands,
                    std::uint32_t place = 0);

/// Checks the count and the types, and applies `delta`, if there is one. Throws Wrong.
std::optional<Atom> apply_to_atoms(const Primitive& primitive, std::span<const Atom> operands);
std::string wrong_count(std::string_view name, std::size_t least, std::size_t most,
                        std::size_t given);

/// The closed Procedure from library.scm.
const Term& definition_of(const Term& primitive);
std::string_view library_text();

}  // namespace mutilde::scheme
