// The tree of a term: run it on unknowns to a head, and run each part of the head on fresh
// unknowns.
#pragma once

#include <array>
#include <functional>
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

/// The fresh unknowns that a part runs on.
struct Probe {
  [[nodiscard]] State on(Ref part) const {
    if (!value) return {std::move(part), continuation};
    return continuation ? State{std::move(part), new_push(value, continuation)}
                        : State{value, std::move(part)};
  }

  Ref value{};
  Ref continuation{};
};

/// The parts of two heads at one place. `depth` is for the caller.
struct Parts {
  Ref left;
  Ref right;
  Choice choice;
  std::uint32_t depth = 0;
};

/// What the heads of a model look like.
class Heads {
 public:
  virtual ~Heads() = default;

  /// Appends the parts of two heads with the same unknown, except where both have the very same
  /// part.
  virtual void differing_parts(Machine& machine, const Head& left, const Head& right,
                               MeteredVector<Parts>& parts) const = 0;
  [[nodiscard]] virtual Ref part(Machine& machine, const Head& head, Choice choice) const = 0;
  /// Lists the parts of one head, and returns the unknown that gets its result, unless a part does.
  virtual Ref open(const Head& head, std::vector<std::pair<Choice, Ref>>& parts) const = 0;
  [[nodiscard]] virtual Probe probe(Choice choice, const Ref& part) const = 0;
  /// Where a part is, in words that the name of the head's unknown completes.
  [[nodiscard]] virtual std::string place(Halt halt, Choice choice) const = 0;
};

/// `x M₁ … Mₙ κ`
const Heads& heads_by_name();
/// `k V` and `x V K`
const Heads& heads_by_value();

}  // namespace mutilde
