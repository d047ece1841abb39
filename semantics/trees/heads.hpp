// The tree of a term: run it on unknowns to a head, and run each part of the head on fresh
// unknowns.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "semantics/machine/machine.hpp"

namespace mutilde {

enum class Relation : std::uint8_t { Equal, Below };
enum class Side : std::uint8_t { Left, Right };
template <class T>
using Both = std::array<T, 2>;

/// By name, the number of an argument, from 0. By value, one of these two.
using Choice = std::uint32_t;
inline constexpr Choice kValuePart = 0;
inline constexpr Choice kContinuationPart = 1;

/// Where two trees part.
struct Difference {
  std::vector<Choice> path;
  Both<std::string> divergence{};  ///< If a side is ⊥ there, the reason.
};

/// A state that has halted.
struct Head {
  Halt halt = Halt::Suspended;
  State state{};

  [[nodiscard]] bool reached() const { return halt != Halt::Suspended; }
  [[nodiscard]] const Ref& atom() const { return halt == Halt::Call ? state.focus : state.stack; }
  [[nodiscard]] bool is_top() const { return reached() && atom()->is(Tag::Top); }
};

/// Whether the relation holds at these heads, provided that it holds between their parts.
inline bool heads_agree(Relation relation, const Head& left, const Head& right) {
  if (right.is_top()) return relation == Relation::Below || left.is_top();
  return left.halt == right.halt && left.atom() == right.atom();
}

/// Calls `visit(choice, left part, right part)` on the parts of two heads with the same unknown,
/// except where both sides have the very same part.
template <class Visit>
void for_each_part(Machine& machine, const Head& left, const Head& right, Visit visit) {
  const auto offer = [&](Choice choice, const Ref& a, const Ref& b) {
    if (a != b) visit(choice, a, b);
  };
  if (right.is_top()) return;
  if (left.halt == Halt::Return) return offer(kValuePart, left.state.focus, right.state.focus);
  Cell* a = left.state.stack.get();
  Cell* b = right.state.stack.get();
  if (machine.engine == Engine::ByValue) {
    offer(kValuePart, a->first, b->first);
    return offer(kContinuationPart, a->second, b->second);
  }
  Choice argument = 0;
  for (; a != b && !a->is_atom() && !b->is_atom(); a = a->second.get(), b = b->second.get())
    offer(argument++, a->first, b->first);
  if (a == b) return;
  // Two different atoms at the ends of the stacks already differ in their first components.
  for (Ref rest_a(a), rest_b(b); rest_a != rest_b; ++argument) {
    const bool ends = rest_a->is_atom() && rest_b->is_atom();
    const Ref first = machine.pop(rest_a);
    offer(argument, first, machine.pop(rest_b));
    if (ends) break;
  }
}

/// The fresh unknowns that a part runs on.
struct Probe {
  Probe(const Machine& machine, Choice choice, const Ref& part) {
    const bool by_value = machine.engine == Engine::ByValue;
    if (by_value)
      value =
          new_unknown(part->is(Tag::Closure) || part->is(Tag::Bind) ? part->code()->name : Name());
    if (!by_value || choice == kValuePart) continuation = new_unknown();
  }

  [[nodiscard]] State on(Ref part) const {
    if (!value) return {std::move(part), continuation};
    return continuation ? State{std::move(part), new_push(value, continuation)}
                        : State{value, std::move(part)};
  }

  Ref value;
  Ref continuation;
};

/// The part of a head at a choice.
inline Ref part_of(Machine& machine, const Head& head, Choice choice) {
  if (head.halt == Halt::Return) return head.state.focus;
  Ref stack = head.state.stack;
  if (machine.engine == Engine::ByValue) return choice == kValuePart ? stack->first : stack->second;
  for (; choice > 0; --choice) machine.pop(stack);
  return machine.pop(stack);
}

}  // namespace mutilde
