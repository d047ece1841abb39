// The rules by which programs with data are proved equal, and the check of a whole proof. The
// search uses them too, but only chooses among them. docs/scheme-proofs.md says why each is sound.
#pragma once

#include "scheme/kernel/arithmetic.hpp"
#include "scheme/kernel/exchange.hpp"

namespace mutilde::symbolic {

class Matching;

class Rules {
 public:
  using Premises = std::optional<std::vector<Goal>>;

  Rules(const Claim& to_prove, Regime regime, smt::Session& session);
  Rules(const Rules&) = delete;
  Rules& operator=(const Rules&) = delete;

  /// The terms of the claim, with an unknown for each free name, before they have run.
  std::array<State, 2> first_states(Knowledge& knowledge);
  /// The goal of the claim.
  Goal start();
  /// The goal that a side of this one diverges.
  static Goal divergence_of(const Goal& goal, std::size_t side);
  /// Nothing if the rule does not apply. `lemmas` are those of the certificate.
  Premises apply(const Goal& goal, const Inference& inference, std::span<const Lemma> lemmas = {});
  /// Why the certificate does not prove the goal; nothing if it does.
  std::optional<std::string> fault_in(const Certificate& certificate, Goal goal);

  const Claim claim;
  Unknowns unknowns;
  Arithmetic arithmetic;
  std::map<Name, Term> free_names;
  std::string obstacle;  ///< The latest reason why an exchange was undecided.

 private:
  Premises attempt(Goal& goal, const Inference& inference, std::span<const Lemma> lemmas);
  std::vector<Goal> split(const Goal& goal, const Question& question);
  Premises step(Goal& goal);
  std::vector<Goal> call_outside(Goal& goal);
  bool is_same(Goal& goal);
  Premises abstract(Goal& goal);
  bool all_hold(Inquiry& inquiry, const Terms& conditions);

  // In lemmas.cpp.
  std::optional<Lemma> with_unknowns(const Lemma& lemma);
  /// With an unknown for each operation. No term unless it is about integers.
  Term calculated(const Term& expression);
  Term as_condition(const Term& fact);
  std::optional<Pattern> pattern_of(const Lemma& stated);
  Premises introduce(const Goal& goal, const Lemma& lemma);
  Premises use(Goal& goal, const Hypothesis& hypothesis);
  bool meets_facts(Inquiry& inquiry, const Lemma& lemma, const Matching& matching);
  bool is_smaller(Inquiry& inquiry, const Lemma& lemma, const Matching& matching);
};

}  // namespace mutilde::symbolic
