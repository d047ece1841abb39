// The model `cbv`: Lescanne–Likavec, Definition 5.3.
//
//     W = C^W        K = R^W        C = R^K
//
// A value takes its argument and its continuation as a pair, so w w′ k is written w(pair(w′, k)).
#include "semantics/models/interpretation.hpp"

namespace mutilde {
namespace {

class ByValue final : public Interpretation {
  using enum Carrier;

  // Values, into W.
  Meaning value(const Node& v, Rho rho) {
    // ⟦x⟧ρ = ρ(x)
    if (v.is_variable()) return lookup(rho, v);
    // ⟦λx. v⟧ρ = λw. ⟦v⟧ρ[x := w]
    return function(
        W, [=, this, &v](Meaning wk) { return of(*v.body(), bind(rho, wk.first()))(wk.rest()); });
  }

  // Callees, into K.
  Meaning callee(const Node& e, Rho rho) override {
    // ⟦v • e⟧ρ, which is below
    if (e.is(Kind::Stack)) return applying(of(*e.argument(), rho), of(*e.rest(), rho));
    // ⟦μ̃x. c⟧ρ = λw. ⟦c⟧ρ[x := w]
    if (e.is(Kind::MuTilde))
      return function(K, [=, this, &e](Meaning w) { return capsule(*e.body(), bind(rho, w)); });
    // ⟦α⟧ρ = ρ(α)
    return lookup(rho, e);
  }

  // ⟦v • e⟧ρ = λf. ⟦v⟧ρ (λw. f w (⟦e⟧ρ)). The paper has only a value V for v, and then this is its
  // λf. f (⟦V⟧_W ρ) (⟦e⟧ρ).
  Meaning applying(Meaning v, Meaning e) {
    return function(K, [=, this](Meaning f) {
      return v(function(K, [=, this](Meaning w) { return f(pair(w, e)); }));
    });
  }

  // Callers, into C.
  Meaning caller(const Node& v, Rho rho) override {
    // ⟦x⟧ρ = λk. k (⟦x⟧_W ρ), and ⟦λx. v⟧ρ = λk. k (⟦λx. v⟧_W ρ)
    if (v.is_value()) return function(C, [w = value(v, rho)](Meaning k) { return k(w); });
    // ⟦μα. c⟧ρ = λk. ⟦c⟧ρ[α := k]
    if (v.is(Kind::Mu))
      return function(C, [=, this, &v](Meaning k) { return capsule(*v.body(), bind(rho, k)); });

    // Not in the paper: M N is μα. ⟨M | N • α⟩,
    if (v.is(Kind::Apply))
      return function(C, [=, this, &v](Meaning k) {
        return of(*v.function(), rho)(applying(of(*v.argument(), rho), k));
      });
    // and let x = M in N is μα. ⟨M | μ̃x. ⟨N | α⟩⟩.
    return function(C, [=, this, &v](Meaning k) {
      return of(*v.value(), rho)(
          function(K, [=, this, &v](Meaning w) { return of(*v.body(), bind(rho, w))(k); }));
    });
  }

  // ⟦⟨v | e⟩⟧ρ = ⟦v⟧ρ (⟦e⟧ρ)
  Response capsule(const Node& c, Rho rho) override {
    return of(*c.term(), rho)(of(*c.context(), rho));
  }
};

}  // namespace

std::unique_ptr<Interpretation> equations_by_value() { return std::make_unique<ByValue>(); }

}  // namespace mutilde
