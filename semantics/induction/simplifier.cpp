#include "semantics/induction/simplifier.hpp"

namespace mutilde {
namespace {

constexpr std::size_t kLongestPath = 64;

// The number of its arguments, if it is a recursive call.
std::optional<std::size_t> count_in_call(const Term& term) {
  const Term state = kernel::spread(command(term, covariable(0)));
  if (!is_recursive_call(state)) return std::nullopt;
  std::size_t count = 0;
  for (const Node* rest = state->context().get(); rest->is(Kind::Stack); rest = rest->rest().get())
    ++count;
  return count;
}

}  // namespace

bool is_recursive_call(const Term& state) {
  constexpr std::size_t kMostMutual = 8;
  const Node* rest = state->context().get();
  for (std::size_t seen = 0; seen < kMostMutual && rest->is(Kind::Stack);
       rest = rest->rest().get(), ++seen) {
    if (rest->argument() == state->term()) return state->term()->is(Kind::Lambda);
  }
  return false;
}

// Of the recursive calls that it comes to, the first with the fewest arguments; or its end, if that
// is smaller still.
std::pair<Term, std::size_t> Simplifier::best_reduct(const Term& term) const {
  constexpr std::size_t kMostSteps = 40;
  std::pair<Term, std::size_t> best{term, 0};
  std::optional<std::size_t> fewest;
  Term reduct = term;
  for (std::size_t steps = 0;
       steps <= kMostSteps && reduct->size <= 16 * std::uint64_t{term->size} && !allowance_.spent();
       ++steps) {
    const std::optional<std::size_t> count = count_in_call(reduct);
    if (count && (!fewest || count < fewest))
      std::tie(best, fewest) = std::pair(std::pair(reduct, steps), count);
    Term next = kernel::contracted(reduct);
    if (next == reduct) break;
    if (!next)
      return reduct->size < best.first->size && (fewest || extent_ == Extent::All)
                 ? std::pair(reduct, steps)
                 : best;
    reduct = std::move(next);
  }
  return best;
}

Term Simplifier::simplify(const Term& state, std::size_t side, kernel::Derivation& steps) {
  if (!state || !state->has(HasApply | HasLet) || path_.size() >= kLongestPath ||
      allowance_.spent() || simple_.contains(state))
    return state;
  spend(8);
  const std::size_t before = steps.size();
  auto [term, count] =
      state->sort() == Sort::Term ? best_reduct(state) : std::pair(state, std::size_t{0});
  if (count > 0) steps.push_back({kernel::Inference::Rule::Reduce, side, count, path_});
  // The function of an application has had its turn with the whole.
  const std::function<Term(const Term&)> children = [&](const Term& node) {
    std::array<Term, 2> parts;
    for (const std::uint8_t position : {std::uint8_t{0}, std::uint8_t{1}}) {
      const Term& child = node->child(position);
      path_.push_back(position);
      const bool is_spine = position == 0 && node->is(Kind::Apply) && child->is(Kind::Apply) &&
                            path_.size() < kLongestPath;
      parts[position] = is_spine ? children(child) : simplify(child, side, steps);
      path_.pop_back();
    }
    return rebuild(node, parts[0], parts[1]);
  };
  term = children(term);
  if (steps.size() == before) simple_.insert(state);
  return term;
}

}  // namespace mutilde
