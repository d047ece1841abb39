// The recursive procedures of some programs as functions of the logic, once they are proved pure
// and total on the sorts that they are called with.
#pragma once

#include "scheme/definition/library.hpp"
#include "scheme/logic/sorts.hpp"

namespace mutilde::logic {

/// What must be so for a run to go on, where the conditions of `path` hold.
struct Site {
  enum class Need : std::uint8_t {
    Truth,
    Call,         ///< Its operands fit the function.
    Transparent,  ///< One of the `terms` has nothing opaque in it,
    Plain,        ///< or is no pair either.
  };
  Need need;
  Exprs terms;
  Exprs path;
};

/// Its parameters are the first variables.
struct Function {
  std::vector<Name> names{};
  std::vector<Sort> parameters{};
  Sort result = nullptr;
  Expr body = nullptr;
  std::array<Expr, 2> sides{};  ///< A claim has these instead.
  std::vector<Site> sites{};
  /// The call that it stands for. A procedure among the operands makes it a function of its own.
  Term call{};
  /// Numbers that one of its recursive calls makes smaller.
  Exprs measures{};
  bool is_outside = false;  ///< A pure function of the outside has only its sorts, and one name.
};

/// Two programs on the same inputs.
struct Question {
  std::array<Term, 2> terms;
  scheme::Signature signature;
};

class Theory {
 public:
  /// Throws Beyond unless each side is a first-order function that is total on its signature.
  explicit Theory(const std::vector<Question>& questions);

  Table table;
  Sorts sorts;
  std::deque<Function> functions;
  std::deque<Function> claims;  ///< One for each question.
};

/// Finds the sorts of the functions, and proves that no run goes wrong or on for ever. Throws
/// Beyond.
void prove_total(Theory& theory);
/// The parameter of a function that this part of its `call` stands for, if it does.
std::optional<std::size_t> parameter_in(const Term& part);
std::optional<std::size_t> outside_function_in(const Term& part);

}  // namespace mutilde::logic
