#include "semantics/kernel/kernel.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde::kernel {
namespace {

using Mode = Matcher::Mode;

constexpr std::array kSides{"left", "right"};

void require(bool holds, const std::string& otherwise) {
  if (!holds) throw Rejection(otherwise);
}

template <class Check>
void within(const std::string& step, Check check) {
  try {
    check();
  } catch (const Rejection& rejection) {
    throw Rejection(step + ": " + rejection.what());
  }
}

// Without sharing, a run takes more steps than the search counted.
std::uint64_t stretched(std::uint64_t steps) {
  return 64 * (std::min<std::uint64_t>(steps, 1U << 30U) + 4);
}

class Checker {
 public:
  explicit Checker(const Statement& statement)
      : below_(statement.below),
        passing_(statement.model.passing),
        rewriter_(passing_),
        code_{statement.model.prepare(statement.terms[0]),
              statement.model.prepare(statement.terms[1])} {}

  void check(const Proof& proof) { check(proof, code_); }

  void check_difference(const Refutation& refutation) {
    Pair pair = rewriter_.on_unknown(code_);
    for (const auto& [choice, times] : *refutation.path) {
      for (std::uint64_t turn = 0; turn < times; ++turn) {
        const Pair heads{rewriter_.to_head(pair[0]), rewriter_.to_head(pair[1])};
        const Parts parts = rewriter_.agree(heads, below_) ? rewriter_.parts_of(heads) : Parts();
        const auto part = std::ranges::find(parts, choice, &Parts::value_type::first);
        require(part != parts.end(), "the path does not lead into parts that differ");
        pair = part->second;
      }
    }
    const auto& [left_loop, right_loop] = refutation.divergence;
    require(!left_loop || (!below_ && !right_loop), "the left diverges, and so is below the right");
    for (const std::size_t side : {0U, 1U}) {
      if (refutation.divergence[side])
        check_loop(pair, refutation.divergence, side);
      else
        pair[side] = rewriter_.to_head(pair[side]);
    }
    require(left_loop || right_loop || !rewriter_.agree(pair, below_),
            "the heads at the end of the path agree");
  }

 private:
  // The attempt looks for one or two patterns that match together. It is repeated with more
  // patience if any match was given up.
  template <class Attempt>
  bool patiently(Attempt attempt) {
    for (Fuel patience = 1U << 12U; patience <= 1U << 20U; patience *= 16) {
      bool gave_up = false;
      const auto matches = [&](Mode mode, const Pair& patterns, const Pair& terms) {
        Matcher matcher(rewriter_, mode, patience);
        if (matcher.match(patterns[0], terms[0]) &&
            (!terms[1] || matcher.match(patterns[1], terms[1])))
          return true;
        gave_up = gave_up || matcher.gave_up();
        return false;
      };
      if (attempt(matches)) return true;
      if (!gave_up) break;
    }
    return false;
  }

  Parts agreeing_parts(const Pair& pair) {
    const Pair heads{rewriter_.to_head(pair[0]), rewriter_.to_head(pair[1])};
    if (!rewriter_.agree(heads, below_)) throw Rejection("the heads differ");
    return rewriter_.parts_of(heads);
  }

  // Whether the pair is, after some reduction and up to renaming, one of those that are assumed.
  bool is_assumed(const Pair& pair) {
    const Pair terms{folded(pair[0]), folded(pair[1])};
    return patiently([&](const auto& matches) {
      for (std::size_t tried = 0; tried < assumed_.size(); ++tried) {
        const Pair& candidate = assumed_[next_++ % assumed_.size()];
        if (matches(Mode::Renaming, {folded(candidate[0]), folded(candidate[1])}, terms) ||
            matches(Mode::Renaming, {spread(candidate[0]), spread(candidate[1])},
                    {spread(pair[0]), spread(pair[1])}))
          return true;
      }
      return matches(Mode::Join, {terms[0]}, {terms[1]});
    });
  }

  void check_loop(const Pair& pair, const Divergences& loops, std::size_t side) {
    const std::optional<Divergence>& loop = loops[side];
    if (!loop) throw Rejection(format("nothing shows that the {} diverges", kSides[side]));
    const Term pattern = spread(loop->pattern);
    const auto comes_to_pattern = [&](const Term& start, std::uint64_t steps) {
      return patiently([&](const auto& matches) {
        Term state = spread(start);
        for (std::uint64_t left = stretched(steps); !matches(Mode::Instance, {pattern}, {state});
             --left) {
          if (left == 0 || !rewriter_.step(state)) return false;
        }
        return true;
      });
    };
    require(comes_to_pattern(pair[side], loop->warm_up + loop->lead),
            format("the {} does not come to its pattern", kSides[side]));
    if (!loop->derivation.empty())
      return Rules(passing_, true, {}).check(loop->derivation, against_omega(loop->pattern));
    const auto has_no_flow = [&] {
      return loop->depth ? stays_in_regular_set(pattern, rewriter_.by_value, *loop->depth,
                                                Allowance(kEndlessFuel))
                         : reaches_no_head(pattern, rewriter_.by_value);
    };
    Term next = pattern;
    require(loop->period == 0 ? has_no_flow()
                              : rewriter_.step(next) && comes_to_pattern(next, loop->period),
            format("the pattern on the {} is not shown to diverge", kSides[side]));
  }

  bool joins(const Claim& claim) {
    std::array<std::vector<Term>, 2> runs{{{spread(claim.pair[0])}, {spread(claim.pair[1])}}};
    const auto state_after = [&](std::size_t side, std::uint64_t more) {
      std::vector<Term>& run = runs[side];
      for (; run.size() <= claim.steps[side] + more; spend(1))
        rewriter_.step(run.emplace_back(Term(run.back())));
      return run[static_cast<std::size_t>(claim.steps[side] + more)];
    };
    const std::uint64_t reach = stretched(std::max(claim.steps[0], claim.steps[1])) / 4;
    return patiently([&](const auto& matches) {
      for (std::uint64_t more = 0; more <= reach; ++more) {
        for (std::uint64_t left = 0; left <= more; ++left) {
          if (matches(Mode::Join, {state_after(0, left)}, {state_after(1, more - left)}))
            return true;
        }
      }
      return false;
    });
  }

  void check(const Claim& claim) {
    switch (claim.ground) {
      case Claim::Ground::Joinable: return require(joins(claim), "the two runs do not meet");
      case Claim::Ground::Diverge:
        check_loop(claim.pair, claim.divergence, 0);
        if (!below_) check_loop(claim.pair, claim.divergence, 1);
        return;
      case Claim::Ground::Greatest:
        return require(below_ && rewriter_.is_top(rewriter_.to_head(claim.pair[1])),
                       "the right is not the greatest");
      case Claim::Ground::Heads:
        for (const auto& [choice, part] : agreeing_parts(claim.pair))
          require(is_assumed(part),
                  format("the {} part of the heads is not in the relation", ordinal(choice + 1)));
    }
  }

  void check(const Proof& proof, const Pair& terms) {
    const bool is_induction = proof.method == Proof::Method::Induction;
    const bool below = below_;
    std::vector<Lemma> lemmas;
    for (const Proof& part : proof.parts) {
      below_ = is_induction ? part.is_order : below;
      within(format("part {}", lemmas.size() + 1), [&] { check(part, part.about); });
      lemmas.push_back({part.about, std::exchange(below_, below)});
    }
    const Pair root = rewriter_.on_unknown(terms);
    if (is_induction) {
      Rules(passing_, below_, lemmas).check(proof.derivation, terms);
    } else if (proof.method == Proof::Method::Congruence) {
      for (const Lemma& part : lemmas) assumed_.push_back(rewriter_.on_unknown(part.pair));
      require(congruent(terms), "the terms differ outside the parts that are proved");
      assumed_.clear();
      related_.clear();
    } else if (proof.method == Proof::Method::NormalForms) {
      MeteredVector<Pair> pending{root};
      for (std::uint64_t head = 1; !pending.empty(); ++head) {
        if (head > proof.heads) throw Rejection("the trees have more heads than is claimed");
        const Pair pair = std::move(pending.back());
        pending.pop_back();
        try {
          for (auto& [choice, part] : agreeing_parts(pair)) pending.push_back(std::move(part));
        } catch (const Rejection& rejection) {
          throw Rejection(format("head {}: {}", grouped(head), rejection.what()));
        }
      }
    } else if (proof.method == Proof::Method::Bisimulation) {
      for (const Claim& claim : proof.relation) assumed_.push_back(claim.pair);
      require(is_assumed(root), "the relation does not hold the two terms");
      for (std::size_t at = 0; at < proof.relation.size(); ++at)
        within(format("pair {} of the relation", at + 1), [&] { check(proof.relation[at]); });
      assumed_.clear();
    } else {
      require(root[0] == root[1], "the terms are not the same");
    }
  }

  bool congruent(const Pair& pair) {
    if (stack_low()) return deeper([&] { return congruent(pair); });
    const Term& left = pair[0];
    const Term& right = pair[1];
    if (left == right || std::ranges::count(related_, pair) > 0) return true;
    bool by_parts = left->kind == right->kind && left->first;
    for (unsigned position = 0; by_parts && position < 2 && left->child(position); ++position) {
      const Term name = rewriter_.fresh(left->is(Kind::Mu) ? Kind::FreeCo : Kind::Free);
      const auto opened = [&](const Term& node) {
        return node->binds(position) ? instantiate(node->child(position), name)
                                     : node->child(position);
      };
      by_parts = congruent({opened(left), opened(right)});
    }
    if (!by_parts && (left->sort() == Sort::Context || !is_assumed(rewriter_.on_unknown(pair))))
      return false;
    if (left->references > 1 && related_.size() < 1000) related_.push_back(pair);
    return true;
  }

  bool below_;
  Passing passing_;
  Rewriter rewriter_;
  Pair code_;
  std::vector<Pair> assumed_;
  std::size_t next_ = 0;       ///< Pairs are mostly needed in the order in which they are listed.
  std::vector<Pair> related_;  ///< Shared parts that were found congruent.
};

}  // namespace

void check_proof(const Statement& statement, const Proof& proof) {
  Checker(statement).check(proof);
}

// The equations confirm that a response is reached. That it is not exceeded, they can confirm only
// if no run is endless; otherwise the verdict rests on the trees.
Replay check_refutation(const Statement& statement, const Refutation& refutation) {
  const auto separated = [&](const std::array<Element, 2>& upper) {
    return !below(refutation.responses[0], upper[1]) ||
           (!statement.below && !below(refutation.responses[1], upper[0]));
  };
  require(separated(refutation.responses),
          "the responses of the witness do not tell the terms apart");
  Exact exact(statement.model, refutation.tower, refutation.environment);
  std::array<Element, 2> upper;
  const auto replays_within = [&](Fuel effort) {
    const Allowance allowance(effort);
    bool reached = false;
    for (Fuel steps = 64; !allowance.spent() && steps < effort; steps *= 4) {
      reached = true;
      for (const std::size_t side : {0U, 1U}) {
        const auto [least, most] =
            exact.respond(statement.terms[side], refutation.continuation, steps);
        const Element& stored = refutation.responses[side];
        require(below(stored, most) && (!refutation.exact || below(least, stored)),
                format("the {} gives another response at the witness", kSides[side]));
        reached = reached && below(stored, least);
        upper[side] = most;
      }
      if (reached && (separated(upper) || steps >= 4096)) break;
    }
    return reached;
  };
  const bool reached = replays_within(1U << 22U);
  if (reached && separated(upper)) return Replay::Responses;
  if (!refutation.path)
    throw InputError(
        "a run at its witness does not end, and it has no field 'difference' to show why; compare "
        "the terms again");
  const Fuel before = fuel_used();
  within("the difference", [&] { Checker(statement).check_difference(refutation); });
  std::uint64_t length = 0;
  for (const auto& turn : *refutation.path) length += turn[1];
  if (!reached && length > 20'000) return Replay::TooDeep;
  require(reached || replays_within((1U << 24U) + 1024 * (fuel_used() - before)),
          "a response of the witness is not reached");
  return separated(upper) ? Replay::Responses : Replay::LowerBounds;
}

}  // namespace mutilde::kernel
