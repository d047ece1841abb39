// The graph of all the reductions of a term, breadth first.
#pragma once

#include <unordered_map>

#include "calculi/reduction.hpp"

namespace mutilde {

class ReductionGraph {
 public:
  struct Edge {
    std::size_t from;
    std::size_t to;
    const Rule* rule;
  };

  ReductionGraph(const Term& start, const Calculus& calculus);

  /// Adds the steps out of the next term. Returns false if there is none.
  bool expand();
  /// Expands until the graph is whole, or so many terms have been expanded.
  void explore(std::size_t most_terms);
  [[nodiscard]] bool complete() const { return expanded_ == terms.size(); }
  [[nodiscard]] std::size_t expanded() const { return expanded_; }
  [[nodiscard]] bool contains(const Term& term) const { return numbers_.contains(term); }

  std::vector<Term> terms;
  std::vector<Edge> edges;

 private:
  std::size_t number_of(const Term& term);

  const Calculus& calculus_;
  std::unordered_map<Term, std::size_t> numbers_;
  std::size_t expanded_ = 0;
};

/// Whether `from` reduces to `to`. It tries the normal strategy, and then the graph.
Verdict reduces_to(const Term& from, const Term& to, const Calculus& calculus,
                   std::size_t most_terms);
/// Whether the two have a common reduct.
Verdict joinable(const Term& left, const Term& right, const Calculus& calculus,
                 std::size_t most_terms);

}  // namespace mutilde
