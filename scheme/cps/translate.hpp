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

  /// By value, the model's style is Plotkin's.
  static Manner of(CpsStyle style) {
    return {style != CpsStyle::OnePass, style == CpsStyle::Fischer};
  }
};
bool is_first_order(const Primitive& primitive);

/// Each procedure takes a continuation too. The primitives that are
/// direct stay so; the translations of the others come before the program's own forms. Each
/// top-level form ends in the identity continuation.
Program to_cps(const Program& program, Manner manner,
               bool (*is_direct)(const Primitive&) = is_first_order);

/// The same program in direct style, with `let` wherever the order of operands matters.
Program with_order_fixed(const Program& program);

/// Adds the definitions of the hidden procedures of library.scm, which no Scheme has.
Program with_hidden_definitions(Program program);

}  // namespace mutilde::scheme
