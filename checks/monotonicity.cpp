// There are far too many environments to try. But an environment with a continuation is a down-set
// of join-primes, and both sides are monotone in it, so whole intervals are settled at their ends.
#include "checks/monotonicity.hpp"

#include "base/stack.hpp"
#include "semantics/models/truncated.hpp"

namespace mutilde {
namespace {

class Search {
 public:
  Search(const Both<Term>& terms, const Model& model, Responses responses, Rank rank,
         const Allowance& allowance)
      : witness{model.tower(responses)},
        terms_(terms),
        model_(model),
        rank_(rank),
        allowance_(allowance) {}

  /// Lets the free names and the continuation range over this rank.
  Verdict run(Rank range) {
    const FreeNames free = free_names({terms_[0]});
    bool listable =
        terms_[0]->is(Kind::Command) || add_slot(witness.continuation, witness.tower, range);
    for (const Name name : free.variables)
      listable = listable &&
                 add_slot(witness.environment.variables[name], witness.tower.variables(), range);
    for (const Name name : free.covariables)
      listable = listable && add_slot(witness.environment.covariables[name], witness.tower, range);
    Verdict verdict = listable ? Verdict::Holds : Verdict::Open;
    for (; verdict == Verdict::Holds && response_ < witness.tower.responses.primes(); ++response_)
      verdict = search(Set(primes_.size(), false), Set(primes_.size(), true));
    return verdict;
  }

  Witness witness;

 private:
  using Set = std::vector<bool>;
  /// A join-prime of the lattice of one name, or of the continuation.
  struct Coordinate {
    Element* slot;
    const PrimeOrder* order;
    std::size_t number;
  };

  bool add_slot(Element& slot, const Domain& domain, Rank range) {
    const PrimeOrder* order = Lattice::primes_of(domain, range);
    for (std::size_t number = 0; order != nullptr && number < order->size(); ++number)
      primes_.push_back({&slot, order, number});
    return order != nullptr;
  }

  // Sets the prime, with all that are below it, or clears it, with all above.
  void assign(Set& set, std::size_t prime, bool present) const {
    const auto& [slot, order, number] = primes_[prime];
    set[prime] = present;
    for_each_bit((present ? order->under : order->over)[number],
                 [&, first = prime - number](std::size_t other) { set[first + other] = present; });
  }

  Element respond_at(std::size_t side, const Set& set) {
    for (const Coordinate& prime : primes_) *prime.slot = {};
    // Greater primes come later, and cover the others.
    Set covered(set.size());
    for (std::size_t prime = set.size(); prime-- > 0;) {
      spend(1);
      if (!set[prime] || covered[prime]) continue;
      assign(covered, prime, true);
      const auto& [slot, order, number] = primes_[prime];
      *slot = join(*slot, order->elements[number]);
    }
    return Truncated(model_, witness.tower, rank_, witness.environment)
        .respond(terms_[side], witness.continuation);
  }
  bool answers(std::size_t side, const Set& set) {
    return reaches(respond_at(side, set), response_);
  }

  // Raises `low` within `high`, where the side answers, until it does. Returns the primes that it
  // took, each the end of the shortest start of the list that suffices.
  std::vector<std::size_t> raise(std::size_t side, Set& low, const Set& high) {
    std::vector<std::size_t> taken;
    for (std::size_t end = high.size(); !answers(side, low);) {
      std::size_t failing = 0;
      while (failing + 1 < end) {
        const std::size_t middle = (failing + end) / 2;
        Set trial = low;
        for (std::size_t prime = 0; prime < middle; ++prime)
          trial[prime] = low[prime] || high[prime];
        (answers(side, trial) ? end : failing) = middle;
      }
      taken.push_back(--end);
      assign(low, end, true);
    }
    return taken;
  }

  // Looks between the two for a set at which the left answers and the right does not. Where both
  // answer, any such set lacks one of the primes that the right needs there.
  Verdict search(Set low, const Set& high) {
    if (stack_low()) return deeper([&] { return search(std::move(low), high); });
    if (allowance_.spent()) return Verdict::Open;
    if (!answers(0, high) || answers(1, low)) return Verdict::Holds;
    Set least = low;
    raise(0, least, high);
    if (!answers(1, least)) {
      witness.left = respond_at(0, least);
      witness.right = respond_at(1, least);
      return Verdict::Fails;
    }
    Set enough = low;
    for (const std::size_t needed : raise(1, enough, least)) {
      Set without = high;
      assign(without, needed, false);
      if (const Verdict verdict = search(low, without); verdict != Verdict::Holds) return verdict;
      assign(low, needed, true);
    }
    return Verdict::Holds;
  }

  const Both<Term>& terms_;
  const Model& model_;
  Rank rank_;
  const Allowance& allowance_;
  std::vector<Coordinate> primes_;
  Prime response_ = 0;
};

}  // namespace

// Lower ranks come first, since they are quick and give small witnesses.
StepVerdict check_monotonicity(const Term& from, const Term& to, const Model& model,
                               Responses responses, Rank rank, Fuel effort) {
  const Both<Term> terms{from, to};
  const Allowance allowance(effort);
  for (std::uint32_t range = 0; from != to && range <= number(rank); ++range) {
    Search search(terms, model, responses, rank, allowance);
    const Verdict verdict = search.run(Rank{range});
    if (verdict == Verdict::Fails) return {verdict, std::move(search.witness)};
    if (verdict == Verdict::Open) return {};
  }
  return {Verdict::Holds};
}

}  // namespace mutilde
