// Signatures, which say what the outside may hand to a program.
#pragma once

#include <vector>

#include "base/source.hpp"

namespace mutilde::scheme {

struct Signature {
  enum class Form : std::uint8_t { Any, Int, Nat, Bool, Symbol, List, Pair, Arrow };
  Form form = Form::Any;
  std::vector<Signature> parts{};  ///< Of an arrow: the parameters, and then the result.

  static const Signature& any();
  [[nodiscard]] bool is_arrow() const { return form == Form::Arrow; }
  bool operator==(const Signature&) const = default;
};

/// Such as `(int, list int) -> any`. Throws InputError.
Signature read_signature(const Source& source);

}  // namespace mutilde::scheme
