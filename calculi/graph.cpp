#include "calculi/graph.hpp"

#include <algorithm>
#include <unordered_set>

namespace mutilde {
namespace {

constexpr std::uint32_t kMostGrowth = 1000;

// Calls `visit` on the terms of the normal strategy until it returns true.
template <class Visit>
bool along_normal_order(const Term& start, const Calculus& calculus, std::size_t steps,
                        Visit visit) {
  Reducer reducer(start, calculus, Strategy::Normal);
  for (Term term = start; !visit(term); term = reducer.term()) {
    if (steps-- == 0 || term->size / kMostGrowth > start->size || reducer.find() == nullptr)
      return false;
    reducer.step();
  }
  return true;
}

}  // namespace

ReductionGraph::ReductionGraph(const Term& start, const Calculus& calculus) : calculus_(calculus) {
  number_of(start);
}

std::size_t ReductionGraph::number_of(const Term& term) {
  const auto [entry, fresh] = numbers_.try_emplace(term, terms.size());
  if (fresh) terms.push_back(term);
  return entry->second;
}

bool ReductionGraph::expand() {
  if (complete()) return false;
  for (const Reduct& step : reducts(Term(terms[expanded_]), calculus_))
    edges.push_back({expanded_, number_of(step.term), step.rule});
  ++expanded_;
  return true;
}

void ReductionGraph::explore(std::size_t most_terms) {
  while (expanded_ < most_terms && expand()) {
  }
}

Verdict reduces_to(const Term& from, const Term& to, const Calculus& calculus,
                   std::size_t most_terms) {
  if (along_normal_order(from, calculus, 100 * most_terms,
                         [&](const Term& term) { return term == to; }))
    return Verdict::Holds;
  ReductionGraph graph(from, calculus);
  while (!graph.contains(to) && graph.expanded() < most_terms && graph.expand()) {
  }
  if (graph.contains(to)) return Verdict::Holds;
  return graph.complete() ? Verdict::Fails : Verdict::Open;
}

Verdict joinable(const Term& left, const Term& right, const Calculus& calculus,
                 std::size_t most_terms) {
  std::unordered_set<Term> passed;
  along_normal_order(left, calculus, 32,
                     [&](const Term& term) { return !passed.insert(term).second; });
  if (along_normal_order(right, calculus, 32,
                         [&](const Term& term) { return passed.contains(term); }))
    return Verdict::Holds;
  std::array graphs{ReductionGraph(left, calculus), ReductionGraph(right, calculus)};
  for (std::size_t turn = 0; turn < 2 * most_terms; ++turn) {
    ReductionGraph& graph = graphs[turn % 2];
    const ReductionGraph& other = graphs[1 - turn % 2];
    const auto before = static_cast<std::ptrdiff_t>(graph.terms.size());
    if (!graph.expand() && other.complete()) return Verdict::Fails;
    if (std::any_of(graph.terms.begin() + before, graph.terms.end(),
                    [&](const Term& term) { return other.contains(term); }))
      return Verdict::Holds;
  }
  return Verdict::Open;
}

}  // namespace mutilde
