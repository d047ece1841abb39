// Puts the questions of answers.hpp for a term of any size, with or without a normal form.
//
// Each question becomes a wire of a circuit; one that comes again closes a cycle, and the least
// solution is the least fixed point. With the components of the point as inputs, one circuit gives
// the whole table.
#pragma once

#include <list>

#include "semantics/denotation/answers.hpp"
#include "semantics/denotation/circuit.hpp"
#include "semantics/denotation/collapse.hpp"
#include "semantics/denotation/program.hpp"
#include "semantics/denotation/widening.hpp"
#include "semantics/divergence/divergence.hpp"
#include "semantics/models/interpretation.hpp"

namespace mutilde {

class DemandSolver {
 public:
  /// Without a continuation, the term runs on all the points; a command needs none. So many more
  /// questions are expected than the size of the term suggests.
  DemandSolver(const Program& program, const Points& points, const Environment& environment,
               const Element* continuation, std::size_t questions = 0);

  /// From here on, states are cut off at this depth, so that only the upper bound is of use.
  void widen(unsigned depth) { widening_.emplace(identities_, depth); }
  /// From here on, closures that are finite elements become atoms. It is for one point, by name.
  void collapse(Fuel effort) { collapse_.emplace(*machine_, atoms_, identities_, effort); }
  /// Works on for about so much fuel. Returns false if no question is left open.
  bool explore(Fuel effort);
  void solve(Table& lower, Table& upper, unsigned jobs);
  /// Why some run means ⊥, if one was proved to.
  [[nodiscard]] const std::string& divergence() const { return divergence_; }

 private:
  /// A state, with what is known of its run.
  struct Run {
    State state;
    Fuel effort;
    Halt halt = Halt::Suspended;
    bool diverges = false;
    Term
        command{};  ///< Read back once: a long run fills the thunks of the state with large values.

    [[nodiscard]] bool open() const { return halt == Halt::Suspended && !diverges; }
  };
  struct Question {
    std::uint32_t run;
    Prime prime;
    Wire wire;
  };

  friend Answers<DemandSolver>;
  using Truth = Wire;
  static constexpr Truth kNowhere = kFalse;
  static constexpr Truth kEverywhere = kTrue;
  Wire both_or(Wire a, Wire b, Wire otherwise) { return circuit_.both_or(a, b, otherwise); }
  [[nodiscard]] Wire input(std::size_t factor, std::size_t prime) const {
    return circuit_.input(factor, prime);
  }
  Wire ask(State state, Prime prime);
  template <class Compute>
  Wire remembered(const Element& element, Carrier carrier, const Ref& cell, Compute compute);

  void pursue(Run& run);
  void answer(const Question& question);

  std::unique_ptr<Machine> machine_;
  FiniteAtoms atoms_;
  Circuit circuit_;
  Identities identities_;
  std::optional<Widening> widening_;
  std::optional<Collapse> collapse_;
  std::size_t early_questions_;
  PairTable run_numbers_, wires_;
  MeteredVector<Run> runs_;
  MeteredVector<Question> fresh_;
  std::size_t next_fresh_ = 0;
  std::list<Question> postponed_;
  MeteredVector<Wire> outputs_;
  bool changed_ = true;
  std::string divergence_;
};

}  // namespace mutilde
