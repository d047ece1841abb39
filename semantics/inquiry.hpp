// Evaluation at finite points, driven by demand.
//
// The question is always "does this state answer at least the prime p?". The state runs to a head,
// which is a finite function, and the answer is yes if one of its steps reaches p and has its
// argument below what the head was applied to. That is again a few such questions. Each becomes a
// wire of a circuit; a question that comes again closes a cycle, and the least solution is the
// least fixed point. With the components of the point as inputs, one circuit gives the whole table.
#pragma once

#include <list>
#include <unordered_map>

#include "semantics/circuit.hpp"
#include "semantics/denotation.hpp"
#include "semantics/widening.hpp"

namespace mutilde {

class Inquiry {
 public:
  /// Without a continuation, the term runs on all the points; a command needs none.
  Inquiry(const Program& program, const Points& points, const Environment& environment,
          const Element* continuation);

  /// From here on, states are cut off at this depth, so that only the upper bound is of use.
  void widen(unsigned depth) { widening_.emplace(identities_, depth); }
  /// Charges so many more questions at the price of the early ones.
  void expect(std::size_t questions) { early_questions_ += questions; }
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
    enum class Status : std::uint8_t { Open, Calls, Returns, Diverges } status = Status::Open;
    Term
        command{};  ///< Read back once: a long run fills the thunks of the state with large values.
  };
  struct Question {
    std::uint32_t run;
    Prime prime;
    Wire wire;
  };
  /// A finite element as an atom.
  struct Given {
    Element element;
    Carrier carrier;
    Ref cell;
    std::vector<std::pair<Prime, const Step*>>
        by_atom{};  ///< For a large one, where its steps lead.
  };

  Ref cell_for(const Element& element, Carrier carrier);
  Wire ask(State state, Prime prime);
  void pursue(Run& run);
  void answer(const Question& question);
  Wire head_answers(const Ref& head, const Ref& argument, Prime prime);
  Wire function_answers(const Ref& function, const Ref& call, Prime prime);
  Wire is_below(const Element& element, Carrier carrier, const Ref& cell);
  Wire list_is_below(const Element& list, Ref continuation);
  template <class Start>
  Wire steps_hold(const Element& function, Carrier arguments, Start start);

  std::unique_ptr<Machine> machine_;
  const Points& points_;
  bool by_value_;
  Circuit circuit_;
  Identities identities_;
  std::optional<Widening> widening_;
  std::array<std::unordered_map<Element, Given, std::hash<Element>, std::equal_to<>,
                                Metered<std::pair<const Element, Given>>>,
             4>
      given_;
  MeteredVector<std::size_t> factors_;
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
