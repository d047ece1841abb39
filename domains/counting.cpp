#include "domains/counting.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <map>
#include <numeric>
#include <unordered_map>

#include "base/error.hpp"
#include "base/hash.hpp"
#include "base/stack.hpp"
#include "base/text.hpp"
#include "domains/lattice.hpp"

namespace mutilde {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;
constexpr unsigned kLongest = 13'000;  // In bits.

// The down-sets of S either omit x and all above it, or hold x and all below it. With x in the
// middle of the order, both remainders are small and soon fall into independent parts.
class DownSetCounter {
 public:
  DownSetCounter(const PrimeOrder& order, Fuel effort) : order_(order), allowance_(effort) {}

  std::optional<Integer> count_all() {
    Bits all(words_for(order_.size()));
    for (std::size_t prime = 0; prime < order_.size(); ++prime) flip_bit(all, prime);
    Integer total = count(std::move(all));
    return allowance_.spent() ? std::nullopt : std::optional(total);
  }

 private:
  struct Hash {
    std::size_t operator()(const Bits& bits) const {
      return static_cast<std::size_t>(std::accumulate(bits.begin(), bits.end(), Word{0}, mix));
    }
  };

  Bits take_component(Bits& set) const {
    Bits part(set.size());
    std::size_t start = 0;
    while (set[start] == 0) ++start;
    std::vector<std::size_t> frontier{64 * start +
                                      static_cast<std::size_t>(std::countr_zero(set[start]))};
    flip_bit(set, frontier[0]);
    while (!frontier.empty()) {
      const std::size_t prime = frontier.back();
      frontier.pop_back();
      flip_bit(part, prime);
      for (std::size_t i = 0; i < set.size(); ++i) {
        const Word near = set[i] & (order_.under[prime][i] | order_.over[prime][i]);
        set[i] ^= near;
        for_each_bit({&near, 1}, [&](std::size_t bit) { frontier.push_back(64 * i + bit); });
      }
    }
    return part;
  }

  Integer count(Bits set) {
    if (stack_low()) return deeper([&] { return count(std::move(set)); });
    Integer total = 1;
    while (count_bits(set) != 0 && !allowance_.spent())
      total *= count_connected(take_component(set));
    return total;
  }

  Integer count_connected(const Bits& set) {
    const std::size_t size = count_bits(set);
    if (size <= 2) return size + 1;
    spend(100 + 2 * size * set.size());
    if (const auto found = known_.find(set); found != known_.end()) return found->second;
    const auto among = [&](const Bits& others) {
      std::size_t common = 1;
      for (std::size_t i = 0; i < set.size(); ++i)
        common += static_cast<std::size_t>(std::popcount(set[i] & others[i]));
      return common;
    };
    std::pair<std::size_t, std::size_t> best{0, 0};
    for_each_bit(set, [&](std::size_t prime) {
      best = std::max(best, {among(order_.under[prime]) * among(order_.over[prime]), prime});
    });
    const auto without = [&](const Bits& others) {
      Bits rest = set;
      for (std::size_t i = 0; i < set.size(); ++i) rest[i] &= ~others[i];
      flip_bit(rest, best.second);
      return count(std::move(rest));
    };
    Integer total = without(order_.under[best.second]) + without(order_.over[best.second]);
    return known_[set] = std::move(total);
  }

  const PrimeOrder& order_;
  Allowance allowance_;
  std::unordered_map<Bits, Integer, Hash> known_;
};

/// 2^2^…^top, with `storeys` twos. With any storey, `top` exceeds kLongest, so these compare as
/// pairs.
struct Magnitude {
  unsigned storeys = 0;
  Integer top = 1;

  bool operator<(const Magnitude& other) const {
    return std::tie(storeys, top) < std::tie(other.storeys, other.top);
  }
  [[nodiscard]] Magnitude power_of_two() const {
    if (storeys == 0 && top <= kLongest) return {0, Integer(1) << top.convert_to<unsigned>()};
    return {storeys + 1, top};
  }
  [[nodiscard]] std::string text() const {
    std::string twos;
    for (unsigned storey = 0; storey < storeys; ++storey) twos += "2^";
    return twos + top.str();
  }
};

enum class Round : std::uint8_t { Down, Up };

Magnitude product(const Magnitude& a, const Magnitude& b, Round round) {
  Magnitude result = std::max(a, b);
  if (result.storeys == 0)
    result.top = a.top * b.top;
  else if (round == Round::Up && result.storeys > 1)
    result.top += 1;
  else if (round == Round::Up)
    result.top +=
        std::min(a, b).storeys == 1 ? std::min(a, b).top : Integer(msb(std::min(a, b).top + 1) + 1);
  if (result.top == 0 || msb(result.top) <= kLongest) return result;
  return {result.storeys + 1, msb(result.top) + (round == Round::Up ? 1 : 0)};
}

struct Bounds {
  Magnitude lower;
  Magnitude upper;
  Magnitude primes{0, 0};  ///< At most so many.
  bool primes_exact = true;

  [[nodiscard]] bool exact() const { return !(lower < upper); }
};

class Census {
 public:
  Census(const Domain& tower, Fuel effort) : tower_(tower), effort_(effort) {}

  Bounds of(Carrier carrier, Rank rank) {
    if (const auto found = known_.find({carrier, rank}); found != known_.end())
      return found->second;
    const Domain domain = tower_.with(carrier);
    Bounds bounds;
    if (carrier == Carrier::R) {
      bounds.primes.top = domain.responses.primes();
      bounds.lower = domain.responses.is_chain() ? Magnitude{0, domain.responses.count}
                                                 : bounds.primes.power_of_two();
      bounds.upper = bounds.lower;
      if (domain.responses.order != nullptr) {
        const auto total = DownSetCounter(*Lattice::primes_of(domain, rank), effort_).count_all();
        bounds.lower = {0, total.value_or(2)};
        if (total) bounds.upper = bounds.lower;
      }
    } else if (!domain.trivial(rank)) {
      bounds = domain.is_list() ? of_product(previous(rank)) : of_functions(domain, rank);
    }
    return known_[{carrier, rank}] = bounds;
  }

 private:
  Bounds of_product(Rank rank) {
    const Bounds tail = of(Carrier::K, rank);
    const Bounds head = of(Carrier::C, rank);
    const bool plain = head.primes.storeys == 0 && tail.primes.storeys == 0;
    return {product(head.lower, tail.lower, Round::Down),
            product(head.upper, tail.upper, Round::Up),
            plain ? Magnitude{0, head.primes.top + tail.primes.top}
                  : product(std::max(head.primes, tail.primes), {0, 2}, Round::Up),
            plain && head.primes_exact && tail.primes_exact};
  }

  Bounds of_functions(const Domain& domain, Rank rank) {
    const Bounds from = of(domain.arguments().carrier, domain.inner(rank));
    Bounds to = of(domain.results().carrier, domain.inner(rank));
    if (from.upper.storeys == 0 && from.upper.top == 1) return to;
    Bounds bounds;
    bounds.primes = product(from.upper, to.primes, Round::Up);
    bounds.primes_exact = from.exact() && to.primes_exact && bounds.primes.storeys == 0;
    bounds.upper = bounds.primes.power_of_two();
    // The largest level of the arguments is an antichain, on which a function may do as it likes.
    bounds.lower = std::max(from.lower, to.lower);
    if (from.lower.storeys == 0 && from.primes.storeys == 0) {
      bounds.lower = std::max(bounds.lower,
                              Magnitude{0, from.lower.top / (from.primes.top + 1)}.power_of_two());
    }
    const bool few_primes = bounds.primes.storeys == 0 && bounds.primes.top <= 4096;
    if (const PrimeOrder* primes = few_primes ? Lattice::primes_of(domain, rank) : nullptr) {
      if (const auto total = DownSetCounter(*primes, effort_).count_all())
        bounds.lower = bounds.upper = {0, *total};
    }
    return bounds;
  }

  Domain tower_;
  Fuel effort_;
  std::map<std::pair<Carrier, Rank>, Bounds> known_;
};

Size measure(const Domain& domain, Rank rank, Fuel effort) {
  const Budget own(current_limits().with_fuel(kEndlessFuel));
  Census census(domain, effort);
  for (std::uint32_t lower = 0; lower < number(rank); ++lower)
    census.of(domain.carrier, Rank{lower});
  const Bounds bounds = census.of(domain.carrier, rank);
  return {bounds.lower.text(), bounds.upper.text(),
          bounds.primes_exact ? std::optional(bounds.primes.text()) : std::nullopt};
}

}  // namespace

Size size_of(const Domain& domain, Rank rank) {
  return measure(domain, rank, std::min(current_limits().fuel, kEndlessFuel / 2));
}

Size estimate_size(const Domain& domain, Rank rank) { return measure(domain, rank, 100'000'000); }

std::string readable_number(const std::string& digits) {
  const std::size_t start = digits.rfind('^') + 1;
  std::string top = digits.substr(start);
  if (top.size() > 30)
    return format("{}({}.{}e{})", digits.substr(0, start), top[0], top.substr(1, 2),
                  top.size() - 1);
  for (std::size_t at = top.size(); at > 3; at -= 3) top.insert(at - 3, ",");
  return digits.substr(0, start) + top;
}

std::string Size::in_words() const {
  return (exact() ? "" : "at least ") + readable_number(at_least);
}

}  // namespace mutilde
