// The state of the register machine, with all that it does outside its inner loop.
#pragma once

#include "scheme/definition/outcome.hpp"
#include "scheme/machine/bytecode.hpp"
#include "scheme/machine/store.hpp"

namespace mutilde::runtime {

using scheme::Outcome;

/// Ends the run.
struct Stop {
  Outcome::Ending ending;
  std::string why;
  /// For the handler, if it is no error object with that message. Nothing is collected meanwhile.
  std::optional<Value> condition{};
};

/// An address of code is kept as an odd word, which the collector leaves alone.
inline Value as_value(const Instruction* code) { return reinterpret_cast<Value>(code) + 1; }
inline const Instruction* as_code(Value value) {
  return reinterpret_cast<const Instruction*>(value - 1);
}

class State {
 public:
  State(Bytecode bytecode, Collection collection);

  [[nodiscard]] const Note& note(const Instruction* at) const {
    return program.notes[static_cast<std::size_t>(at - program.code.data())];
  }
  /// May collect. The registers of the instruction at hand are kept, or so many.
  void make_room(std::size_t words, std::ptrdiff_t live = -1);
  /// Makes sure of so many words above the frame, and then of the largest frame. The stack may
  /// move.
  void grow_stack(std::size_t words = 0);

  /// The primitive of the instruction at hand. Its operands must be registers, as it may collect.
  Value apply_primitive(std::span<Value> operands);
  /// For two operands off the fast path.
  Value calculate(Value left, Value right);
  bool compares(Value left, Value right);
  /// For the operands of an instruction that tests for less, whichever comparison it stands for.
  bool is_less(Value left, Value right);
  [[noreturn]] void fail_on(std::initializer_list<Value> operands);
  [[noreturn]] void fail_call(Value function, std::int32_t count);

  /// Each works on the frame, which has so many arguments.
  void gather(std::int32_t count, std::int32_t kept);
  /// These two leave a call in the frame; `spread` returns the number of its arguments.
  std::int32_t spread(std::int32_t count);
  void capture(std::int32_t count);
  /// Puts the continuation in the place of the stack, and returns the value to pass to it.
  Value reinstate(std::int32_t count);
  /// Brings the next frame of the continuation onto the empty stack, and returns where it goes on;
  /// or null at its end.
  const Instruction* underflow();

  /// Leaves the call of the handler on an empty stack.
  void prepare_to_handle(const Stop& stop);
  [[nodiscard]] Value handler() const { return statics[Bytecode::kHandler]; }

  /// The innermost place in the program's own text, with the cause as it reads there.
  [[nodiscard]] std::pair<std::uint32_t, std::string> located(const std::string& why) const;

  const Bytecode program;
  const bool always_collects;
  Store store;
  MeteredVector<Value> statics;
  MeteredVector<Value> stack;
  Value* stack_limit = nullptr;
  Value* frame = nullptr;
  const Instruction* next = nullptr;
  const Instruction* caller = nullptr;  ///< The last call of an unknown procedure.
  /// The continuation below the stack: a Segment, and how much of it is left. A segment holds the
  /// same two for what lies below itself, and then frames.
  std::array<Value, 2> below{kNull, fixnum(0)};
  scheme::World* world = nullptr;
  std::string output;
  std::function<void()> on_output;  ///< It may take the output away.

 private:
  void check_count(std::int32_t count) const;
  std::vector<scheme::Atom> atoms_of(std::span<const Value> operands) const;
  std::optional<Value> apply_in_place(const scheme::Primitive& primitive,
                                      std::span<Value> operands);
  std::optional<Value> apply_to_reals(scheme::Op op, Value left, Value right);
  [[noreturn]] void fail(const scheme::Primitive& primitive, std::span<Value> operands);
  Value made(scheme::Atom result, std::span<const Value> operands);
  Value error_object(Value parts);
  Value act(const scheme::Primitive& primitive, std::span<Value> operands);
  [[nodiscard]] std::string message_of(std::span<const Value> operands) const;
  Value print(const scheme::Primitive& primitive, std::span<Value> operands);
  [[nodiscard]] std::string shown(Value value) const;
  [[nodiscard]] std::size_t length_of(Value list) const;
};

}  // namespace mutilde::runtime
