// The two towers of domains, and the projections onto their ranks.
//
//     by name    K₀ = 1   Kₙ₊₁ = Cₙ × Kₙ     Cₙ = [Kₙ → R]
//     by value   W₀ = 1   Wₙ₊₁ = [Wₙ → Cₙ]   Kₙ = [Wₙ → R]   Cₙ = [Kₙ → R]
#pragma once

#include <optional>

#include "base/passing.hpp"
#include "domains/responses.hpp"

namespace mutilde {

enum class Rank : std::uint32_t {};
constexpr std::uint32_t number(Rank rank) { return static_cast<std::uint32_t>(rank); }
/// Rank 0 stays.
constexpr Rank previous(Rank rank) { return Rank{number(rank) == 0 ? 0 : number(rank) - 1}; }

enum class Carrier : std::uint8_t { R, K, C, W };

/// A domain of the limit model.
struct Domain {
  Passing passing;
  Responses responses;
  Carrier carrier = Carrier::K;

  [[nodiscard]] bool by_value() const { return passing == Passing::ByValue; }
  [[nodiscard]] Domain with(Carrier other) const { return {passing, responses, other}; }
  /// Where variables range.
  [[nodiscard]] Domain variables() const { return with(by_value() ? Carrier::W : Carrier::C); }
  [[nodiscard]] bool is_list() const { return carrier == Carrier::K && !by_value(); }
  [[nodiscard]] bool is_function() const { return carrier != Carrier::R && !is_list(); }
  /// For a space of functions: its two sides, and their rank within rank n of it.
  [[nodiscard]] Domain arguments() const {
    return with(carrier == Carrier::C ? Carrier::K : Carrier::W);
  }
  [[nodiscard]] Domain results() const {
    return with(carrier == Carrier::W ? Carrier::C : Carrier::R);
  }
  [[nodiscard]] Rank inner(Rank rank) const {
    return carrier == Carrier::W ? previous(rank) : rank;
  }
  /// Whether it has just one element at this rank.
  [[nodiscard]] bool trivial(Rank rank) const {
    return number(rank) == 0 && (is_list() || carrier == Carrier::W);
  }
  [[nodiscard]] std::string name(Rank rank) const;

  /// πₙ: the greatest element of the rank that is below this one.
  [[nodiscard]] Element project(const Element& element, Rank rank) const;
  /// The least element of the rank that is above this one, if any is.
  [[nodiscard]] std::optional<Element> cover(const Element& element, Rank rank) const;
  /// The first rank that contains the element.
  [[nodiscard]] Rank rank_of(const Element& element) const;

  bool operator==(const Domain&) const = default;
};

}  // namespace mutilde
