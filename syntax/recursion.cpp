#include "syntax/recursion.hpp"

#include <algorithm>

#include "syntax/traverse.hpp"

namespace mutilde {

namespace {

Term omega() {
  const Term half = lambda(Name("x"), app(variable(0), variable(0)));
  return app(half, half);
}

// The body of a maker with `calls[j]` for each sⱼ s₁ … sₙ. No term if it uses an sⱼ in another way.
Term with_calls(Term maker, const std::vector<Term>& calls) {
  const auto count = static_cast<std::uint32_t>(calls.size());
  for (std::uint32_t binder = 0; binder < count; ++binder) {
    if (!maker->is(Kind::Lambda)) return {};
    maker = Term(maker->body());
  }
  bool fits = true;
  const Term body = replace(maker, [&](const Term& part, std::uint32_t depth) -> Term {
    if (part->loose <= depth) return part;
    const Node* head = part.get();
    std::uint32_t taken = 0;
    for (; taken < count && head->is(Kind::Apply) && head->argument() == variable(depth + taken);
         ++taken)
      head = head->function().get();
    if (taken == count && head->is(Kind::Variable) && head->number - depth < count)
      return shift(calls[count - 1 - (head->number - depth)], depth);
    if (!part->is_index()) return {};
    fits = fits && part->number >= depth + count;
    return fits ? bound(part->kind, part->number - count) : part;
  });
  return fits ? body : Term();
}

Term unfolded_application(const Term& term, std::size_t unfoldings) {
  std::vector<Term> makers;
  const Term* head = &term;
  for (; (*head)->is(Kind::Apply) && (*head)->argument()->is(Kind::Lambda);
       head = &(*head)->function())
    makers.insert(makers.begin(), (*head)->argument());
  const auto own = std::ranges::find(makers, *head);
  std::vector<Term> calls(makers.size(), omega());
  if (own == makers.end() || !std::ranges::all_of(makers, [&](const Term& maker) {
        return static_cast<bool>(with_calls(maker, calls));
      }))
    return {};
  const auto which = static_cast<std::size_t>(own - makers.begin());
  if (makers.size() == 1 && !occurs(makers[0]->body(), 0)) return {};
  for (Term& maker : makers) maker = approximant(maker, unfoldings);
  for (std::size_t turn = 0; turn < unfoldings; ++turn) {
    std::vector<Term> next;
    for (const Term& maker : makers) next.push_back(with_calls(maker, calls));
    calls = std::move(next);
  }
  return calls[which];
}

}  // namespace

Term approximant(const Term& term, std::size_t unfoldings) {
  return replace(term, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    return part->is(Kind::Apply) && part->argument()->is(Kind::Lambda)
               ? unfolded_application(part, unfoldings)
               : Term();
  });
}

// fᵢ = Wᵢ W₁ … Wₙ, where Wᵢ = λs₁ … sₙ. Mᵢ with sⱼ s₁ … sₙ for each fⱼ.
std::vector<Term> solve_recursion(const std::vector<Name>& names, const std::vector<Term>& bodies) {
  const auto count = static_cast<std::uint32_t>(names.size());
  std::vector<Term> makers;
  for (const Term& body : bodies) {
    Term maker = replace_loose(body, [&](Term call, std::uint32_t /*index*/, std::uint32_t depth) {
      for (std::uint32_t index = count; index-- > 0;)
        call = app(std::move(call), variable(depth + index));
      return call;
    });
    for (std::uint32_t at = count; at-- > 0;)
      maker = lambda(Name(names[at].text() + "'"), std::move(maker));
    makers.push_back(std::move(maker));
  }
  std::vector<Term> solutions = makers;
  for (Term& solution : solutions) {
    for (const Term& maker : makers) solution = app(std::move(solution), maker);
  }
  return solutions;
}

}  // namespace mutilde
