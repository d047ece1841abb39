// Counterexamples without a solver: plays with small random values, and the shrinking of any play.
#pragma once

#include "base/random.hpp"
#include "scheme/plays/expectations.hpp"
#include "scheme/plays/replay.hpp"

namespace mutilde::symbolic {

class Sampler {
 public:
  explicit Sampler(Arena& arena);
  /// Tries plays until about so much fuel is spent.
  std::optional<Counterexample> search(Fuel effort);

 private:
  std::optional<Counterexample> try_one(Fuel effort);
  Term draw(const Signature& signature, std::size_t depth);
  Term draw_any(std::size_t depth);
  Term draw_number();
  Term draw_text(Type type);
  Term draw_choice(const Signature& signature, std::size_t depth);
  Term draw_procedure(const Signature& arrow, std::size_t depth);
  std::optional<Move> draw_move(const std::vector<Event>& events, const Expectations& expectations);

  Arena& arena_;
  Random random_{0};
  Terms constants_;
  std::vector<std::size_t> counts_;  ///< Of the parameters of the programs' procedures.
  std::vector<Signature> kinds_;     ///< What `any` may be, but for a number or a procedure.
  Play play_;
  std::size_t procedures_ = 0;
  std::size_t tries_ = 0;
};

Counterexample shrunk(Arena& arena, Counterexample found, Fuel effort);

}  // namespace mutilde::symbolic
