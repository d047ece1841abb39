// A system of monotone Boolean equations, and its least solution at many points at once.
#pragma once

#include <array>

#include "domains/table.hpp"

namespace mutilde {

/// Wires 0, 1 and 2 are constants; each other is an input or a gate.
using Wire = std::uint32_t;
inline constexpr Wire kFalse = 0;
inline constexpr Wire kTrue = 1;
/// False in the lower bound and true in the upper.
inline constexpr Wire kUndecided = 2;

class Circuit {
 public:
  /// There is an input for each prime of each factor of the points.
  explicit Circuit(const Points& points);

  [[nodiscard]] Wire input(std::size_t factor, std::size_t prime) const {
    return static_cast<Wire>(first_input_[factor] + prime);
  }
  /// (a ∧ b) ∨ otherwise
  Wire both_or(Wire a, Wire b, Wire otherwise);
  /// A wire that is undecided until it is defined, perhaps in terms of itself.
  Wire promise();
  void define(Wire promised, Wire value) { gates_[promised] = {value, kTrue, kFalse}; }

  /// Computes the bounds of `outputs[p]` into plane p of the tables. The upper one is never raised.
  void solve(const MeteredVector<Wire>& outputs, Table& lower, Table& upper, unsigned jobs) const;
  /// The fuel that solving is worth.
  [[nodiscard]] Fuel cost() const { return gates_.size() * (1 + points_.words() / 32); }

  using Gate = std::array<Wire, 3>;

 private:
  struct Program;
  Wire add(Gate gate);
  [[nodiscard]] Program schedule(const MeteredVector<Wire>& outputs) const;
  void evaluate(const Program& program, Word undecided, Table& table, unsigned jobs) const;

  const Points& points_;
  MeteredVector<std::size_t> first_input_;
  Wire first_gate_ = kUndecided + 1;
  MeteredVector<Gate> gates_;
};

}  // namespace mutilde
