// Plotkin's least general generalisation of an earlier state and a later one.
#pragma once

#include "semantics/machine/machine.hpp"

namespace mutilde {

/// Whether a free name of the same sort may stand for this part.
inline bool substitutable(const Evaluator& evaluator, const Node& part) {
  return part.loose == 0 && part.sort() != Sort::Command && evaluator.binds(part);
}

inline bool is_pattern_variable(const Node& node) {
  return (node.is(Kind::Free) || node.is(Kind::FreeCo)) && node.name != stop_name() &&
         node.name != top_name();
}

class Generaliser {
 public:
  struct Variable {
    Term name;
    Term early;
    Term late;
  };

  Generaliser(const Evaluator& evaluator, const Allowance& allowance)
      : evaluator_(evaluator), allowance_(allowance) {}

  /// No term if there is none. Each call may use the variables of those before it.
  Term generalise(const Term& early, const Term& late);
  /// Whether each variable stands for something that has grown: the earlier can be had from the
  /// later by leaving nodes out. By Kruskal's theorem, that comes to pass in any endless sequence.
  [[nodiscard]] bool only_grows() const;

  std::vector<Variable> variables;

 private:
  Term by_parts(const Term& early, const Term& late);

  const Evaluator& evaluator_;
  const Allowance& allowance_;
  Memo<Term> results_;
};

}  // namespace mutilde
