// Values that meet the facts of a goal. They spare the solver most questions, and are the stuff of
// counterexamples.
#pragma once

#include "scheme/kernel/rules.hpp"

namespace mutilde::symbolic {

/// For the unknowns without a definition, by their numbers; those that are absent are 0. A symbol,
/// a character or an object is a code.
using Assignment = std::map<std::uint32_t, Integer>;

/// A goal, with what the search keeps beside it.
struct Branch {
  Goal goal;
  std::shared_ptr<const Assignment> example = std::make_shared<const Assignment>();
  std::size_t facts_met = 0;  ///< How many facts there were when the example was last adjusted.

  [[nodiscard]] Branch to(Goal premise) const { return {std::move(premise), example, facts_met}; }
};

/// Applies the rules for a search, with the help of examples.
class Scout {
 public:
  Scout(const Claim& claim, Regime regime, smt::Session& session);

  Rules::Premises apply(const Branch& branch, const Inference& inference,
                        std::span<const Lemma> lemmas = {});
  /// The inference that ends the goal at once, if there is one. Otherwise its example is made to
  /// meet its facts, if it can be. In a large goal that is done only now and then, unless it is
  /// `stuck`, so that the time for a proof stays linear.
  std::optional<Inference> settle(Branch& branch, bool stuck = false);
  /// Changes the example until it meets the facts, and says whether it could.
  bool meet(Branch& branch);
  bool entails(const Branch& branch, const Term& condition);
  /// Nothing if it divides by zero, or is huge.
  std::optional<Integer> value_of(const Term& leaf, const Assignment& example);

  Rules rules;

 private:
  using Values = std::unordered_map<std::uint32_t, Integer>;
  Integer evaluate(const Term& leaf, const Assignment& example, Values& done);
  bool meets(const Term& facts, const Assignment& example);
  bool adjust(const Term& facts, Assignment& example);

  std::shared_ptr<const Assignment> current_;
  std::uint64_t credit_;  ///< How large the states may be that are next compared as wholes.
};

}  // namespace mutilde::symbolic
