// The code of the register machine that runs programs with data.
//
// A frame holds the return address, the closure, the arguments and then temporaries. A call builds
// the callee's frame on top of the temporaries in use, and gets the result in its first slot.
#pragma once

#include "scheme/syntax/program.hpp"

namespace mutilde::runtime {

/// `a`, `b` and `c` are registers unless it is said otherwise. Jumps and references to code are
/// relative, in `c`.
enum class Opcode : std::uint8_t {
  Enter,  ///< Never run: the procedure takes at least `b` arguments; `a` is that number if it takes
          ///< no other.
  Move,
  Load,      ///< The value `b`.
  Static,    ///< The global or the datum with the number `b`.
  Define,    ///< Sets that global to `a`.
  Captured,  ///< The closure's variable `b`.
  Closure,   ///< Over the `b` registers from `a` on.
  Patch,     ///< Sets the variable `c` of the closure `a` to `b`.
  Add,
  AddNumber,
  Subtract,
  Multiply,
  Quotient,
  Remainder,
  Modulo,
  Cons,
  Car,
  Cdr,
  Box,
  Unbox,
  SetBox,
  Primitive,  ///< On the `b` registers from `a` on, into `a`.
  Jump,
  // Each test is followed by its opposite. In those on a Number or a Value, that is `b`.
  IfLess,
  IfNotLess,
  IfSame,
  IfNotSame,
  IfLessNumber,
  IfNotLessNumber,
  IfSameNumber,
  IfNotSameNumber,
  IfValue,
  IfNotValue,
  IfPair,
  IfNotPair,
  IfEqv,
  IfNotEqv,
  // The frame is at `a`, and has `b` arguments.
  Call,
  CallKnown,
  TailCall,
  TailCallKnown,
  Loop,  ///< A tail call of the procedure itself, whose arguments are in place.
  Return,
  // The bodies of procedures that take any number of arguments.
  Gather,  ///< Makes a list of those after the first `b`.
  PrimitiveBody,
  Apply,
  CallCC,
  Throw,
  Underflow,  ///< Where the lowest frame of the stack returns to.
  Pause,  ///< Leaves the loop, to come back at once: WebAssembly gets optimised code only on entry.
  Unbound,
};

struct Instruction {
  // NOLINTNEXTLINE(google-explicit-constructor): code is written as lists.
  Instruction(Opcode what, std::int32_t first = 0, std::int32_t second = 0, std::int32_t third = 0,
              std::uint16_t unwritten = 0)
      : opcode(what), unset(unwritten), a(first), b(second), c(third) {}

  Opcode opcode;
  /// For a call, a bit for each register from `a` - 1 down that has not been written yet. A
  /// continuation that kept what lies there could hold on to all those before it.
  std::uint16_t unset;
  std::int32_t a;
  std::int32_t b;
  std::int32_t c;
};

/// What is needed of an instruction only off the fast path.
struct Note {
  std::uint32_t place = 0;
  std::int32_t live = 0;  ///< The registers below this may be in use.
  const scheme::Primitive* primitive = nullptr;
  const scheme::Primitive* within =
      nullptr;  ///< The library's procedure that the program called here.
  Name name{};  ///< Of the procedure or the global.
};

struct Bytecode {
  static constexpr std::size_t kUnderflow = 1;     ///< As if after a call with an empty frame.
  static constexpr std::size_t kContinuation = 2;  ///< The procedure that `call/cc` passes.
  static constexpr std::size_t kHandling = 4;  ///< Calls the procedure in its frame on one operand.
  /// The first two statics.
  static constexpr std::size_t kHandler = 0;
  static constexpr std::size_t kDynamic = 1;

  std::vector<Instruction> code;
  std::vector<Note> notes;
  std::vector<std::size_t> forms;  ///< Each is a procedure without arguments.
  /// What each static holds at the start: a datum, a procedure, or else nothing yet.
  struct Static {
    Term datum{};
    std::optional<std::size_t> procedure{};
  };
  std::vector<Static> statics;
  std::int32_t largest_frame = 8;
};

enum class Collection : std::uint8_t { WhenNeeded, Always };

Bytecode compile(const scheme::Program& program);

}  // namespace mutilde::runtime
