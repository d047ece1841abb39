// The model `cbn-stop`: Lescanne–Likavec, Definition 4.1.
//
//     K = R^K × K        C = R^K        stop = ⟨λk. ⊤, stop⟩
#include "semantics/models/interpretation.hpp"

namespace mutilde {
namespace {

class WithStop final : public Interpretation {
  using enum Carrier;

  // Callers, into C. Each clause is ⟦v⟧ρ = λ⟨s, k⟩. s ⟨|v|ρ, k⟩, with |v|ρ as follows.
  Meaning caller(const Node& v, Rho rho) override {
    return function(C, [this, inside = content(v, rho)](Meaning sk) {
      return sk.first()(pair(inside, sk.rest()));
    });
  }

  Meaning content(const Node& v, Rho rho) {
    // |x|ρ = ρ(x)
    if (v.is_variable()) return lookup(rho, v);
    // |λx. v|ρ = λ⟨s₁, k₁⟩. ⟦v⟧ρ[x := s₁] k₁
    if (v.is(Kind::Lambda))
      return function(
          C, [=, this, &v](Meaning sk) { return of(*v.body(), bind(rho, sk.first()))(sk.rest()); });
    // |μα. c|ρ = λh. ⟦c⟧ρ[α := h]
    if (v.is(Kind::Mu))
      return function(C, [=, this, &v](Meaning h) { return capsule(*v.body(), bind(rho, h)); });

    // Not in the paper: M N is μα. ⟨M | N • α⟩,
    if (v.is(Kind::Apply))
      return function(C, [=, this, &v](Meaning h) {
        return of(*v.function(), rho)(pushing(of(*v.argument(), rho), returning(h)));
      });
    // and let x = M in N is μα. ⟨M | μ̃x. ⟨N | α⟩⟩.
    return function(C, [=, this, &v](Meaning h) {
      return of(*v.value(), rho)(
          taking([=, this, &v](Meaning s) { return of(*v.body(), bind(rho, s))(returning(h)); }));
    });
  }

  // Callees, into K.
  Meaning callee(const Node& e, Rho rho) override {
    if (e.is(Kind::Stack)) return pushing(of(*e.argument(), rho), of(*e.rest(), rho));
    if (!e.is(Kind::MuTilde)) return returning(lookup(rho, e));
    // ⟦μ̃x. c⟧ρ = ⟨λ⟨s, k⟩. ⟦c⟧ρ[x := s], stop⟩
    return taking([=, this, &e](Meaning s) { return capsule(*e.body(), bind(rho, s)); });
  }
  // ⟦α⟧ρ = ⟨λ⟨s, k⟩. s ρ(α), stop⟩
  Meaning returning(Meaning alpha) {
    return taking([=](Meaning s) { return s(alpha); });
  }
  // ⟦v • E⟧ρ = ⟨λ⟨s, k⟩. ⟦v⟧ρ ⟨s, ⟦E⟧ρ⟩, stop⟩
  Meaning pushing(Meaning v, Meaning e) {
    return taking([=, this](Meaning s) { return v(pair(s, e)); });
  }
  // ⟨λ⟨s, k⟩. body(s), stop⟩
  template <class Body>
  Meaning taking(Body body) {
    return pair(function(Carrier::C, [=](Meaning sk) { return body(sk.first()); }), stop());
  }

  // ⟦⟨v | e⟩⟧ρ = ⟦v⟧ρ (⟦e⟧ρ)
  Response capsule(const Node& c, Rho rho) override {
    return of(*c.term(), rho)(of(*c.context(), rho));
  }
};

}  // namespace

std::unique_ptr<Interpretation> equations_with_stop() { return std::make_unique<WithStop>(); }

}  // namespace mutilde
