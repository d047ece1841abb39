#include "checks/shrink.hpp"

#include <algorithm>
#include <unordered_set>

#include "calculi/explicit_terms.hpp"

namespace mutilde {
namespace {

// The terms that have, in the place of some part, a name in scope or a part of that part.
class Smaller {
 public:
  explicit Smaller(Term root) : root_(std::move(root)) {
    visit(root_);
    std::ranges::stable_sort(terms, {}, [](const Term& term) { return term->size; });
  }

  std::vector<Term> terms;

 private:
  void offer(const Term& replacement) {
    Term term = replace_at(root_, path_, replacement);
    if (term->size < root_->size && seen_.insert(term).second) terms.push_back(std::move(term));
  }

  [[nodiscard]] std::vector<Term> names_in_scope(Sort sort) const {
    std::vector<Term> names;
    for (std::uint32_t index = 0; index < scope_.size(); ++index) {
      if (scope_[scope_.size() - 1 - index] == sort)
        names.push_back(sort == Sort::Term ? variable(index) : covariable(index));
    }
    return names;
  }

  // A name whose binder is left behind becomes one of those in scope.
  void hoist(const Term& part, Sort sort, std::uint32_t crossed) {
    for (std::size_t choice = 0; part->sort() == sort && choice < 3; ++choice) {
      bool possible = true;
      const Term moved =
          replace_loose(part, [&](const Term& name, std::uint32_t index, std::uint32_t depth) {
            if (index >= crossed) return bound(name->kind, name->number - crossed);
            const std::vector<Term> names = names_in_scope(name->sort());
            possible = possible && !names.empty();
            return possible ? shift(names[choice % names.size()], depth) : name;
          });
      if (possible) offer(moved);
    }
    for (unsigned position = 0; position < 2 && part->child(position); ++position)
      hoist(part->child(position), sort, crossed + (part->binds(position) ? 1 : 0));
  }

  void visit(const Term& part) {
    for (const Term& name : names_in_scope(part->sort())) offer(name);
    if (part->sort() == Sort::Term) offer(lambda(Name("x"), variable(0)));
    hoist(part, part->sort(), 0);
    for (std::uint8_t position = 0; position < 2 && part->child(position); ++position) {
      path_.push_back(position);
      if (part->binds(position)) scope_.push_back(part->is(Kind::Mu) ? Sort::Context : Sort::Term);
      visit(part->child(position));
      if (part->binds(position)) scope_.pop_back();
      path_.pop_back();
    }
  }

  Term root_;
  Path path_;
  std::vector<Sort> scope_;
  std::unordered_set<Term> seen_;
};

}  // namespace

void shrink(Violation& violation, const Calculus& calculus, const StepChecker& checker) {
  constexpr std::uint32_t kLargest = 200;
  const auto adopt = [&](const Term& term) {
    std::optional<Violation> found =
        calculus.grammar.holds(term) ? checker.violation_in(term, violation.rule) : std::nullopt;
    if (!found) return false;
    found->origin = violation.origin;
    violation = std::move(*found);
    return true;
  };
  if (violation.from->has(HasExplicit) && !adopt(as_lambda_mu(violation.from))) return;
  while (violation.from->size <= kLargest &&
         std::ranges::any_of(Smaller(violation.from).terms, adopt)) {
  }
}

}  // namespace mutilde
