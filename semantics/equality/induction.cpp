#include "semantics/equality/induction.hpp"

#include <map>

#include "semantics/equality/bisimulation.hpp"
#include "semantics/induction/prover.hpp"

namespace mutilde {

// A bisimulation needs no step on either side, so it can prove a part that the induction cannot.
std::optional<Proof> prove_by_induction(const Model& model, Relation relation, const Pair& code,
                                        const Hints& hints, Fuel effort) {
  const bool is_order = relation == Relation::Below;
  kernel::Rules rules(model.passing, is_order, {});
  for (const Lemma& lemma : hints.lemmas) rules.lemmas.push_back({lemma->about, lemma->is_order});
  std::vector<Proof> found;
  const auto prove_lemma = [&](const Pair& pair) {
    Bisimulation search(model, relation, pair);
    Verdict verdict = search.advance(effort / 64);
    if (verdict == Verdict::Open) verdict = search.advance(effort / 64);
    if (verdict != Verdict::Holds) return false;
    Proof& lemma = found.emplace_back(search.proof());
    lemma.about = pair;
    lemma.is_order = is_order;
    rules.lemmas.push_back({pair, is_order});
    return true;
  };
  auto derivation = find_induction(rules, model.evaluator(), code, {hints.suggestions, prove_lemma},
                                   Allowance(effort));
  if (!derivation) return std::nullopt;
  Proof proof{.method = Proof::Method::Induction, .derivation = std::move(*derivation)};
  std::map<std::size_t, std::size_t> used;
  for (kernel::Inference& inference : proof.derivation) {
    if (inference.rule < kernel::Inference::Rule::Lemma) continue;
    const std::size_t number = inference.count;
    if (used.emplace(number, used.size()).second)
      proof.parts.push_back(number < hints.lemmas.size() ? *hints.lemmas[number]
                                                         : found[number - hints.lemmas.size()]);
    inference.count = used[number];
  }
  return proof;
}

}  // namespace mutilde
