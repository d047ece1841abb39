#include "semantics/equality/congruence.hpp"

#include "base/stack.hpp"
#include "semantics/equality/bisimulation.hpp"

namespace mutilde {
namespace {

class Congruence {
 public:
  Congruence(const Model& model, Relation relation, Fuel effort)
      : model_(model),
        machine_(model.evaluator().create()),
        relation_(relation),
        allowance_(effort),
        attempt_(effort / 8) {}

  // The root itself is left to the caller.
  bool by_parts(const Node& left, const Node& right, const Ref& scope) {
    if (left.kind != right.kind || !left.first) return false;
    for (const unsigned position : {0U, 1U}) {
      if (!left.child(position)) continue;
      if (!related(left.child(position), right.child(position),
                   left.binds(position) ? extend(new_unknown(), scope) : scope))
        return false;
    }
    return true;
  }

  std::vector<Proof> proved;

 private:
  bool related(const Term& left, const Term& right, const Ref& scope) {
    if (stack_low()) return deeper([&] { return related(left, right, scope); });
    if (left == right) return true;
    if (allowance_.spent()) return false;
    spend(8);
    // What is known of two closed parts holds wherever they are met again.
    const bool closed = left->loose == 0 && right->loose == 0;
    const auto known = [&]() -> std::uint32_t& {
      return known_(address(left.get()), address(right.get()));
    };
    if (closed && known() == kUnrelated) return false;
    if (closed && known() != 0) return true;
    const bool result = by_parts(*left, *right, scope) ||
                        (left->sort() != Sort::Context && by_running(left, right, scope));
    if (closed) known() = result ? kRelated : kUnrelated;
    return result;
  }

  bool by_running(const Term& left, const Term& right, const Ref& scope) {
    if (allowance_.spent()) return false;
    const Ref continuation = left->is(Kind::Command) ? Ref() : new_unknown();
    const auto start = [&] {
      return Both<State>{State{new_closure(left.get(), scope), continuation},
                         State{new_closure(right.get(), scope), continuation}};
    };
    Proof proof{.method = Proof::Method::NormalForms};
    Conversion conversion(*machine_, model_.heads(), relation_, start());
    Verdict verdict = conversion.advance(attempt_ / 4);
    proof.heads = conversion.heads();
    if (verdict == Verdict::Fails) return false;
    const Pair about = pair_of(*machine_, start());
    if (verdict == Verdict::Open) {
      Bisimulation search(model_, relation_, about);
      for (const Allowance share(attempt_); verdict == Verdict::Open && !share.spent();
           spend(attempt_ / 16))
        verdict = search.advance(share.left());
      if (verdict != Verdict::Holds) return false;
      proof = search.proof();
    }
    proof.about = about;
    proved.push_back(std::move(proof));
    return true;
  }

  static constexpr std::uint32_t kRelated = 1;
  static constexpr std::uint32_t kUnrelated = 2;

  const Model& model_;
  std::unique_ptr<Machine> machine_;
  Relation relation_;
  Allowance allowance_;
  Fuel attempt_;
  PairTable known_;
};

}  // namespace

std::optional<Proof> prove_by_congruence(const Model& model, Relation relation, const Term& left,
                                         const Term& right, Fuel effort) {
  Congruence congruence(model, relation, effort);
  if (!congruence.by_parts(*left, *right, {})) return std::nullopt;
  return Proof{.method = Proof::Method::Congruence, .parts = std::move(congruence.proved)};
}

}  // namespace mutilde
