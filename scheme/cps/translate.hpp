// Translates a Scheme program into continuation-passing style, definition by definition.
#pragma once

#include "cps/translate.hpp"
#include "scheme/syntax/program.hpp"

namespace mutilde::scheme {

struct Manner {
  bool naive = false;  ///< With all the administrative redexes.
  bool continuation_first = false;
  /// A continuation takes several values as several arguments, as people write it by hand. Then it
  /// goes wrong on any number that it does not expect.
  bool plain_values = false;
  /// The procedures of a `define-record-type` at the top level stay direct, as primitives do.
  bool keeps_records = true;

  /// By value, the model's style is Plotkin's.
  static Manner of(CpsStyle style) {
    return {style != CpsStyle::OnePass, style == CpsStyle::Fischer};
  }
};
bool is_first_order(const Primitive& primitive);

struct Translated {
  Program program;
  /// The parameter of each `lambda` that is a continuation.
  std::unordered_set<std::uint32_t> receivers;
};

/// Each procedure takes a continuation too. The primitives that are
/// direct stay so; the translations of the others come before the program's own forms. Each
/// top-level form ends in the identity continuation.
Translated translated(const Program& program, Manner manner,
                      bool (*is_direct)(const Primitive&) = is_first_order);
inline Program to_cps(const Program& program, Manner manner,
                      bool (*is_direct)(const Primitive&) = is_first_order) {
  return translated(program, manner, is_direct).program;
}

/// The same program in direct style, with `let` wherever the order of operands matters.
Program with_order_fixed(const Program& program);

/// For a host: adds the definitions of the library that no Scheme is sure to have, and passes what
/// goes wrong there to the handlers of the program.
Program with_hidden_definitions(Program program);

}  // namespace mutilde::scheme
