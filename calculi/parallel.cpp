#include "calculi/parallel.hpp"

#include <unordered_set>

#include "base/error.hpp"
#include "calculi/baba.hpp"
#include "calculi/common_rules.hpp"

namespace mutilde {
namespace {

// A parallel step reduces the parts, and may then contract the root if it was a redex before.
class ParallelSteps {
 public:
  enum class Extent : std::uint8_t { Any, Complete };
  ParallelSteps(const Calculus& calculus, Extent extent)
      : calculus_(calculus), complete_(extent == Extent::Complete) {
    if (calculus.parallel == Parallel::None)
      throw InputError(calculus.name + " has no complete development: its rules overlap");
  }

  std::vector<Term> of(const Term& term) {
    if (stack_low()) return deeper([&] { return of(term); });
    if (!term || !term->first) return {term};
    std::vector<Term> results;
    // Rule 9: [β] E[μα. M] ⇒ M′[[α]w := [β]E′[w]], a renaming after a run of structural steps.
    if (const std::optional<Path> hole = jump_in(term)) {
      for (const Term& reduced : along(term->first, *hole, 0))
        results.push_back(instantiate(absorb(reduced, *hole), term->second));
      if (complete_) return results;
    }
    const Rule* rule = redex_rule(term);
    for (const Term& reduced : combine(term, of(term->first), of(term->second))) {
      if (rule != nullptr) rule->contract(reduced, results);
      if (rule == nullptr || !complete_) results.push_back(reduced);
    }
    std::unordered_set<Term> seen;
    if (!complete_)
      std::erase_if(results, [&](const Term& result) { return !seen.insert(result).second; });
    return results;
  }

 private:
  [[nodiscard]] const Rule* redex_rule(const Term& term) const {
    std::vector<Term> results;
    for (const Rule& rule : calculus_.rules) {
      if (!rule.optional() && rule.may_apply(term->kind)) rule.contract(term, results);
      if (!results.empty()) return &rule;
    }
    return nullptr;
  }

  [[nodiscard]] std::optional<Path> jump_in(const Term& term) const {
    if (calculus_.parallel == Parallel::RootByRoot || !term->is(Kind::Command)) return std::nullopt;
    const bool by_value = calculus_.parallel == Parallel::BabaByValue;
    Path hole;
    const Node* part = term->term().get();
    for (; part->is(Kind::Apply); part = part->child(hole.back()).get())
      hole.push_back(by_value && is_baba_value(part->function()) ? 1 : 0);
    return part->is(Kind::Mu) && (!by_value || is_baba_value(part->body())) ? std::optional(hole)
                                                                            : std::nullopt;
  }

  // Reduces everything but the applications on the way to the hole.
  std::vector<Term> along(const Term& term, const Path& hole, std::size_t level) {
    if (stack_low()) return deeper([&] { return along(term, hole, level); });
    if (level == hole.size()) return of(term);
    if (hole[level] == 0)
      return combine(term, along(term->first, hole, level + 1), of(term->second));
    return combine(term, of(term->first), along(term->second, hole, level + 1));
  }

  static std::vector<Term> combine(const Term& node, const std::vector<Term>& firsts,
                                   const std::vector<Term>& seconds) {
    std::vector<Term> results;
    for (const Term& first : firsts) {
      for (const Term& second : seconds) results.push_back(rebuild(node, first, second));
    }
    return results;
  }

  const Calculus& calculus_;
  bool complete_;
};

}  // namespace

Term develop(const Term& term, const Calculus& calculus) {
  return ParallelSteps(calculus, ParallelSteps::Extent::Complete).of(term).front();
}

std::vector<Term> parallel_reducts(const Term& term, const Calculus& calculus) {
  return ParallelSteps(calculus, ParallelSteps::Extent::Any).of(term);
}

}  // namespace mutilde
