// The primitives on unknowns, by the actions of their rows.
#pragma once

#include "scheme/kernel/store.hpp"

namespace mutilde::symbolic {

inline constexpr const char* kDynamicState =
    "no rule follows a handler, a winder or a parameter that is bound";

/// Where its call is left to the outside.
Types types_given_by(const scheme::Primitive& row);

/// The operands are values. Each function throws Wrong, a Question or Undecided.
class Operations {
 public:
  Operations(Inquiry& inquiry, Memory& memory)
      : inquiry_(inquiry), unknowns_(inquiry.unknowns), memory_(memory) {}

  /// Checks their types. False if one is no exact integer where that matters, and
  /// not all are known.
  bool admits(const scheme::Primitive& row, const Terms& values);
  /// The term that the call goes on as; no term if it is a call of the outside.
  Term result_of(const Term& function, const Terms& values);
  /// Whether the library's procedure for data without cycles does what the row does.
  bool is_on_finite_data(const scheme::Primitive& row, const Terms& values);
  /// With `more`, an unknown tail that is sure to be a list is put there, and is not asked about.
  Terms items(const Term& list, Term* more = nullptr);

 private:
  Term calculate(const Term& function, Terms values);
  Term on_constants(const scheme::Primitive& row, const Terms& values);
  Term compare(Op op, const Terms& values);
  Term identify(const Terms& values);
  Term on_objects(const scheme::Primitive& row, const Terms& values);
  Term index_for(const scheme::Primitive& row, const Terms& values);
  bool has_finite_operand(const Terms& values);

  Inquiry& inquiry_;
  Unknowns& unknowns_;
  Memory& memory_;
};

}  // namespace mutilde::symbolic
