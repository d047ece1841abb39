// What looks at the whole of a value, which may contain itself.
//
// A `Heap` has a hashable `Value`, which is the same for one object, and gives its `atom` and its
// `fields`.
#pragma once

#include <unordered_map>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "scheme/syntax/forms.hpp"

namespace mutilde::scheme {

/// Floyd's search for a cycle, along the cdrs.
template <class Heap>
bool is_list(const Heap& heap, typename Heap::Value value) {
  auto behind = value;
  for (bool waits = true; heap.type(value) == Type::Pair; waits = !waits, spend(1)) {
    value = heap.fields(value)[1];
    if (!waits) behind = heap.fields(behind)[1];
    if (value == behind) return false;
  }
  return heap.type(value) == Type::Null;
}

/// Hopcroft and Karp's test: two objects that are being compared are taken to be equal. Small data
/// are done before it starts to keep track.
template <class Heap>
bool are_equal(const Heap& heap, typename Heap::Value first, typename Heap::Value second) {
  using Value = typename Heap::Value;
  constexpr std::size_t kSmall = 1000;
  std::unordered_map<Value, Value> merged;
  const auto class_of = [&](Value value) {
    Value root = value;
    for (auto next = merged.find(root); next != merged.end(); next = merged.find(root))
      root = next->second;
    while (value != root) value = std::exchange(merged[value], root);
    return root;
  };
  std::vector<std::pair<Value, Value>> pending{{first, second}};
  for (std::size_t met = 0; !pending.empty(); spend(1)) {
    const auto [left, right] = pending.back();
    pending.pop_back();
    if (left == right) continue;
    const Type type = heap.type(left);
    if (heap.type(right) != type) return false;
    if (!is_among(type, types(Type::Pair, Type::Vector))) {
      if (!is_among(type, kPlainTypes | types(Type::Inexact, Type::String, Type::Other)) ||
          heap.atom(left) != heap.atom(right))
        return false;
      continue;
    }
    if (heap.fields(left).size() != heap.fields(right).size()) return false;
    if (++met > kSmall) {
      const Value one = class_of(left);
      const Value other = class_of(right);
      if (one == other) continue;
      merged[one] = other;
    }
    for (std::size_t at = heap.fields(left).size(); at-- > 0;)
      pending.emplace_back(heap.fields(left)[at], heap.fields(right)[at]);
  }
  return true;
}

/// Makes a datum of a value, as `write` does. A procedure, promise or record is a constant of its
/// type. An object inside itself has a label, which is the second child of a Sealed node.
template <class Heap>
class Describer {
 public:
  using Value = typename Heap::Value;
  static Term datum(const Heap& heap, Value value, bool may_have_cycles = true) {
    Describer describer(heap);
    if (may_have_cycles) describer.find_cycles(value);
    return describer.describe(value);
  }

 private:
  static constexpr Types kContainers = types(Type::Pair, Type::Vector, Type::Values);

  explicit Describer(const Heap& heap) : heap_(heap) {}

  void find_cycles(Value value) {
    if (stack_low()) return deeper([&] { find_cycles(value); });
    spend(1);
    if (!is_among(heap_.type(value), kContainers)) return;
    if (const auto [entry, fresh] = is_open_.try_emplace(value, true); !fresh) {
      if (entry->second) labels_.try_emplace(value);
      return;
    }
    for (const Value field : heap_.fields(value)) find_cycles(field);
    is_open_[value] = false;
  }

  Term describe(Value value) {
    if (stack_low()) return deeper([&] { return describe(value); });
    if (!is_among(heap_.type(value), kContainers)) return constant(heap_.atom(value));
    const auto label = labels_.find(value);
    if (label == labels_.end()) return contents(value);
    if (label->second) return constant(Type::Other, format("#{}#", *label->second));
    Term mark = constant(Type::Other, format("#{}=", *(label->second = used_++)));
    return make(Kind::Sealed, contents(value), std::move(mark));
  }

  Term contents(Value value) {
    Terms parts;
    for (const Value field : heap_.fields(value)) parts.push_back(describe(field));
    if (heap_.type(value) == Type::Values) return several_values(parts[0]);
    return heap_.type(value) == Type::Vector ? make(Kind::Vector, list(parts))
                                             : cons(parts[0], parts[1]);
  }

  const Heap& heap_;
  std::unordered_map<Value, bool> is_open_;
  std::unordered_map<Value, std::optional<std::size_t>> labels_;
  std::size_t used_ = 0;
};

}  // namespace mutilde::scheme
