#include "scheme/machine/state.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/syntax/layout.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::runtime {
namespace {

using namespace scheme;
constexpr std::size_t kLink = 2;  ///< The words of a segment before its frames.

[[noreturn]] void go_wrong(const std::string& why) { throw Stop{Outcome::Ending::Wrong, why}; }

[[noreturn]] void leave_to_host(const Primitive& primitive) {
  throw Stop{Outcome::Ending::Host, format("{} {}needs a full Scheme", primitive.name,
                                           primitive.is_hosts() ? "" : "on these operands ")};
}

std::size_t index_for(const Primitive& primitive, Value index, std::size_t beyond) {
  if (!is_fixnum(index) || index < 0 || static_cast<std::size_t>(index >> 1) >= beyond)
    go_wrong(format("{}: {} is out of range", primitive.name,
                    is_fixnum(index) ? std::to_string(index >> 1) : "the number"));
  return static_cast<std::size_t>(index >> 1);
}

// Whether every Scheme writes the number as it was typed: a short decimal with no spare zero.
bool is_canonical(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t dot = text.find_first_not_of("0123456789");
  return text.size() <= 7 && dot > 0 && dot < text.size() - 1 && text[dot] == '.' &&
         !text.starts_with("0.00") &&
         text.find_first_not_of("0123456789", dot + 1) == std::string_view::npos &&
         (text[0] != '0' || dot == 1) && (text.back() != '0' || dot + 2 == text.size());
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

Term State::datum(Value value) const {
  Term whole = store.to_datum(value);
  if (!whole)
    throw Stop{Outcome::Ending::Host, "to write a value that contains itself needs a full Scheme"};
  for_each_node(whole, [](const Term& part) {
    if (is_constant(part, Type::Inexact) && !is_canonical(part->name.text()))
      throw Stop{Outcome::Ending::Host,
                 format("to write the number {} needs a full Scheme", part->name.text())};
    return true;
  });
  return whole;
}

std::string State::shown(Value value) const {
  const Term whole = store.to_datum(value);
  return whole ? write_datum(whole, Audience::Reader, 200) : "a circular list";
}

std::size_t State::length_of(Value list) const {
  std::size_t length = 0;
  Value rest = list;
  for (; has_tag(rest, PairTag); rest = fields(rest)[1], spend(1)) ++length;
  if (rest != kNull)
    go_wrong(format("{}: {} is not a list", note(next).primitive->name, shown(list)));
  return length;
}

std::vector<Atom> State::atoms_of(std::span<const Value> operands) const {
  std::vector<Atom> atoms;
  atoms.reserve(operands.size());
  for (const Value operand : operands) atoms.push_back(store.to_atom(operand));
  return atoms;
}

Value State::apply_primitive(std::span<Value> operands) {
  const Primitive& primitive = *note(next).primitive;
  spend(2);
  if (primitive.op == Op::Eqv && operands.size() == 2 && store.equivalent(operands[0], operands[1]))
    return kTrue;
  // A long string is not copied for one of its characters.
  if (!operands.empty() && has_shape(operands[0], Shape::Large) &&
      store.large(operands[0]).type == Type::String) {
    const std::u32string& text = store.large(operands[0]).text;
    if (operands.size() == 1 && primitive.name == "string-length") return fixnum(std::ssize(text));
    if (operands.size() == 2 && is_fixnum(operands[1]) && primitive.name == "string-ref")
      return immediate(Type::Character, text[index_for(primitive, operands[1], text.size())]);
  }
  const bool indexes = (primitive.op == Op::VectorRef || primitive.op == Op::VectorSet) &&
                       operands.size() == primitive.least &&
                       has_shape(operands[0], Shape::Vector) && is_fixnum(operands[1]);
  try {
    if (std::optional<Atom> result =
            indexes ? std::nullopt : apply_to_atoms(primitive, atoms_of(operands))) {
      make_room(2, operands.data() - frame);
      return store.from_atom(std::move(*result));
    }
  } catch (const Wrong& wrong) {
    go_wrong(wrong.why);
  }
  return apply_effect(primitive, operands);
}

// The types of the operands have been checked.
Value State::apply_effect(const Primitive& primitive, std::span<Value> operands) {
  const Op op = primitive.op;
  const auto room_for = [&](std::size_t words) {
    make_room(words, operands.data() + operands.size() - frame);
  };
  const auto is_inexact = [&](Value value) {
    return has_shape(value, Shape::Large) && store.large(value).type == Type::Inexact;
  };
  if (op == Op::Eqv && !is_inexact(operands[0]) && !is_inexact(operands[1])) return kFalse;
  if (op == Op::Car || op == Op::Cdr) return fields(operands[0])[op == Op::Car ? 0 : 1];
  if (op == Op::VectorLength) return fixnum(static_cast<Value>(size_of(operands[0])));
  if (op == Op::VectorRef)
    return fields(operands[0])[index_for(primitive, operands[1], size_of(operands[0]))];
  if (op >= Op::Display) return print(primitive, operands);
  if (op == Op::Cons) {
    room_for(3);
    return store.cons(operands[0], operands[1]);
  }
  if (op == Op::SetCar || op == Op::SetCdr || op == Op::VectorSet) {
    const std::size_t field = op == Op::VectorSet
                                  ? index_for(primitive, operands[1], size_of(operands[0]))
                                  : std::size_t{op == Op::SetCdr};
    fields(operands[0])[field] = operands.back();
    store.may_have_cycles = true;
    return kUnspecified;
  }
  if (op == Op::MakeVector || op == Op::ListToVector) {
    const std::size_t size = op == Op::MakeVector ? index_for(primitive, operands[0], SIZE_MAX / 64)
                                                  : length_of(operands[0]);
    room_for(size + 1);
    spend(size / 8);
    const Value vector = store.allocate(size, Object, Shape::Vector);
    std::fill_n(fields(vector), size, operands.size() == 2 ? operands[1] : kUnspecified);
    Value* field = fields(vector);
    for (Value rest = operands[0]; has_tag(rest, PairTag); rest = fields(rest)[1])
      *field++ = fields(rest)[0];
    return vector;
  }
  if (op != Op::Error) leave_to_host(primitive);
  std::vector<std::string> words;
  for (const Value operand : operands)
    words.push_back(words.empty() && store.to_atom(operand).type == Type::String
                        ? utf8(store.large(operand).text)
                        : shown(operand));
  go_wrong(joined(words, " "));
}

Value State::print(const Primitive& primitive, std::span<Value> operands) {
  if (operands.size() > primitive.least) leave_to_host(primitive);
  const std::string text =
      operands.empty()
          ? std::string(primitive.op == Op::Newline ? "\n" : "")
          : write_datum(datum(operands[0]),
                        primitive.op == Op::Write ? Audience::Reader : Audience::Person);
  spend(text.size());
  if (output.size() + text.size() > output.capacity())
    meter.check_memory(3 * (output.size() + text.size()));
  output += text;
  return kUnspecified;
}

Value State::calculate(Value left, Value right) {
  const std::ptrdiff_t top = note(next).live;
  frame[top] = left;
  frame[top + 1] = right;
  return apply_primitive({frame + top, 2});
}

std::strong_ordering State::order(Value left, Value right) {
  const Atom first = store.to_atom(left);
  const Atom second = store.to_atom(right);
  if (first.type != Type::Integer || second.type != Type::Integer) fail_on({left, right});
  return first.number <=> second.number;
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
    frame[2] = store.cons(store.from_datum(values_mark()), frame[2]);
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
