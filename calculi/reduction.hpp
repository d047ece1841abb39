// Steps and strategies, for any table of rules.
#pragma once

#include <array>
#include <optional>

#include "calculi/calculus.hpp"

namespace mutilde {

struct Reduct {
  const Rule* rule;
  Path path;  ///< Where the redex was.
  Term term;
};

/// Every single step out of a term, outermost and leftmost first.
std::vector<Reduct> reducts(const Term& term, const Calculus& calculus);

/// Finds the same steps, for many terms: it sorts the rules once, and keeps its buffers.
class Stepper {
 public:
  /// The calculus must outlive this.
  explicit Stepper(const Calculus& calculus);

  /// Calls `visit(rule, path, contractum)`, and so leaves it to the caller to build the reduct.
  template <class Visit>
  void for_each_step(const Term& term, Visit visit) {
    path_.clear();
    forks_.clear();
    for (const Term* part = &term; part != nullptr; part = next(**part)) {
      spend(2);
      for (const Rule* rule : rules_[static_cast<std::size_t>((*part)->kind)]) {
        results_.clear();
        rule->contract(*part, results_);
        for (const Term& contractum : results_) visit(*rule, path_, contractum);
      }
    }
  }

 private:
  [[nodiscard]] bool may_hold_redex(const Term& part) const {
    return part && (part->size > 1 || !rules_[static_cast<std::size_t>(part->kind)].empty());
  }

  /// Moves on in prefix order, past the leaves that no rule is for.
  const Term* next(const Node& node) {
    const bool has_first = may_hold_redex(node.first);
    const bool has_second = may_hold_redex(node.second);
    if (has_first && has_second) forks_.emplace_back(&node.second, path_.size());
    if (has_first || has_second) {
      path_.push_back(has_first ? 0 : 1);
      return has_first ? &node.first : &node.second;
    }
    if (forks_.empty()) return nullptr;
    const auto [second, depth] = forks_.back();
    forks_.pop_back();
    path_.resize(depth + 1);
    path_.back() = 1;
    return second;
  }

  std::array<MeteredVector<const Rule*>, kKinds> rules_;  ///< By the kind of their root.
  Path path_;
  MeteredVector<std::pair<const Term*, std::size_t>> forks_;  ///< Second children, and their depth.
  std::vector<Term> results_;
};

enum class Strategy : std::uint8_t {
  Normal,       ///< Leftmost outermost.
  Applicative,  ///< Leftmost innermost.
  Head,         ///< Under binders, but into no argument.
  WeakHead,     ///< Nor under λ.
  Value,        ///< Not under λ; the function, then the argument, then the call.
  Standard,     ///< By name, Normal. By value, Value while it can, then each part from the left.
};
/// Takes the steps of a strategy. It keeps its place, so a step costs nothing for the depth of its
/// redex.
class Reducer {
 public:
  Reducer(Term term, const Calculus& calculus, Strategy strategy);

  /// The rule of the next step, or null if there is none. `step` then takes it.
  const Rule* find();
  void step();
  [[nodiscard]] Term term() const;
  /// Where the redex that was found is.
  [[nodiscard]] Path path() const;

 private:
  struct Frame {
    Term parent;
    std::uint8_t position;
  };

  bool try_root(const Term& term);
  [[nodiscard]] bool enters(const Node& node, unsigned position) const;
  bool descend(unsigned from);
  void ascend();
  bool retry_above();
  bool find_innermost();
  bool find_standard();
  bool find_outermost(std::size_t floor);

  const Calculus& calculus_;
  Strategy strategy_;
  std::size_t reach_ = Rule::kNear;
  bool operational_only_ = false;
  MeteredVector<Frame> frames_;
  Term focus_;
  const Rule* found_ = nullptr;
  std::vector<Term> results_;
  bool finished_ = false;
};

/// The last term, if the strategy ends within so many steps.
std::optional<Term> reduce_fully(const Term& term, const Calculus& calculus, Strategy strategy,
                                 std::uint64_t steps);

}  // namespace mutilde
