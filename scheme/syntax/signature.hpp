// Signatures, which say what the outside may hand to a program.
#pragma once

#include <vector>

#include "base/source.hpp"
#include "scheme/syntax/atom.hpp"

namespace mutilde::scheme {

struct Signature {
  enum class Form : std::uint8_t {
    Any,
    Int,
    Nat,
    Number,
    Bool,
    Symbol,
    Char,
    String,
    Null,
    List,
    Vector,
    Pair,
    Rec,   ///< In its one part, `name` stands for the whole.
    Self,  ///< That name.
    Union,
    Arrow,
  };
  Form form = Form::Any;
  std::vector<Signature> parts{};  ///< Of an arrow: the parameters, and then the result.
  bool is_pure = false;            ///< Of an arrow: whether it is `=>`.
  std::string name{};

  static const Signature& any();
  [[nodiscard]] bool is(Form other) const { return form == other; }
  [[nodiscard]] bool is_arrow() const { return is(Form::Arrow); }
  /// Itself, or in a part.
  [[nodiscard]] bool has(Form other) const;
  bool operator==(const Signature&) const = default;

  /// A value fits just if it fits one of these, none of which is a union, a `list` or a `rec`.
  [[nodiscard]] std::vector<Signature> alternatives() const;
  /// Of the values that fit.
  [[nodiscard]] Types types() const;
  /// Of those and of their parts, where `any` and a procedure count as `unseen`.
  [[nodiscard]] Types types_within(Types unseen = kAllTypes) const;
  /// What all the values of that type fit, among those that fit this: one alternative; or, where
  /// there are several, one that takes in all of them.
  [[nodiscard]] Signature restricted(Type type) const;
  /// As it is read.
  [[nodiscard]] std::string text() const;
};

/// Such as `(int, list int) -> any`. Throws InputError.
Signature read_signature(const Source& source);

}  // namespace mutilde::scheme
