// The code of the machine for pure terms by need: flat closures, calls of several arguments, and a
// jump straight to the arm that an encoded datum selects.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "semantics/compiled/core.hpp"

namespace mutilde::compiled {

/// An object is the address of its Shape, and then its fields. An odd word is a number.
using Datum = std::uintptr_t;

/// Each is followed by its operands. Registers below 0 hold constants.
enum class Operation : Datum {
  // A register, a Shape, and the registers of its fields.
  Allocate0,
  Allocate1,
  Allocate2,
  Allocate3,
  Allocate,  ///< Any number, of which one may be the object itself.
  // The same, and then they return it.
  Construct1,
  Construct2,
  // The address of the address of some code, its first parameter, a count, and the arguments.
  Call1,
  Call2,
  Call3,
  Call,
  // A count, the function, and the arguments.
  Apply1,
  Apply,
  Return,  ///< A value.
  Force,   ///< Anything.
  Jump,    ///< To some code.
  Await,   ///< A Site, to which the code that follows returns.
  Select,  ///< A Site, and what is applied there.
};

/// A list of registers. The first few are also kept where no pointer needs to be followed.
struct Registers {
  Registers() = default;
  explicit Registers(std::vector<std::int32_t> list)
      : size(static_cast<std::uint32_t>(list.size())), all(std::move(list)) {
    std::copy_n(all.begin(), std::min(all.size(), first.size()), first.begin());
  }
  [[nodiscard]] std::int32_t operator[](std::size_t at) const {
    return at < first.size() ? first[at] : all[at];
  }

  std::uint32_t size = 0;
  std::array<std::int32_t, 3> first{};
  std::vector<std::int32_t> all{};
};

struct Shape {
  /// Those from Thunk on are no values.
  enum class Kind : std::uint8_t { Function, Variable, Application, Thunk, Indirection, Running };
  Kind kind;
  /// A function that only applies one of its parameters to its fields is a constructor. For it: how
  /// many parameters it has, and which of them that is.
  std::uint8_t cases = 0;
  std::uint8_t choice = 0;
  std::uint32_t arity = 0;
  std::uint32_t size = 0;
  std::int32_t parameter = 0;  ///< The register of the first.
  const Datum* body = nullptr;
  Registers fields{};
  /// A thunk that only applies one of its fields to another, or to a new thunk of two.
  struct Unary {
    std::uint8_t function;
    std::array<std::uint8_t, 2> parts;
    const Shape* argument;  ///< Null for the field `parts[0]` itself.
  };
  std::optional<Unary> unary{};
  /// With fewer arguments than it takes: the code that returns the function of the others.
  std::array<const Datum*, kMostArguments> partial{};
  Name name{};
};

/// An application whose arguments are not built if the function is a constructor.
struct Site {
  struct Arm {
    /// For each number of fields; null if the argument must be built after all.
    std::array<const Datum*, 4> code{};
    std::int32_t parameter = 0;
  };
  std::size_t cases = 0;
  const Datum* otherwise = nullptr;  ///< It finds the function in register 0.
  Registers saved{};
  std::array<Arm, kMostArguments> arms{};
};

extern const Shape kVariable;     ///< Its field is its number: 2n + 1 for the nth.
extern const Shape kApplication;  ///< Of a variable or of another such, to an argument.

struct Image {
  explicit Image(const Core& core);
  Image(const Image&) = delete;
  Image& operator=(const Image&) = delete;

  std::vector<const Shape*> roots;  ///< Thunks without fields.
  std::vector<Datum> constants;     ///< For the registers -1, -2, …
  std::vector<Name> free;           ///< The variables from 0 on.
  std::size_t registers = kFirstSlot;
  std::size_t words = 64;  ///< More than it can take of the heap or the stack without a step.

  std::deque<Shape> shapes;
  std::deque<Site> sites;
  std::deque<std::vector<Datum>> blocks;
};

}  // namespace mutilde::compiled
