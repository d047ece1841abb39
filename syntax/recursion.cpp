#include "syntax/recursion.hpp"

#include "syntax/traverse.hpp"

namespace mutilde {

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
