#include "semantics/equality/compare.hpp"

#include "base/text.hpp"
#include "semantics/compiled/head_start.hpp"
#include "semantics/compiled/normaliser.hpp"
#include "semantics/equality/bisimulation.hpp"
#include "semantics/equality/compiled_conversion.hpp"
#include "semantics/equality/congruence.hpp"
#include "semantics/induction/growth.hpp"

namespace mutilde {
namespace {

// The methods take turns, with growing shares. Conversion gets the most, as it is the
// fastest.
class Search {
 public:
  Search(const Both<Term>& terms, const Model& model, Relation relation, const Hints& hints,
         Comparison& result)
      : code_{model.prepare(terms[0]), model.prepare(terms[1])},
        model_(model),
        relation_(relation),
        hints_(hints),
        result_(result),
        machine_(model.evaluator().create()) {}

  std::optional<Difference> run(const Allowance& allowance) {
    constexpr Fuel kSmall = Fuel{1} << 19U;
    constexpr Fuel kFirstInduction = Fuel{1} << 14U;
    constexpr Fuel kMostInduction = Fuel{1} << 23U;
    const Fuel patience = current_limits().fuel / 256;
    Fuel inductions = 0;
    constexpr Fuel kFirstCompiled = Fuel{1} << 13U;
    const Fuel first_compiled = kFirstCompiled + compiled::steps_before_compiling(code_[0]) +
                                compiled::steps_before_compiling(code_[1]);
    bool may_compile = model_.passing == Passing::ByName;
    bool may_give_up = true;
    Conversion conversion(*machine_, model_.heads(), relation_, start());
    std::optional<Bisimulation> bisimulation;
    for (Fuel round = 1024 + steps_to_read(code_[0]) + steps_to_read(code_[1]); !allowance.spent();
         round = std::min(4 * round, kEndlessFuel / 64)) {
      if (round >= first_compiled && std::exchange(may_compile, false) &&
          compiled::is_worth_compiling(allowance)) {
        compiled_ = CompiledConversion::of(code_);
        if (compiled_ && growth(kFirstCompiled * 8)) compiled_.reset();
      }
      const auto walk = [&](auto& walker, Fuel effort) {
        result_.verdict = walker.advance(effort);
        result_.proof = {.method = Proof::Method::NormalForms, .heads = walker.heads()};
        return result_.verdict == Verdict::Fails ? std::optional(walker.difference())
                                                 : std::nullopt;
      };
      std::optional<Difference> found =
          compiled_ ? walk(*compiled_, std::min(32 * round, allowance.left() / 4 + 1))
                    : walk(conversion, std::min(round, allowance.left()));
      if (result_.verdict == Verdict::Open && compiled_ && !compiled_->seems_endless())
        found = walk(*compiled_, compiled::head_start(round, compiled_->bytes(), allowance));
      if (result_.verdict != Verdict::Open) return found;

      const Fuel share = std::min(4 * round, kSmall + round / 32);
      if (!bisimulation) bisimulation.emplace(model_, relation_, pair_of(*machine_, start()));
      result_.verdict = bisimulation->advance(share);
      result_.depth = bisimulation->depth();
      if (result_.verdict == Verdict::Fails) return bisimulation->difference();
      if (result_.verdict == Verdict::Open && round >= kFirstInduction) {
        // The compiled walk cannot tell where it is stuck, so the other keeps up with a share.
        if (compiled_) found = walk(conversion, share);
        if (result_.verdict != Verdict::Open) return found;
        found = conversion.difference_by_divergence(share);
        if (found) result_.verdict = Verdict::Fails;
        if (found) return found;
      }
      std::optional<Proof> proof =
          result_.verdict == Verdict::Holds
              ? bisimulation->proof()
              : prove_by_congruence(model_, relation_, code_[0], code_[1], 4 * share);
      if (!proof && round >= kFirstInduction && inductions < kMostInduction) {
        inductions = std::min(std::max(4 * inductions, 8 * kFirstInduction), kMostInduction);
        proof = prove_by_induction(model_, relation_, code_, hints_,
                                   std::min(inductions, allowance.left()));
      }
      const bool gives_up = !proof && inductions == kMostInduction && round >= patience &&
                            std::exchange(may_give_up, false) && growth(kMostInduction / 8);
      if (gives_up)
        proof = prove_by_congruence(model_, relation_, code_[0], code_[1],
                                    std::min(4 * patience, allowance.left()));
      if (gives_up && !proof) return std::nullopt;
      if (proof) {
        result_.verdict = Verdict::Holds;
        result_.proof = std::move(*proof);
        return std::nullopt;
      }
    }
    result_.obstacle = format("the fuel for this comparison ran out ({@fuel} raises it)");
    return std::nullopt;
  }

 private:
  // An endless tree whose states keep growing is beyond conversion and bisimulation.
  bool growth(Fuel effort) {
    for (const std::size_t side : {0U, 1U}) {
      if (const auto place =
              place_of_growth(code_[side], model_.evaluator(), model_.heads(), Allowance(effort))) {
        result_.obstacle = format(
            "on the {}, the states keep growing {}, and no generalisation of them was proved. More "
            "fuel could only "
            "find a deeper difference; a lemma or {@given} may give a proof",
            side == 0 ? "left" : "right", *place);
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] Both<State> start() const {
    const Ref continuation = new_unknown();
    return {machine_->start(code_[0], continuation), machine_->start(code_[1], continuation)};
  }

  Both<Term> code_;
  const Model& model_;
  Relation relation_;
  const Hints& hints_;
  Comparison& result_;
  std::unique_ptr<Machine> machine_;
  std::unique_ptr<CompiledConversion> compiled_;
};

// A witness is built and replayed by the slower machine. After much work, it gets the normal form.
Term shortened(const Term& term, const Model& model, Fuel work) {
  constexpr std::uint64_t kLargest = 10'000;
  if (work < 10'000'000 || model.passing != Passing::ByName || !model.has_pure_cps) return term;
  const Term normal = within_fuel(2 * work, [&] {
    const auto normaliser = compiled::Normaliser::of(term, kLargest);
    return normaliser && normaliser->advance(work, kLargest) ? normaliser->term() : Term();
  });
  return normal ? normal : term;
}

}  // namespace

std::string Comparison::reason() const {
  if (witness) return witness->explanation;
  if (verdict == Verdict::Open)
    return format("the trees agree to depth {}; {}", grouped(depth), obstacle);
  switch (proof.method) {
    case Proof::Method::Identical: return "they are the same, up to the names of bound variables";
    case Proof::Method::NormalForms:
      return format("their trees are finite, and agree at {}",
                    proof.heads == 1 ? "their one head" : "all " + counted(proof.heads, "head"));
    case Proof::Method::Congruence:
      return format("they are written alike but for {}, proved related",
                    counted(proof.parts.size(), "part"));
    case Proof::Method::Induction:
      return format(
          "a checked induction of {}{} relates them", counted(proof.derivation.size(), "inference"),
          proof.parts.empty() ? "" : ", with " + counted(proof.parts.size(), "lemma") + ",");
    case Proof::Method::Bisimulation: break;
  }
  if (const auto& divergence = proof.relation[0].divergence; divergence[0]) {
    return divergence[1] ? format("both diverge; on the left {}, and on the right {}",
                                  in_words(*divergence[0]), in_words(*divergence[1]))
                         : "the left diverges: " + in_words(*divergence[0]);
  }
  return format("a checked bisimulation of {} relates them",
                counted(proof.relation.size(), "pair"));
}

Lemma as_lemma(Proof proof, const Both<Term>& terms, const Model& model, Relation relation) {
  proof.about = {model.prepare(terms[0]), model.prepare(terms[1])};
  proof.is_order = relation == Relation::Below;
  return std::make_shared<const Proof>(std::move(proof));
}

Comparison compare(const Term& left, const Term& right, const Model& model, Relation relation,
                   Shrinking shrinking, Fuel effort, const Hints& hints) {
  if (left->sort() != right->sort())
    throw InputError(
        "a term cannot be compared with a command; send the term to a covariable, as in [a] M");
  if (left == right) return {Verdict::Holds};
  Comparison result;
  const Fuel before = fuel_used();
  try {
    if (auto difference =
            Search({left, right}, model, relation, hints, result).run(Allowance(effort))) {
      result.depth = difference->path.size();
      result.obstacle.clear();
      const Fuel work = fuel_used() - before;
      const auto for_replay = [&](const Term& term, std::size_t side) {
        return difference->divergence[side] ? term : shortened(term, model, work);
      };
      Query query(model, relation, for_replay(left, 0), for_replay(right, 1));
      query.depth = difference->path.size();
      result.witness = build_witness(query, *difference, shrinking);
      result.difference = std::move(*difference);
    }
  } catch (const LimitReached& limit) {
    if (result.verdict == Verdict::Holds) result.verdict = Verdict::Open;
    result.obstacle = limit.what();
  }
  if (result.verdict == Verdict::Fails && !result.witness) {
    result.verdict = Verdict::Open;
    result.obstacle = "they part there, but no witness was replayed" +
                      (result.obstacle.empty() ? "" : ": " + result.obstacle);
  }
  return result;
}

}  // namespace mutilde
