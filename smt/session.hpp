// Puts queries to a solver, and reads its answers.
#pragma once

#include <unordered_map>

#include "base/solver.hpp"
#include "smt/query.hpp"

namespace mutilde::smt {

/// A bound on the work for one query, in Z3's own count of resources. Unlike a time, it gives the
/// same answer on any machine.
using Effort = std::uint64_t;

class Session {
 public:
  /// Without a solver, no query gets an answer.
  Session(Solver* solver, Effort effort) : solver_(solver), effort_(effort) {}

  /// Only if the solver says `unsat`.
  bool is_impossible(const Query& query) { return answer_to(query) == Answer::Impossible; }
  /// A value for each variable of the query, if the solver finds them.
  std::optional<std::vector<Integer>> solve(const Query& query);

  /// Why a query got no answer, if one did not.
  std::string trouble;

 private:
  enum class Answer : std::uint8_t { Impossible, Possible, None };

  Answer answer_to(const Query& query);
  /// The lines of the reply, from that of `check-sat` on.
  std::vector<std::string> check(const Query& query, const std::string& then);
  void fail(const char* why);

  Solver* solver_;
  Effort effort_;
  std::size_t failures_ = 0;
  std::unordered_map<std::string, Answer> answers_;
};

}  // namespace mutilde::smt
