#include "domains/table.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "domains/counting.hpp"

namespace mutilde {

Points::Points(const Domain& continuations) : domain_(continuations), rank_() {}

Points::Points(const Domain& continuations, Rank rank) : domain_(continuations), rank_(rank) {
  constexpr double kMostBits = 1 << 30U;
  const auto refuse = [&] {
    require_few_primes(domain_, rank);
    throw LimitReached(
        Limit::Size,
        format(
            "{} has {} points, too many for a table; lower {@rank}, or name one point with {@at}",
            domain_.name(rank), estimate_size(domain_, rank).in_words()));
  };
  double bits = domain_.responses.primes();
  for (Rank left = rank; domain_.by_value() ? factors_.empty() : number(left) > 0;
       left = previous(left)) {
    factors_.push_back(domain_.by_value() ? Lattice::of(domain_, rank)
                                          : Lattice::of(domain_.with(Carrier::C), previous(left)));
    if (factors_.back() == nullptr) refuse();
    strides_.push_back(strides_.empty() ? 1 : 64 * words());
    if (factors_.size() > 1) rows_ *= factors_.back()->size();
    bits *= factors_.back()->size();
    if (bits > kMostBits) refuse();
  }
}

void require_few(const Points& points, const char* table) {
  if (points.count() <= 200'000) return;
  throw LimitReached(Limit::Size,
                     format("{} is made point by point, for at most 200,000 points, and this one "
                            "has {}; lower {@rank}, or name one point with {@at}",
                            table, points.count()));
}

Lattice::Index Points::component(std::size_t position, std::size_t factor) const {
  return static_cast<Lattice::Index>(position / strides_[factor] %
                                     (factor == 0 ? 64 * row_words() : factors_[factor]->size()));
}

Element Points::element(std::size_t position) const {
  std::vector<Element> items;
  for (const Lattice* factor : factors_)
    items.push_back(factor->element(component(position, items.size())));
  return domain_.by_value() && !items.empty() ? items[0] : Element::list(std::move(items));
}

void Points::fill_columns(std::size_t factor, std::size_t first, std::size_t count, Word* out,
                          std::size_t spacing) const {
  const Lattice& lattice = *factors_[factor];
  while (count > 0) {
    const std::size_t offset = first % row_words();
    const std::size_t length = std::min(count, row_words() - offset);
    const BitsView fixed = lattice.table(factor == 0 ? 0 : component(64 * first, factor));
    for (std::size_t prime = 0; prime < lattice.primes().size(); ++prime) {
      if (factor == 0)
        std::copy_n(lattice.column(prime).data() + offset, length, out + prime * spacing);
      else
        std::fill_n(out + prime * spacing, length, test_bit(fixed, prime) ? ~Word{0} : 0);
    }
    out += length;
    first += length;
    count -= length;
  }
}

Table::Table(const Points& points) : points_(&points), bits_(primes() * points.words()) {}

Table Table::greatest(const Points& points) {
  Table table(points);
  std::fill(table.bits_.begin(), table.bits_.end(), ~Word{0});
  table.trim();
  return table;
}

void Table::trim() {
  const std::size_t spare = 64 * points_->row_words() - points_->row_length();
  for (std::size_t end = points_->row_words(); end <= bits_.size(); end += points_->row_words())
    bits_[end - 1] &= ~Word{0} >> spare;
}

void Table::raise(std::size_t position, const Element& response) {
  for (Prime prime = 0; prime < primes(); ++prime) {
    if (reaches(response, prime) && !test_bit(plane(prime), position))
      flip_bit(plane(prime), position);
  }
}

void Table::lower_to(const Table& other) {
  std::ranges::transform(bits_, other.bits_, bits_.begin(), std::bit_and());
}

Element Table::at(std::size_t position) const {
  std::vector<Prime> reached;
  for (Prime prime = 0; prime < primes(); ++prime) {
    if (test_bit(plane(prime), position)) reached.push_back(prime);
  }
  return points_->domain().responses.join_of(std::move(reached));
}

std::uint64_t Table::answering() const {
  const std::size_t words = points_->words();
  std::uint64_t count = 0;
  for (std::size_t word = 0; word < words; ++word) {
    Word any = 0;
    for (std::size_t at = word; at < bits_.size(); at += words) any |= bits_[at];
    count += static_cast<std::uint64_t>(std::popcount(any));
  }
  return count;
}

// The rows below a row are taken out a word at a time; few points are left to try one by one.
void Table::find_least_points(BitsView set, std::vector<std::size_t>& positions) const {
  const auto& factors = points_->factors();
  const std::size_t width = points_->row_words();
  std::vector<std::vector<Lattice::Index>> covers(points_->row_length());
  for (std::size_t start = 0; start < 64 * set.size(); start += 64 * width) {
    const BitsView whole = set.subspan(start / 64, width);
    Bits row(whole.begin(), whole.end());
    for (std::size_t factor = 1; factor < factors.size(); ++factor) {
      const Lattice::Index here = points_->component(start, factor);
      for (const Lattice::Index lower : factors[factor]->lower_covers(here)) {
        const BitsView other =
            set.subspan((start - (here - lower) * points_->stride(factor)) / 64, width);
        for (std::size_t i = 0; i < width; ++i) row[i] &= ~other[i];
      }
    }
    for_each_bit(row, [&](std::size_t bit) {
      if (bit != 0 && covers[bit].empty())
        covers[bit] = factors[0]->lower_covers(static_cast<Lattice::Index>(bit));
      if (std::none_of(covers[bit].begin(), covers[bit].end(),
                       [&](Lattice::Index lower) { return test_bit(whole, lower); })) {
        positions.push_back(start + bit);
      }
    });
  }
}

// A response exceeds the join of those below just where some prime is reached for the first time.
Element Table::element() const {
  std::vector<std::size_t> positions;
  for (Prime prime = 0; prime < primes(); ++prime) find_least_points(plane(prime), positions);
  std::sort(positions.begin(), positions.end());
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  std::vector<Step> steps;
  steps.reserve(positions.size());
  for (const std::size_t position : positions)
    steps.push_back({points_->element(position), at(position)});
  return Element::canonical_function(std::move(steps));
}

std::optional<std::size_t> Table::exceeds(const Table& other) const {
  for (std::size_t i = 0; i < bits_.size(); ++i) {
    if (const Word more = bits_[i] & ~other.bits_[i]; more != 0) {
      return 64 * (i % points_->words()) + static_cast<std::size_t>(std::countr_zero(more));
    }
  }
  return std::nullopt;
}

}  // namespace mutilde
