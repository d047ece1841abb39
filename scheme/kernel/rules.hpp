// The rules by which programs with data are proved equal, and the check of a whole proof. The
// search uses them too, but only chooses among them. docs/scheme.md says why each is sound.
#pragma once

#include "scheme/kernel/goal.hpp"

namespace mutilde::symbolic {

struct Inference {
  enum class Rule : std::uint8_t {
    Step,      ///< Split on a question, or compare two heads.
    Absurd,    ///< The facts cannot hold.
    Same,      ///< The states are the same, but for integers that are equal.
    Unfold,    ///< The side `first`, at most `second` times.
    Diverges,  ///< The side `first` does.
    Lemma,     ///< Of the form `first`, with the liberties `second`: prove it, and use it.
    Use,       ///< The lemma `first`; one past the last is the hypothesis of the induction.
    Descend,   ///< On the call of the side `first`, with the measure `second`.
    Smaller,   ///< Use the hypothesis of the descent, or split on a fact that it needs.
    Abstract,  ///< Two recursive definitions are related, and become the same unknowns.
  };
  Rule rule;
  std::size_t first = 0;
  std::size_t second = 0;

  [[nodiscard]] std::string text() const;
  /// Throws InputError.
  static Inference read(const std::string& text);
};
/// In prefix order.
using Derivation = std::vector<Inference>;

struct Counterexample;

/// Two closed terms with indices, and what is asked of them.
struct Claim {
  std::array<Term, 2> terms;
  bool below = false;
  const Signature* signature = &Signature::any();
  /// If there is one, only the differences that it accepts are reported.
  std::function<bool(const Counterexample&)> accepts{};
};

class Rules {
 public:
  using Premises = std::optional<std::vector<Goal>>;

  Rules(const Claim& claim, Solver* solver, std::chrono::milliseconds patience);

  /// The goal of the claim. Each free name of it is an unknown.
  Goal start();
  /// The goal that the state diverges.
  Goal divergence_of(const Term& state) { return {{advance(state, unknowns, {}), {}}}; }
  /// Nothing if the rule does not apply.
  Premises apply(const Goal& goal, const Inference& inference);
  /// Why the derivation does not prove the goal; nothing if it does.
  std::optional<std::string> fault_in(const Derivation& derivation, Goal goal);

  const Claim claim;
  Unknowns unknowns;
  Arithmetic arithmetic;
  std::map<Name, Term> free_names;

 private:
  /// What it takes for two values that go to the outside to be related.
  struct Sending {
    std::vector<Goal> premises{};
    std::optional<Question> question{};
  };

  Goal moved(Goal goal, const std::array<Term, 2>& states,
             std::array<std::size_t, 2> unfoldings = {});
  std::vector<Goal> split(const Goal& goal, const Question& question);
  Premises step(const Goal& goal);
  bool send(const Goal& goal, const std::array<Term, 2>& values, const Signature& signature,
            std::string& path, Sending& sending);
  Goal call_both(const Goal& goal, const std::array<Term, 2>& procedures,
                 const Signature& signature, const std::string& path);
  bool all_hold(const Goal& goal, const Terms& conditions);
  Premises introduce(const Goal& goal, Lemma::Form form, unsigned liberties);
  Premises use(const Goal& goal, const Lemma& lemma);
  Premises abstract(const Goal& goal);
  // In descent.cpp.
  Premises descend(const Goal& goal, std::size_t side, std::size_t measure);
  Premises use_on_smaller(const Goal& goal);
};

}  // namespace mutilde::symbolic
