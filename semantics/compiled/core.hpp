// Pure terms, made ready for the compiler. Redexes that can be seen become `let`, small functions
// are inlined, and a λ that is applied to itself only to recur becomes a knot. All of this is
// β-reduction, so the normal form stays, with the names of its binders.
#pragma once

#include <deque>
#include <vector>

#include "syntax/term.hpp"

namespace mutilde::compiled {

/// A function takes at most so many arguments at once, and a call gives at most so many.
inline constexpr std::size_t kMostArguments = 8;
/// The registers below this hold the function and the arguments of a call.
inline constexpr std::int32_t kFirstSlot = kMostArguments + 1;

/// Its register is the depth of its binder, so code can run in place or from a closure alike.
struct Variable {
  std::int32_t slot;
  Name name{};
  bool is_free = false;
};

struct Expression {
  enum class Form : std::uint8_t {
    Variable,
    Lambda,  ///< Of `variable`, with `body`.
    Let,     ///< `variable` is `value`, in `body` and in `value` itself.
    Apply,   ///< `body` to `arguments`.
  };
  Form form;
  const Variable* variable = nullptr;
  const Expression* body = nullptr;
  const Expression* value = nullptr;
  std::vector<const Expression*> arguments{};
  std::vector<const Variable*> uses{};  ///< The bound variables that are free in it, by slot.
  bool is_shared = false;               ///< It is closed, and stands in several places.

  [[nodiscard]] bool is(Form other) const { return form == other; }
};

struct Core {
  std::deque<Variable> variables;
  std::deque<Expression> expressions;
  std::vector<const Expression*> roots;  ///< None if the terms are too large to be worth it.
  bool recurs = false;                   ///< Whether a knot was tied.
};

/// Whether it has only variables, λ, application and `let`.
bool is_pure(const Term& term);
Core core_of(const std::vector<Term>& terms);

}  // namespace mutilde::compiled
