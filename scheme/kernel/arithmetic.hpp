// Puts conditions to the solver, and finds values that meet them.
#pragma once

#include <map>

#include "base/solver.hpp"
#include "scheme/kernel/unknowns.hpp"

namespace mutilde::symbolic {

/// For the unknowns without a definition, by their numbers; those that are absent are 0. A symbol
/// or a character is a code.
using Assignment = std::map<std::uint32_t, Integer>;

class Arithmetic {
 public:
  /// Without a solver, only what is evident is impossible.
  Arithmetic(const Unknowns& unknowns, Solver* solver, std::chrono::milliseconds patience)
      : unknowns_(unknowns), solver_(solver), patience_(patience) {}

  /// Only if the solver says `unsat`.
  bool is_impossible(const Term& facts);
  /// `example` is a guess at values that meet the facts, which may spare the solver a question.
  bool entails(const Term& facts, const Term& condition, const Assignment& example);
  /// Changes the example until it meets the facts, and says whether it could.
  bool meet(const Term& facts, Assignment& example);

  /// A constant for an integer, a symbol or a character.
  Term value_of(const Term& unknown, const Assignment& example);

  /// While there is a list, each question that was answered `unsat` is added to it, in SMT-LIB.
  std::vector<std::string>* record = nullptr;
  /// Why a question got no answer, if one did not.
  std::string trouble;

 private:
  struct Answer {
    bool impossible = false;
    std::optional<Assignment> example{};
  };
  class Script;

  const Answer& ask(const Term& facts);
  Integer code_of(const Term& constant);
  Integer evaluate(const Term& leaf, const Assignment& example,
                   std::unordered_map<std::uint32_t, Integer>& done);
  bool meets(const Term& facts, const Assignment& example);
  bool adjust(const Term& facts, Assignment& example);

  const Unknowns& unknowns_;
  Solver* solver_;
  std::chrono::milliseconds patience_;
  std::size_t failures_ = 0;
  Terms coded_;
  std::unordered_map<std::string, Answer> answers_;
};

}  // namespace mutilde::symbolic
