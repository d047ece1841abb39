#include "domains/lattice.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>

#include "base/error.hpp"
#include "base/hash.hpp"
#include "base/text.hpp"
#include "domains/counting.hpp"

namespace mutilde {
namespace {

constexpr std::size_t kMostPrimes = 4096;
constexpr std::size_t kMostWords = std::size_t{1} << 23U;
constexpr std::uint32_t kHighestListedRank = 8;

using Key = std::tuple<bool, Responses::Form, std::uint32_t, std::uint64_t, Carrier, Rank>;

// Lattices are small and are made once, so their making is not charged to whoever asks first.
template <class Value, class Make>
const Value* remembered(const Domain& domain, Rank rank, Make make) {
  thread_local std::map<Key, std::unique_ptr<Value>> known;
  const Key key{domain.by_value(),      domain.responses.form,
                domain.responses.count, address(domain.responses.order),
                domain.carrier,         rank};
  if (const auto found = known.find(key); found != known.end()) return found->second.get();
  if (number(rank) > kHighestListedRank && domain.carrier != Carrier::R) return nullptr;
  const Budget uncharged(current_limits().with_fuel(kEndlessFuel));
  std::unique_ptr<Value> value = make();
  return (known[key] = std::move(value)).get();
}

template <class Make, class Less>
std::unique_ptr<PrimeOrder> prime_order(std::size_t count, Make make, Less less) {
  if (count > kMostPrimes) return nullptr;
  auto order = std::make_unique<PrimeOrder>();
  order->under.assign(count, Bits(std::max<std::size_t>(words_for(count), 1)));
  order->over = order->under;
  for (std::size_t upper = 0; upper < count; ++upper) {
    order->elements.push_back(make(upper));
    for (std::size_t lower = 0; lower < upper; ++lower) {
      if (!less(lower, upper)) continue;
      flip_bit(order->under[upper], lower);
      flip_bit(order->over[lower], upper);
    }
  }
  return order;
}

std::unique_ptr<PrimeOrder> product_primes(const PrimeOrder& head, const PrimeOrder& tail) {
  const std::size_t heads = head.size();
  const auto make = [&](std::size_t prime) {
    if (prime < heads) return Element::list({head.elements[prime]});
    std::vector<Element> items = tail.elements[prime - heads].items();
    items.insert(items.begin(), Element());
    return Element::list(std::move(items));
  };
  return prime_order(heads + tail.size(), make, [&](std::size_t lower, std::size_t upper) {
    if (upper < heads) return test_bit(head.under[upper], lower);
    return lower >= heads && test_bit(tail.under[upper - heads], lower - heads);
  });
}

std::unique_ptr<PrimeOrder> function_primes(const Lattice& arguments, const PrimeOrder& results) {
  const std::size_t each = results.size();
  const auto argument = [&](std::size_t prime) {
    return static_cast<Lattice::Index>(arguments.size() - 1 - prime / each);
  };
  return prime_order(
      arguments.size() * each,
      [&](std::size_t prime) {
        return Element::step(arguments.element(argument(prime)), results.elements[prime % each]);
      },
      [&](std::size_t lower, std::size_t upper) {
        return (lower % each == upper % each ||
                test_bit(results.under[upper % each], lower % each)) &&
               arguments.below(argument(upper), argument(lower));
      });
}

// Lists the down-sets as increasing binary numbers, which puts lesser ones first: a set is followed
// by its extensions with each absent prime under `bound`, which brings all those below it.
class DownSets {
 public:
  DownSets(const PrimeOrder& primes, std::size_t most)
      : primes_(primes),
        most_(most),
        words_(std::max<std::size_t>(words_for(primes.size()), 1)),
        sets_((primes.size() + 1) * words_) {}

  bool list(std::size_t depth, std::size_t bound) {
    const BitsView set(sets_.data() + depth * words_, words_);
    if (tables.size() >= std::min(most_ * words_, kMostWords)) return false;
    // A list that has come so far is likely to be long, and copying it costs more than a huge page.
    if (tables.size() == kMostPrimes * words_) tables.reserve(kHugePage / sizeof(Word));
    for (const Word word : set) tables.push_back(word);
    for (std::size_t word = 0; word < words_for(bound); ++word) {
      for (Word absent = ~set[word]; absent != 0; absent &= absent - 1) {
        const std::size_t prime = 64 * word + static_cast<std::size_t>(std::countr_zero(absent));
        if (prime >= bound) break;
        const std::span<Word> next(sets_.data() + (depth + 1) * words_, words_);
        std::transform(set.begin(), set.end(), primes_.under[prime].begin(), next.begin(),
                       std::bit_or());
        flip_bit(next, prime);
        if (!list(depth + 1, prime)) return false;
      }
    }
    return true;
  }

  MeteredVector<Word> tables;

 private:
  const PrimeOrder& primes_;
  std::size_t most_;
  std::size_t words_;
  Bits sets_;
};

std::unique_ptr<PrimeOrder> make_primes(const Domain& domain, Rank rank) {
  if (domain.carrier == Carrier::R || domain.trivial(rank)) {
    return prime_order(
        domain.carrier == Carrier::R ? domain.responses.primes() : 0,
        [&](std::size_t prime) { return domain.responses.prime(static_cast<Prime>(prime)); },
        [&](std::size_t lower, std::size_t upper) {
          return domain.responses.is_below(static_cast<Prime>(lower), static_cast<Prime>(upper));
        });
  }
  if (domain.is_list()) {
    const PrimeOrder* tail = Lattice::primes_of(domain, previous(rank));
    const PrimeOrder* head =
        tail != nullptr ? Lattice::primes_of(domain.with(Carrier::C), previous(rank)) : nullptr;
    return head != nullptr ? product_primes(*head, *tail) : nullptr;
  }
  const PrimeOrder* results = Lattice::primes_of(domain.results(), domain.inner(rank));
  const PrimeOrder* arguments = Lattice::primes_of(domain.arguments(), domain.inner(rank));
  if (results == nullptr || arguments == nullptr ||
      !DownSets(*arguments, kMostPrimes).list(0, arguments->size()))
    return nullptr;
  return function_primes(listed(domain.arguments(), domain.inner(rank)), *results);
}

// Hacker's Delight, section 7-3: exchanges blocks of halving size.
void transpose(std::array<Word, 64>& square) {
  Word mask = 0xFFFFFFFFU;
  for (unsigned width = 32; width != 0; width /= 2, mask ^= mask << width) {
    for (unsigned row = 0; row < 64; row = (row + width + 1) & ~width) {
      const Word difference = ((square[row] >> width) ^ square[row + width]) & mask;
      square[row] ^= difference << width;
      square[row + width] ^= difference;
    }
  }
}

}  // namespace

const PrimeOrder* Lattice::primes_of(const Domain& domain, Rank rank) {
  return remembered<PrimeOrder>(domain, rank, [&] { return make_primes(domain, rank); });
}

const Lattice* Lattice::of(const Domain& domain, Rank rank) {
  return remembered<Lattice>(domain, rank, [&]() -> std::unique_ptr<Lattice> {
    const PrimeOrder* primes = primes_of(domain, rank);
    if (primes == nullptr) return nullptr;
    DownSets sets(*primes, kLargest);
    return sets.list(0, primes->size()) ? std::make_unique<Lattice>(*primes, std::move(sets.tables))
                                        : nullptr;
  });
}

const Lattice& listed(const Domain& domain, Rank rank) {
  if (const Lattice* lattice = Lattice::of(domain, rank)) return *lattice;
  require_few_primes(domain, rank);
  throw LimitReached(Limit::Size, format("{} has {} elements, too many to list", domain.name(rank),
                                         estimate_size(domain, rank).in_words()));
}

void require_few_primes(const Domain& domain, Rank rank) {
  if (domain.responses.primes() > kMostPrimes) {
    throw LimitReached(
        Limit::Size,
        format("{} has {} join-primes, and a listed lattice at most {}", domain.responses.name(),
               grouped(domain.responses.primes()), grouped(kMostPrimes)));
  }
  const Size size = estimate_size(domain, rank);
  if (Lattice::primes_of(domain, rank) == nullptr && size.exact() && size.at_least.size() < 7) {
    throw LimitReached(Limit::Size,
                       format("{} has more than the {} join-primes that a listed lattice may have",
                              domain.name(rank), grouped(kMostPrimes)));
  }
}

Lattice::Lattice(const PrimeOrder& primes, MeteredVector<Word> tables)
    : primes_(primes),
      words_(std::max<std::size_t>(words_for(primes.size()), 1)),
      tables_(std::move(tables)),
      size_(static_cast<Index>(tables_.size() / words_)),
      columns_(primes.size() * words_for(size_)) {
  for (std::size_t block = 0; block < words_for(size_); ++block) {
    for (std::size_t word = 0; word < words_; ++word) {
      std::array<Word, 64> square{};
      for (std::size_t row = 0; row < 64 && 64 * block + row < size_; ++row)
        square[row] = tables_[(64 * block + row) * words_ + word];
      transpose(square);
      for (std::size_t row = 0; row < 64 && 64 * word + row < primes.size(); ++row) {
        columns_[(64 * word + row) * words_for(size_) + block] = square[row];
      }
    }
  }
}

Lattice::Index Lattice::find(BitsView wanted) const {
  Index low = 0;
  for (Index high = size_; low < high;) {
    const Index middle = low + (high - low) / 2;
    const BitsView there = table(middle);
    if (std::lexicographical_compare(there.rbegin(), there.rend(), wanted.rbegin(), wanted.rend()))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

std::vector<std::size_t> Lattice::greatest_primes(Index element) const {
  std::vector<std::size_t> greatest;
  const BitsView set = table(element);
  for_each_bit(set, [&](std::size_t prime) {
    const auto disjoint = [](Word a, Word b) { return (a & b) == 0; };
    if (std::equal(set.begin(), set.end(), primes_.over[prime].begin(), disjoint))
      greatest.push_back(prime);
  });
  return greatest;
}

std::vector<Lattice::Index> Lattice::lower_covers(Index element) const {
  std::vector<Index> covers;
  Bits set(table(element).begin(), table(element).end());
  for (const std::size_t prime : greatest_primes(element)) {
    flip_bit(set, prime);
    covers.push_back(find(set));
    flip_bit(set, prime);
  }
  return covers;
}

const Element& Lattice::element(Index index) const {
  if (elements_.empty()) elements_.resize(size_);
  if (index != 0 && elements_[index].least()) {
    const Budget uncharged(current_limits().with_fuel(kEndlessFuel));
    Element whole;
    for (const std::size_t prime : greatest_primes(index))
      whole = mutilde::join(whole, primes_.elements[prime]);
    elements_[index] = std::move(whole);
  }
  return elements_[index];
}

Lattice::Index Lattice::project(const Element& element) const {
  Bits set(words_);
  for (std::size_t prime = 0; prime < primes_.size(); ++prime) {
    if (mutilde::below(primes_.elements[prime], element)) flip_bit(set, prime);
  }
  return find(set);
}

}  // namespace mutilde
