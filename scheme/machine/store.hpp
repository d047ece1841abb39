// The values of the fast evaluator for programs with data, and their heap, with Cheney's collector.
#pragma once

#include <array>
#include <bit>
#include <unordered_map>

#include "base/blocks.hpp"
#include "scheme/syntax/forms.hpp"

namespace mutilde::runtime {

/// An odd word is an integer of 63 bits. Otherwise the last three bits are a Tag.
using Value = std::int64_t;

enum Tag : Value { Object = 0, PairTag = 2, ClosureTag = 4, Immediate = 6 };
/// The objects that have no tag of their own. A Large one holds the number of an atom, and a
/// Flonum the two halves of its bits, each as an integer.
enum class Shape : std::uint8_t {
  Tagged,
  Vector,
  Box,
  Values,
  Promise,
  Record,
  Flonum,
  Segment,
  Large
};
/// The type of the objects of each shape, as far as programs have them.
inline constexpr std::array kShapeTypes{
    scheme::Type::Pair,    scheme::Type::Vector, scheme::Type::Box,    scheme::Type::Values,
    scheme::Type::Promise, scheme::Type::Record, scheme::Type::Inexact};

constexpr Value fixnum(std::int64_t number) { return number * 2 + 1; }
constexpr bool is_fixnum(Value value) { return (value & 1) != 0; }
constexpr bool has_tag(Value value, Tag tag) { return (value & 7) == tag; }
constexpr Value immediate(scheme::Type type, std::int64_t payload = 0) {
  return (payload << 8) | (static_cast<Value>(type) << 3) | Immediate;
}
inline constexpr Value kFalse = immediate(scheme::Type::False);
inline constexpr Value kTrue = immediate(scheme::Type::True);
inline constexpr Value kNull = immediate(scheme::Type::Null);
inline constexpr Value kUnspecified = immediate(scheme::Type::Unspecified);
inline constexpr Value kUndefined = immediate(scheme::Type::Other);

/// The words of an object, after its header.
inline Value* fields(Value value, Value tag) { return reinterpret_cast<Value*>(value - tag) + 1; }
inline Value* fields(Value value) { return fields(value, value & 7); }
inline std::size_t size_of(Value value) { return static_cast<std::size_t>(fields(value)[-1] >> 8); }
inline Shape shape_of(Value object) {
  return static_cast<Shape>((fields(object, Object)[-1] >> 1) & 15);
}
inline bool has_shape(Value value, Shape shape) {
  return has_tag(value, Object) && shape_of(value) == shape;
}

inline double real_of(Value flonum) {
  const Value* halves = fields(flonum, Object);
  return std::bit_cast<double>(((halves[0] >> 1) << 32) | (halves[1] >> 1));
}

class Store {
 public:
  using Value = runtime::Value;

  [[nodiscard]] bool has_room(std::size_t words) const {
    return end_ - next_ >= static_cast<std::ptrdiff_t>(words);
  }
  /// Keeps what the roots reach, and makes room for so many words. `other_work` is the number of
  /// words that the caller goes through each time, which the heap must be large enough to repay.
  void collect(std::initializer_list<std::span<Value>> roots, std::size_t words,
               std::size_t other_work);

  /// There must be room, also for the header.
  Value allocate(std::size_t count, Tag tag, Shape shape = Shape::Tagged) {
    Value* object = std::exchange(next_, next_ + count + 1);
    *object = (static_cast<Value>(count) << 8) | (static_cast<Value>(shape) << 1) | 1;
    return reinterpret_cast<Value>(object) + tag;
  }
  Value cons(Value car, Value cdr) {
    const Value pair = allocate(2, PairTag);
    runtime::fields(pair, PairTag)[0] = car;
    runtime::fields(pair, PairTag)[1] = cdr;
    return pair;
  }
  Value allocate(scheme::Type type, std::size_t count);
  Value flonum(double real) {
    const Value object = allocate(2, Object, Shape::Flonum);
    runtime::fields(object, Object)[0] = fixnum(std::bit_cast<Value>(real) >> 32);
    runtime::fields(object, Object)[1] = fixnum(std::bit_cast<Value>(real) & 0xFFFFFFFF);
    return object;
  }
  /// It needs room for three words, and a datum for three for each node.
  Value from_atom(scheme::Atom atom);
  Value from_datum(const Term& datum);

  [[nodiscard]] const scheme::Atom& large(Value value) const {
    return atoms_[static_cast<std::size_t>(runtime::fields(value, Object)[0] >> 1)];
  }
  scheme::Atom& large(Value value) {
    return atoms_[static_cast<std::size_t>(runtime::fields(value, Object)[0] >> 1)];
  }
  [[nodiscard]] scheme::Type type(Value value) const;
  [[nodiscard]] scheme::Atom atom(Value value) const;
  static std::span<Value> fields(Value object) {
    return {runtime::fields(object), size_of(object)};
  }
  [[nodiscard]] Term to_datum(Value value) const;

  bool may_have_cycles = false;

 private:
  void move_to_new_space(std::initializer_list<std::span<Value>> roots, std::size_t words);

  MeteredVector<Value> space_;
  MeteredVector<Value> spare_;
  Value* next_ = nullptr;
  Value* end_ = nullptr;
  std::vector<scheme::Atom> atoms_;
  std::vector<std::u32string> symbols_;
  std::unordered_map<std::u32string, Value> symbol_numbers_;
};

}  // namespace mutilde::runtime
