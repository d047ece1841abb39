// Viehoff's environment machines: Definitions 8, 13, 24, 36 and 37, with the paper's rule numbers.
#pragma once

#include <deque>

#include "calculi/calculus.hpp"

namespace mutilde {

enum class MachineKind : std::uint8_t { Krivine, MuK, LambdaBarMu, LmmtByName, LmmtByValue };
inline std::vector<std::string> machine_names() {
  return {"krivine", "mu-k", "lambda-bar-mu", "lmmt-cbn", "lmmt-cbv"};
}
/// The calculus whose weak head strategy the machine follows.
const Calculus& calculus_of(MachineKind kind);

class AbstractMachine {
 public:
  /// The term must belong to the machine's calculus.
  AbstractMachine(MachineKind kind, Term term);

  /// The number of the rule that applies, or 0 if the machine has halted.
  [[nodiscard]] int next_rule() const;
  /// Applies that rule, and returns its number.
  int step();
  /// The term that the state stands for (Definition 25).
  Term unload();
  /// The state, with each environment cut down to the names in use, and their closures unloaded.
  using Show = std::function<std::string(const Term&)>;
  std::string show(const Show& show_term, std::string_view maps_to);

 private:
  struct Closure;
  struct Environment {
    Name name;
    Closure* value;
    const Environment* outer;
  };
  /// `code` with an environment. With `rest`, the closure is on top of that stack or context: as an
  /// argument, or if `binds`, as the λ of μ̃x. ⟨v{E} | rest⟩.
  struct Closure {
    const Node* code;
    const Environment* environment;
    Closure* rest = nullptr;
    bool binds = false;
    Term unloaded{};
  };

  Closure* close(const Node* code, const Environment* environment, Closure* rest = nullptr,
                 bool binds = false);
  const Environment* bind(const Node& binder, Closure* value, const Environment* outer);
  static const Environment& find(const Environment* environment, std::uint32_t index);
  void enter_command(const Node& command, const Environment* environment);
  void step_with_stack(int rule);
  void step_with_context(int rule);
  Term unload(Closure& closure);
  Term unload(const Node& code, const Environment* environment);
  [[nodiscard]] Term with_top_named(const Term& term) const;
  std::string show(const Closure& closure, const Show& show_term, std::string_view maps_to);

  [[nodiscard]] bool has_stack() const { return kind_ <= MachineKind::MuK; }

  MachineKind kind_;
  Term root_;
  Term top_;  ///< Stands for the empty stack, or for the covariable of the outermost μ.
  std::deque<Closure, Metered<Closure>> closures_;
  std::deque<Environment, Metered<Environment>> environments_;
  Closure* term_ = nullptr;
  Closure* context_ =
      nullptr;  ///< Null while μK runs a command, and if a λ̄μ machine is given a value.
};

}  // namespace mutilde
