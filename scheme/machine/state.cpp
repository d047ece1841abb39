#include "scheme/machine/state.hpp"

#include <algorithm>

#include "scheme/definition/graphs.hpp"
#include "scheme/syntax/layout.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::runtime {
namespace {

using namespace scheme;
constexpr std::size_t kLink = 2;  ///< The words of a segment before its frames.

[[noreturn]] void go_wrong(const std::string& why) { throw Stop{Outcome::Ending::Wrong, why}; }

[[noreturn]] void leave_to_host(const Primitive& primitive) {
  throw Stop{Outcome::Ending::Host, why_left_to_host(primitive)};
}

// A small integer is a double too.
std::optional<double> real_in(Value value) {
  constexpr Value kExact = Value{1} << 53U;
  if (has_shape(value, Shape::Flonum)) return real_of(value);
  return is_fixnum(value) && value > -kExact && value < kExact
             ? std::optional(static_cast<double>(value >> 1))
             : std::nullopt;
}

std::size_t index_for(const Primitive& primitive, Value index, std::size_t beyond) {
  if (!is_fixnum(index) || index < 0 || static_cast<std::size_t>(index >> 1) >= beyond)
    go_wrong(format("{}: {} is out of range", primitive.name,
                    is_fixnum(index) ? std::to_string(index >> 1) : "the number"));
  return static_cast<std::size_t>(index >> 1);
}

}  // namespace

State::State(Bytecode bytecode, Collection collection)
    : program(std::move(bytecode)),
      always_collects(collection == Collection::Always),
      stack(1, kNull),
      frame(stack.data()) {
  grow_stack(256);
  std::size_t words = 0;
  for (const Bytecode::Static& entry : program.statics)
    words += entry.datum ? 3 * std::size_t{entry.datum->size} : 2;
  store.collect({}, words, 0);
  for (const auto& [datum, procedure] : program.statics) {
    statics.push_back(datum ? store.from_datum(datum) : kUndefined);
    if (procedure)
      *fields(statics.back() = store.allocate(1, ClosureTag)) = as_value(&program.code[*procedure]);
  }
}

// A register that is not in use may still hold an old value, and a later collection may take it for
// a root. So whatever is not kept is cleared.
void State::make_room(std::size_t words, std::ptrdiff_t live) {
  if (store.has_room(words) && !always_collects) return;
  Value* top = frame + (live < 0 ? note(next).live : live);
  std::fill(top, stack.data() + stack.size(), kNull);
  store.collect({{stack.data(), top}, statics, below}, words, stack.size() + statics.size());
}

void State::grow_stack(std::size_t words) {
  const auto used = static_cast<std::size_t>(frame - stack.data());
  const std::size_t slack = 2 * static_cast<std::size_t>(program.largest_frame);
  if (used + words + slack < stack.size()) return;
  const std::size_t size = std::max(used + words + slack + 1, stack.size() / 2 * 3);
  stack.reserve(size);
  stack.resize(size, kNull);
  frame = stack.data() + used;
  stack_limit = stack.data() + size - slack;
}

std::string State::shown(Value value) const {
  return write_datum(store.to_datum(value), Audience::Reader, 200);
}

std::size_t State::length_of(Value list) const {
  if (!is_list(store, list))
    go_wrong(format("{}: {} is not a list", note(next).primitive->name, shown(list)));
  std::size_t length = 0;
  for (Value rest = list; rest != kNull; rest = fields(rest)[1]) ++length;
  return length;
}

std::vector<Atom> State::atoms_of(std::span<const Value> operands) const {
  std::vector<Atom> atoms;
  atoms.reserve(operands.size());
  for (const Value operand : operands) atoms.push_back(store.atom(operand));
  return atoms;
}

// An object of the right type is used as it is, and a long string is not copied for a character.
std::optional<Value> State::apply_in_place(const Primitive& primitive, std::span<Value> operands) {
  if (!primitive.takes(operands.size())) return std::nullopt;
  if (operands.size() == 2) {
    if (const auto result = apply_to_reals(primitive.op, operands[0], operands[1])) return result;
  }
  if (primitive.is(Action::Identify)) {
    const auto has_atom = [&](Value value) {
      return is_among(store.type(value), kNumbers) ||
             (store.type(value) == Type::Other && !store.large(value).is_bytevector());
    };
    if (operands[0] == operands[1]) return kTrue;
    return has_atom(operands[0]) && has_atom(operands[1]) ? std::nullopt : std::optional(kFalse);
  }
  for (std::size_t at = 0; at < operands.size(); ++at) {
    const Types excluded = primitive.needs_exact(at) ? types(Type::Inexact) : 0;
    if (!is_among(store.type(operands[at]), primitive.wants(at) & ~excluded)) return std::nullopt;
  }
  if (primitive.op == Op::StringLength || primitive.op == Op::StringRef) {
    const Atom& whole = store.large(operands[0]);
    if (whole.type != Type::String && !whole.is_bytevector()) return std::nullopt;
    if (primitive.op == Op::StringLength) return fixnum(std::ssize(whole.text));
    const char32_t item = whole.text[index_for(primitive, operands[1], whole.text.size())];
    return whole.type == Type::String ? immediate(Type::Character, item) : fixnum(item);
  }
  if (primitive.is(Action::Calculate)) return std::nullopt;
  return act(primitive, operands);
}

// The fast case of arithmetic, where one of two numbers is a flonum.
std::optional<Value> State::apply_to_reals(Op op, Value left, Value right) {
  const std::optional<double> a = real_in(left);
  const std::optional<double> b = real_in(right);
  if (!a || !b || (is_fixnum(right) && (is_fixnum(left) || *b == 0))) return std::nullopt;
  if (is_comparison(op)) return holds(op, *a <=> *b) ? kTrue : kFalse;
  std::optional<double> result;
  if (op == Op::Add) result = *a + *b;
  if (op == Op::Subtract) result = *a - *b;
  if (op == Op::Multiply) result = *a * *b;
  if (op == Op::Divide) result = *a / *b;
  if (!result || !store.has_room(3) || always_collects) return std::nullopt;
  return store.flonum(*result);
}

// The operands are not needed any more.
Value State::made(Atom result, std::span<const Value> operands) {
  make_room(3, operands.data() - frame);
  return store.from_atom(std::move(result));
}

Value State::apply_primitive(std::span<Value> operands) try {
  const Primitive& primitive = *note(next).primitive;
  spend(2);
  if (const std::optional<Value> result = apply_in_place(primitive, operands)) return *result;
  if (std::optional<Atom> result = apply_to_atoms(primitive, atoms_of(operands)))
    return made(std::move(*result), operands);
  return act(primitive, operands);
} catch (const Wrong& wrong) {
  go_wrong(wrong.why);
}

// The types of the operands have been checked.
Value State::act(const Primitive& primitive, std::span<Value> operands) {
  const auto truth = [](bool holds) { return holds ? kTrue : kFalse; };
  const auto allocate = [&](std::size_t size) {
    make_room(size + 1, operands.data() + operands.size() - frame);
    spend(size / 8);
    return store.allocate(primitive.object, size);
  };
  const auto field = [&]() -> Value& {
    const bool is_indexed = primitive.field == Primitive::kIndexed;
    return fields(operands[0])[is_indexed ? index_for(primitive, operands[1], size_of(operands[0]))
                                          : primitive.field];
  };
  switch (primitive.action) {
    case Action::Test: return truth(is_among(store.type(operands[0]), primitive.tested));
    case Action::Construct: {
      const Value object = allocate(operands.size());
      std::ranges::copy(operands, fields(object));
      return object;
    }
    case Action::Select: return field();
    case Action::Update:
      field() = operands.back();
      store.may_have_cycles = true;
      return kUnspecified;
    case Action::Measure: return fixnum(static_cast<Value>(size_of(operands[0])));
    case Action::Fill: {
      const Atom length = store.atom(operands[0]);
      const bool is_natural = length.type == Type::Integer && length.number >= 0;
      const Value object =
          allocate(is_natural ? length_in(length) : index_for(primitive, operands[0], 0));
      std::ranges::fill(Store::fields(object), operands.size() == 2 ? operands[1] : kUnspecified);
      return object;
    }
    case Action::Collect: {
      const Value object = allocate(length_of(operands[0]));
      Value rest = operands[0];
      for (Value& item : Store::fields(object))
        item = fields(std::exchange(rest, fields(rest)[1]))[0];
      return object;
    }
    case Action::IsList: return truth(is_list(store, operands[0]));
    case Action::IsEqual: return truth(are_equal(store, operands[0], operands[1]));
    case Action::Edit:
      apply_edit(primitive, store.large(operands[0]), atoms_of(operands.subspan(1)));
      return kUnspecified;
    case Action::Fail: fail(primitive, operands);
    case Action::Handle: statics[Bytecode::kHandler] = operands[0]; return kUnspecified;
    case Action::Dynamic: return statics[Bytecode::kDynamic];
    case Action::Print: return print(primitive, operands);
    case Action::Describe:
      return made({Type::String, 0,
                   characters(write_datum(store.to_datum(operands[0]), audience_of(primitive)))},
                  operands);
    case Action::Host:
      if (primitive.ask == nullptr || world == nullptr) break;
      return made(primitive.ask(*world, atoms_of(operands)), operands);
    case Action::Calculate:
    case Action::Identify:
    case Action::Apply:
    case Action::Capture:
    case Action::Assign:
    case Action::Defined: break;
  }
  leave_to_host(primitive);
}

// There must be room for three words.
Value State::error_object(Value parts) {
  const Value type = store.from_atom({Type::Symbol, 0, U"error"});
  const Value record = store.allocate(Type::Record, 2);
  std::ranges::copy(std::array{type, parts}, fields(record));
  return record;
}

void State::fail(const Primitive& primitive, std::span<Value> operands) {
  if (handler() == kFalse) go_wrong(message_of(operands));
  if (primitive.op == Op::Raise) throw Stop{Outcome::Ending::Wrong, {}, operands[0]};
  make_room(3 * operands.size() + 3, operands.data() + operands.size() - frame);
  Value parts = kNull;
  for (std::size_t at = operands.size(); at-- > 0;) parts = store.cons(operands[at], parts);
  throw Stop{Outcome::Ending::Wrong, {}, error_object(parts)};
}

void State::prepare_to_handle(const Stop& stop) {
  spend(100);
  below = {kNull, fixnum(0)};
  frame = stack.data();
  *frame = as_value(&program.code[Bytecode::kUnderflow]);
  next = &program.code[Bytecode::kHandling];
  if (!stop.condition) make_room(9, 1);
  frame[1] = handler();
  frame[2] = stop.condition ? *stop.condition
                            : error_object(store.cons(
                                  store.from_atom({Type::String, 0, characters(stop.why)}), kNull));
}

std::string State::message_of(std::span<const Value> operands) const {
  std::vector<std::string> words;
  for (const Value operand : operands)
    words.push_back(words.empty() && store.type(operand) == Type::String
                        ? utf8(store.large(operand).text)
                        : shown(operand));
  return joined(words, " ");
}

Value State::print(const Primitive& primitive, std::span<Value> operands) {
  const std::string text = operands.empty()
                               ? std::string(primitive.op == Op::Newline ? "\n" : "")
                               : write_datum(store.to_datum(operands[0]), audience_of(primitive));
  spend(text.size());
  if (output.size() + text.size() > output.capacity())
    meter.check_memory(3 * (output.size() + text.size()));
  output += text;
  if (on_output) on_output();
  return kUnspecified;
}

Value State::calculate(Value left, Value right) {
  const std::ptrdiff_t top = note(next).live;
  frame[top] = left;
  frame[top + 1] = right;
  return apply_primitive({frame + top, 2});
}

bool State::compares(Value left, Value right) { return calculate(left, right) == kTrue; }

// The compiler swaps two registers, and turns n > 5 into the opposite of n < 6.
bool State::is_less(Value left, Value right) {
  const Op op = note(next).primitive->op;
  const bool is_swapped = op == Op::Greater || op == Op::AtMost;
  if (next->opcode == Opcode::IfLessNumber || next->opcode == Opcode::IfNotLessNumber)
    return compares(left, is_swapped ? right - 2 : right) == (op == Op::Less || op == Op::AtMost);
  return compares(is_swapped ? right : left, is_swapped ? left : right) ==
         (op == Op::Less || op == Op::Greater);
}

void State::fail_on(std::initializer_list<Value> operands) {
  try {
    apply_to_atoms(*note(next).primitive, atoms_of({operands.begin(), operands.size()}));
  } catch (const Wrong& wrong) {
    go_wrong(wrong.why);
  }
  leave_to_host(*note(next).primitive);
}

void State::fail_call(Value function, std::int32_t count) {
  if (!has_tag(function, ClosureTag)) go_wrong(shown(function) + " is not a procedure");
  const Instruction* entry = as_code(*fields(function));
  const auto least = static_cast<std::size_t>(entry->b);
  go_wrong(wrong_count(note(entry).name.text(), least, entry->a < 0 ? Primitive::kAny : least,
                       static_cast<std::size_t>(count)));
}

void State::check_count(std::int32_t count) const {
  const Primitive& primitive = *note(next).primitive;
  if (!primitive.takes(static_cast<std::size_t>(count)))
    go_wrong(wrong_count(primitive.name, primitive.least, primitive.most,
                         static_cast<std::size_t>(count)));
}

void State::gather(std::int32_t count, std::int32_t kept) {
  make_room(3 * static_cast<std::size_t>(count - kept + 1), 2 + count);
  Value list = kNull;
  while (count > kept) list = store.cons(frame[2 + --count], list);
  frame[2 + kept] = list;
}

std::int32_t State::spread(std::int32_t count) {
  check_count(count);
  Value rest = frame[1 + count];
  grow_stack(static_cast<std::size_t>(count) + length_of(rest));
  Value* argument = std::copy(frame + 2, frame + 1 + count, frame + 1);
  for (; rest != kNull; rest = fields(rest)[1]) *argument++ = fields(rest)[0];
  return static_cast<std::int32_t>(argument - frame - 2);
}

// The frames move to the heap, and come back one at a time, so that none is copied out twice.
void State::capture(std::int32_t count) {
  check_count(count);
  const auto height = static_cast<std::size_t>(frame - stack.data());
  make_room(height + kLink + 6, 3);
  for (Value* own = frame; own != stack.data(); own -= as_code(*own)[-1].a) {
    for (unsigned unset = as_code(*own)[-1].unset; unset != 0; unset &= unset - 1)
      own[-1 - std::countr_zero(unset)] = kNull;
  }
  if (height > 0) {
    const Value segment = store.allocate(kLink + height + 1, Object, Shape::Segment);
    std::copy(stack.data(), frame + 1, std::ranges::copy(below, fields(segment)).out);
    below = {segment, fixnum(static_cast<Value>(height))};
  }
  const Value continuation = store.allocate(3, ClosureTag);
  *fields(continuation) = as_value(&program.code[Bytecode::kContinuation]);
  std::ranges::copy(below, fields(continuation) + 1);
  stack[1] = frame[2];
  stack[2] = continuation;
  frame = stack.data();
}

Value State::reinstate(std::int32_t count) {
  if (count != 1) {
    gather(count, 0);
    make_room(3, 3);
    const Value several = store.allocate(Type::Values, 1);
    *fields(several) = std::exchange(frame[2], several);
  }
  below = {fields(frame[1])[1], fields(frame[1])[2]};
  return std::exchange(frame, stack.data())[2];
}

const Instruction* State::underflow() {
  if (below[0] == kNull) return nullptr;
  const Value* segment = fields(below[0]);
  const Value* top = segment + kLink + (below[1] >> 1);
  const Instruction* resumed = as_code(*top);
  const std::int32_t size = resumed[-1].a;
  std::copy(top - size + 1, top, stack.data() + 1);
  below[1] -= 2 * Value{size};
  if (below[1] == fixnum(0)) below = {segment[0], segment[1]};
  return resumed;
}

std::pair<std::uint32_t, std::string> State::located(const std::string& why) const {
  const Note* found = &note(next);
  const Opcode opcode = next->opcode;
  if (opcode == Opcode::PrimitiveBody || opcode == Opcode::Apply || opcode == Opcode::CallCC)
    found = &note(caller);
  for (const Value* own = frame; found->place == 0 && own != stack.data();
       own -= as_code(*own)[-1].a)
    found = &note(as_code(*own) - 1);
  const bool names_it = found->within == nullptr || why.starts_with(found->within->name + " ");
  return {found->place, names_it ? why : format("in {}, {}", found->within->name, why)};
}

}  // namespace mutilde::runtime
