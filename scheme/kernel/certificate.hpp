// A proof about programs, as it is stored. Nothing in it is trusted.
#pragma once

#include "scheme/kernel/claim.hpp"

namespace mutilde::symbolic {

/// Two commands are related, for all related values of their free names that meet the facts.
struct Lemma {
  /// What must have fallen before the lemma is used in its own proof.
  enum class Measure : std::uint8_t {
    Steps,  ///< The run of whichever side is observed.
    Run,    ///< That of the innermost call on one side.
    Size,   ///< That of `measured`: its distance from `centre`, or else its number of pairs.
  };
  static constexpr std::array kMeasures{"steps", "run", "size"};
  struct Variable {
    Name name;
    Signature signature{};
    bool is_continuation = false;
  };

  std::vector<Variable> variables{};
  /// Each is `<` or `=` on integer expressions, or `not` of that.
  Terms facts{};
  /// No term stands for one that diverges. Each other stands at a recursive call, except that a
  /// lemma by size has one on `side`, and says which term it may be rewritten to.
  std::array<Term, 2> sides{};
  Measure measure = Measure::Steps;
  std::size_t side = 0;
  Term measured{};
  Term centre{};
};

struct Inference {
  enum class Rule : std::uint8_t {
    Step,      ///< Split on a question, or compare two heads.
    Absurd,    ///< The facts cannot hold.
    Same,      ///< The states are the same, but for integers that are equal.
    Abstract,  ///< Two recursive definitions are related, and become the same unknowns.
    Diverges,  ///< The `side` does.
    Lemma,     ///< Prove the lemma `index` of the certificate, and go on with it as a hypothesis.
    Use,       ///< The hypothesis `index` of the goal; or split on a fact that it needs.
    Unfold,    ///< The `side`, at most so many `times`.
  };
  Rule rule;
  std::size_t side = 0;
  std::size_t index = 0;
  std::size_t times = 0;

  [[nodiscard]] std::string text() const;
  /// Throws InputError.
  static Inference read(const std::string& text);
};

struct Certificate {
  Regime regime{};
  std::vector<Inference> inferences{};  ///< In prefix order.
  std::vector<Lemma> lemmas{};
};

}  // namespace mutilde::symbolic
