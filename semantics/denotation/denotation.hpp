// The exact denotation of a term, at one point or on all those of Kₙ, as a lower and an upper
// bound.
#pragma once

#include <map>
#include <optional>

#include "base/error.hpp"
#include "domains/table.hpp"
#include "semantics/machine/machine.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {

/// Names that are absent are least.
struct Environment {
  std::map<Name, Element> variables;
  std::map<Name, Element> covariables;
};

enum class Route : std::uint8_t { Direct, Cps };

/// A term or command, ready for an evaluator.
struct Program {
  Program(const Term& term, Model model, Route route = Route::Direct);

  Engine engine;
  bool is_command;
  FreeNames free;
  Term code;
  std::vector<std::pair<Name, Name>> covariables;  ///< The free ones, with their names in the code.
};

template <class Value>
struct Bounds {
  Value lower;
  Value upper;
  std::optional<LimitReached> limit{};  ///< What stopped the work, if the two differ.
  std::string divergence{};             ///< Why a part was found to be ⊥, if one was.

  [[nodiscard]] bool exact() const { return lower == upper; }
};

struct Effort {
  Fuel fuel = kEndlessFuel;  ///< The work ends about here, or where the budget does.
  unsigned jobs = 1;
  /// How many questions are expected, beyond those that the size of the term suggests.
  std::size_t questions = 0;
};

Bounds<Table> tabulate(const Program& program, const Points& points,
                       const Environment& environment = {}, Effort effort = {});

/// The response at a continuation of any rank, which a command ignores.
Bounds<Element> respond(const Program& program, const Domain& tower, const Environment& environment,
                        const Element& continuation, Effort effort = {});

/// By value: the element of Wₙ that a closed or open term returns. Throws InputError if it returns
/// none.
Bounds<Element> value_of(const Term& term, const Domain& tower, Rank rank,
                         const Environment& environment, Route route);

}  // namespace mutilde
