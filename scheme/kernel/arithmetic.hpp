// Puts facts about integers, symbols, characters and the identity of objects to the solver.
#pragma once

#include "scheme/kernel/knowledge.hpp"
#include "smt/session.hpp"

namespace mutilde::symbolic {

/// The number that stands for a constant. It depends on nothing else that has been asked.
Integer code_of(const Term& constant);

/// A list of facts as a query.
class Translation {
 public:
  Translation(Unknowns& unknowns, const Term& facts);

  smt::Query query;
  Terms inputs;  ///< The unknowns that are its variables.

 private:
  smt::Formula formula(const Term& condition);
  smt::Number number(const Term& leaf);
  smt::Number calculated(const Term& call);

  Unknowns& unknowns_;
  std::unordered_map<std::uint32_t, smt::Number> numbers_;
};

class Arithmetic {
 public:
  /// Without a solver, only what is evident is impossible.
  Arithmetic(Unknowns& unknowns, smt::Session& solver) : session(solver), unknowns_(unknowns) {}

  /// Only if the solver says `unsat`.
  bool is_impossible(const Term& facts);
  bool entails(Inquiry& inquiry, const Term& condition);

  smt::Session& session;
  /// May spare the solver a question. It can stop a proof, but cannot make one.
  std::function<bool(const Term& facts)> is_possible{};
  /// While there is a list, each question that was answered `unsat` is added to it, in SMT-LIB.
  std::vector<std::string>* record = nullptr;

 private:
  Unknowns& unknowns_;
  std::unordered_set<std::string> recorded_;
};

}  // namespace mutilde::symbolic
