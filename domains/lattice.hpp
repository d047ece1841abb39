// Small lattices with numbered elements.
//
// Every lattice of the towers is distributive, so by Birkhoff's theorem an element is the
// down-set of the join-primes below it. The primes of [A → B] are the steps a ↦ p with p a prime
// of B, which makes that set the packed table of the function.
#pragma once

#include "base/blocks.hpp"
#include "domains/bits.hpp"
#include "domains/domain.hpp"

namespace mutilde {

/// The join-primes of a lattice, numbered so that lesser ones come first. In a space of functions,
/// the step from argument a to prime p has the number (|A| - 1 - a) · primes(B) + p.
struct PrimeOrder {
  std::vector<Element> elements;
  std::vector<Bits> under;  ///< The primes strictly below each.
  std::vector<Bits> over;   ///< The primes strictly above each.

  [[nodiscard]] std::size_t size() const { return elements.size(); }
};

/// The elements are numbered so that lesser ones come first, from 0, the least.
class Lattice {
 public:
  using Index = std::uint32_t;
  static constexpr std::size_t kLargest = 2'000'000;

  /// Null if the lattice is too large to list. Each thread keeps those that it has made.
  static const Lattice* of(const Domain& domain, Rank rank);
  /// Null if there are too many.
  static const PrimeOrder* primes_of(const Domain& domain, Rank rank);

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] const PrimeOrder& primes() const { return primes_; }
  [[nodiscard]] BitsView table(Index element) const {
    return {tables_.data() + element * words_, words_};
  }
  [[nodiscard]] bool below(Index lower, Index upper) const {
    return is_subset(table(lower), table(upper));
  }
  [[nodiscard]] std::vector<Index> lower_covers(Index element) const;
  /// The elements above a prime, as a set.
  [[nodiscard]] BitsView column(std::size_t prime) const {
    return {columns_.data() + prime * words_for(size_), words_for(size_)};
  }

  /// The embedding into the symbolic form, and the projection from it.
  [[nodiscard]] const Element& element(Index index) const;
  [[nodiscard]] Index project(const Element& element) const;

  Lattice(const PrimeOrder& primes, MeteredVector<Word> tables);

 private:
  [[nodiscard]] Index find(BitsView wanted) const;
  [[nodiscard]] std::vector<std::size_t> greatest_primes(Index element) const;

  const PrimeOrder& primes_;
  std::size_t words_;
  MeteredVector<Word> tables_;
  Index size_;
  MeteredVector<Word> columns_;
  mutable std::vector<Element> elements_;
};

/// Throws LimitReached, with the size, if the lattice is too large.
const Lattice& listed(const Domain& domain, Rank rank);
/// Throws LimitReached if the lattice cannot be listed for its join-primes, whatever its size.
void require_few_primes(const Domain& domain, Rank rank);

}  // namespace mutilde
