// The model `cbn`: Lescanne–Likavec, Definition 5.7.
//
//     K = R^K × K        C = R^K        F = R^C
#include "base/stack.hpp"
#include "semantics/models/interpretation.hpp"

namespace mutilde {
namespace {

class ByName final : public Interpretation {
  static constexpr Carrier kC = Carrier::C;
  static constexpr Carrier kF = Carrier::R;

  // Co-values, into K.
  Meaning covalue(const Node& e, Rho rho) {
    if (stack_low()) return deeper([&] { return covalue(e, rho); });
    // ⟦α⟧ρ = ρ(α)
    if (!e.is(Kind::Stack)) return lookup(rho, e);
    // ⟦v • E⟧ρ = ⟨⟦v⟧ρ, ⟦E⟧ρ⟩, where the paper prints ⟦E⟧_F.
    return pair(of(*e.argument(), rho), covalue(*e.rest(), rho));
  }

  // Callers, into C.
  Meaning caller(const Node& v, Rho rho) override {
    // ⟦x⟧ρ = ρ(x)
    if (v.is_variable()) return lookup(rho, v);
    // ⟦λx. v⟧ρ = λ⟨s, k⟩. ⟦v⟧ρ[x := s] k
    if (v.is(Kind::Lambda))
      return function(kC, [=, this, &v](Meaning sk) {
        return of(*v.body(), bind(rho, sk.first()))(sk.rest());
      });
    // ⟦μα. c⟧ρ = λk. ⟦c⟧ρ[α := k]
    if (v.is(Kind::Mu))
      return function(kC, [=, this, &v](Meaning k) { return capsule(*v.body(), bind(rho, k)); });

    // Not in the paper: M N is μα. ⟨M | N • α⟩,
    if (v.is(Kind::Apply))
      return function(kC, [=, this, &v](Meaning k) {
        return of(*v.function(), rho)(pair(of(*v.argument(), rho), k));
      });
    // and let x = M in N is μα. ⟨M | μ̃x. ⟨N | α⟩⟩.
    return function(
        kC, [=, this, &v](Meaning k) { return of(*v.body(), bind(rho, of(*v.value(), rho)))(k); });
  }

  // Callees, into F.
  Meaning callee(const Node& e, Rho rho) override {
    // ⟦α⟧ρ = λs. s (⟦α⟧_K ρ), and ⟦v • E⟧ρ = λs. s (⟦v • E⟧_K ρ)
    if (e.covalue) return function(kF, [=, this, &e](Meaning s) { return s(covalue(e, rho)); });
    // ⟦μ̃x. c⟧ρ = λs. ⟦c⟧ρ[x := s]
    if (e.is(Kind::MuTilde))
      return function(kF, [=, this, &e](Meaning s) { return capsule(*e.body(), bind(rho, s)); });

    // Not in the paper: where e is no co-value, ⟦v • e⟧ρ = λs. ⟦e⟧ρ (λk. s ⟨⟦v⟧ρ, k⟩).
    return function(kF, [=, this, &e](Meaning s) {
      return of(*e.rest(), rho)(
          function(kC, [=, this, &e](Meaning k) { return s(pair(of(*e.argument(), rho), k)); }));
    });
  }

  // ⟦⟨v | e⟩⟧ρ = ⟦e⟧ρ (⟦v⟧ρ)
  Response capsule(const Node& c, Rho rho) override {
    return of(*c.context(), rho)(of(*c.term(), rho));
  }
};

}  // namespace

std::unique_ptr<Interpretation> equations_by_name() { return std::make_unique<ByName>(); }

}  // namespace mutilde
