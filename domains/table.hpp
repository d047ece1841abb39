// The points of Kₙ, and functions from them to R as packed tables.
#pragma once

#include "domains/lattice.hpp"

namespace mutilde {

/// Kₙ as a product of listed lattices: by name Cₙ₋₁ × … × C₀, and by value Kₙ alone. The product is
/// never listed. In a table, a row holds one bit for each element of the first factor, and the rows
/// run through the other factors.
class Points {
 public:
  /// Throws LimitReached, with the size, if there are too many.
  Points(const Domain& continuations, Rank rank);
  /// A single point, for a table that holds one response.
  explicit Points(const Domain& continuations);

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] Rank rank() const { return rank_; }
  [[nodiscard]] const std::vector<const Lattice*>& factors() const { return factors_; }
  [[nodiscard]] std::uint64_t count() const { return rows_ * row_length(); }
  [[nodiscard]] std::size_t row_length() const {
    return factors_.empty() ? 1 : factors_[0]->size();
  }
  [[nodiscard]] std::size_t row_words() const { return words_for(row_length()); }
  [[nodiscard]] std::size_t words() const { return rows_ * row_words(); }

  /// The bit of the point with this number, from 0 to count() - 1.
  [[nodiscard]] std::size_t position(std::uint64_t point) const {
    return static_cast<std::size_t>(point / row_length() * 64 * row_words() + point % row_length());
  }
  [[nodiscard]] Lattice::Index component(std::size_t position, std::size_t factor) const;
  [[nodiscard]] Element element(std::size_t position) const;
  /// How far apart the positions are for neighbouring numbers in a factor.
  [[nodiscard]] std::size_t stride(std::size_t factor) const { return strides_[factor]; }

  /// For each prime of a factor, takes the set of points whose component is above it, and writes
  /// `count` of its words, from `first` on, to `out + prime * spacing`.
  void fill_columns(std::size_t factor, std::size_t first, std::size_t count, Word* out,
                    std::size_t spacing) const;

 private:
  Domain domain_;
  Rank rank_;
  std::vector<const Lattice*> factors_;
  std::vector<std::size_t> strides_;
  std::size_t rows_ = 1;
};

/// Throws LimitReached if there are too many to take one by one, for the table that is named.
void require_few(const Points& points, const char* table);

/// For each prime of R, the set of the points at which the response reaches it.
class Table {
 public:
  /// Constantly least.
  explicit Table(const Points& points);
  static Table greatest(const Points& points);

  [[nodiscard]] const Points& points() const { return *points_; }
  [[nodiscard]] std::span<Word> plane(Prime prime) {
    return {bits_.data() + prime * points_->words(), points_->words()};
  }
  [[nodiscard]] BitsView plane(Prime prime) const {
    return {bits_.data() + prime * points_->words(), points_->words()};
  }
  /// Clears the bits at the ends of rows that stand for no point.
  void trim();
  void raise(std::size_t position, const Element& response);
  /// Takes the meet with the other.
  void lower_to(const Table& other);

  [[nodiscard]] Element at(std::size_t position) const;
  [[nodiscard]] std::uint64_t answering() const;
  [[nodiscard]] Element element() const;
  /// A position at which this table is not below the other.
  [[nodiscard]] std::optional<std::size_t> exceeds(const Table& other) const;
  bool operator==(const Table& other) const { return bits_ == other.bits_; }

 private:
  [[nodiscard]] Prime primes() const { return points_->domain().responses.primes(); }
  void find_least_points(BitsView set, std::vector<std::size_t>& positions) const;

  const Points* points_;
  MeteredVector<Word> bits_;
};

}  // namespace mutilde
