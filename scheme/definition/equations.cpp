// The model `cbv-data`: Definition 5.3 with more values.
//
//     W = A + W × W + C^(W*)        K = R^W        C = R^K
//
// The arguments of a call are a list in W. Going wrong is the free covariable `error`, and an
// effect is a free variable.
#include "scheme/definition/equations.hpp"

#include "base/stack.hpp"
#include "scheme/definition/primitives.hpp"
#include "semantics/models/interpretation.hpp"

namespace mutilde {
namespace {

using namespace scheme;

// An element of A is an object that holds its node.
const Node* node_in(Meaning w) {
  return w->carrier == Carrier::W && w->code == nullptr ? reinterpret_cast<const Node*>(w->words[2])
                                                        : nullptr;
}
bool is_pair(Meaning w) { return w->carrier == Carrier::R; }
Atom atom_in(Meaning w) {
  if (node_in(w) != nullptr) return atom_of(*node_in(w));
  return {is_pair(w) ? Type::Pair : Type::Procedure};
}

class WithData final : public Interpretation {
  using enum Carrier;

  // Values, into W.
  Meaning value(const Node& v, Rho rho) {
    if (stack_low()) return deeper([&] { return value(v, rho); });
    // ⟦x⟧ρ = ρ(x)
    if (v.is_variable()) return lookup(rho, v);
    // ⟦(V . V′)⟧ρ = ⟨⟦V⟧ρ, ⟦V′⟧ρ⟩
    if (v.is(Kind::Cons)) return pair(value(*v.car(), rho), value(*v.cdr(), rho));
    // ⟦(lambda (x …) M)⟧ρ = λ⟨w …⟩. ⟦M⟧ρ[x … := w …], and wrong on any other number of arguments
    if (v.is(Kind::Procedure))
      return function(W,
                      [=, this, &v](Meaning wk) { return enter(v, rho, wk.first(), wk.rest()); });
    // ⟦p⟧ρ = δ(p)
    if (v.is(Kind::Primitive))
      return function(W, [=, this, &v](Meaning wk) { return delta(v, wk.first(), wk.rest()); });
    if (v.is(Kind::Fix)) return member(v, v.number, rho);
    // ⟦a⟧ρ = a
    return of_atom(Term(&v));
  }

  // The least ρ′ = ρ[f … := ⟦V …⟧ρ′], and what lies under the binders of the f.
  std::pair<Rho, const Node*> solved(const Node& group, Rho rho) {
    Rho solution = rho;
    const Node* inside = group.first.get();
    for (std::uintptr_t which = 0; inside->is(Kind::Lambda); inside = inside->body().get())
      solution = bind(solution, member(group, which++, rho));
    return {solution, inside};
  }
  Meaning member(const Node& group, std::uintptr_t which, Rho rho) {
    return function(W, [=, this, &group](Meaning wk) {
      const auto [solution, items] = solved(group, rho);
      return value(*items_of(Term(items))[which + (group.is(Kind::Letrec) ? 1 : 0)], solution)(wk);
    });
  }

  // Callers, into C.
  Meaning caller(const Node& m, Rho rho) override {
    // ⟦V⟧ρ = λk. k (⟦V⟧_W ρ)
    if (is_value(m)) return function(C, [w = value(m, rho)](Meaning k) { return k(w); });
    // ⟦μα. c⟧ρ = λk. ⟦c⟧ρ[α := k]
    if (m.is(Kind::Mu))
      return function(C, [=, this, &m](Meaning k) { return capsule(*m.body(), bind(rho, k)); });
    // ⟦(letrec ((f V) …) M)⟧ρ = ⟦M⟧ρ′
    if (m.is(Kind::Letrec)) return of(*solved(m, rho).second->first, solved(m, rho).first);
    return function(C, [=, this, &m](Meaning k) {
      return of(*m.first, rho)(function(K, [=, this, &m](Meaning w) {
        // ⟦(let ((x M)) N)⟧ρ = λk. ⟦M⟧ρ (λw. ⟦N⟧ρ[x := w] k)
        if (m.is(Kind::Let)) return of(*m.body(), bind(rho, w))(k);
        // ⟦(if M N P)⟧ρ = λk. ⟦M⟧ρ (λw. if w = #f then ⟦P⟧ρ k else ⟦N⟧ρ k)
        if (m.is(Kind::If))
          return of(*(atom_in(w).type == Type::False ? m.alternative() : m.consequent()), rho)(k);
        // ⟦(M N …)⟧ρ = λk. ⟦M⟧ρ (λf. ⟦N …⟧ρ (λws. f ws k))
        return operands(m.operands().get(), rho,
                        function(K, [=, this](Meaning ws) { return apply(w, ws, k); }));
      }));
    });
  }

  // ⟦⟧ρ k = k ⟨⟩, and ⟦N N′ …⟧ρ k = ⟦N⟧ρ (λw. ⟦N′ …⟧ρ (λws. k ⟨w, ws⟩))
  Response operands(const Node* items, Rho rho, Meaning k) {
    if (items == nullptr) return k(of_atom(null()));
    return of(*items->first, rho)(function(K, [=, this](Meaning w) {
      return operands(items->second.get(), rho,
                      function(K, [=, this](Meaning ws) { return k(pair(w, ws)); }));
    }));
  }

  // ⟦α⟧ρ = ρ(α), and ⟦[α] M⟧ρ = ⟦M⟧ρ ⟦α⟧ρ
  Meaning callee(const Node& e, Rho rho) override { return lookup(rho, e); }
  Response capsule(const Node& c, Rho rho) override {
    return of(*c.term(), rho)(of(*c.context(), rho));
  }

  Response apply(Meaning f, Meaning ws, Meaning k) {
    return atom_in(f).type == Type::Procedure ? f(pair(ws, k)) : wrong();
  }
  Response wrong() { return lookup({}, *free_covariable(Name("error")))(of_atom(unspecified())); }

  Response enter(const Node& procedure, Rho rho, Meaning ws, Meaning k) {
    const auto convention = static_cast<Convention>(procedure.number);
    if (convention == Convention::Packed)
      ws = pair(is_pair(ws) && !is_pair(ws.rest()) ? ws.first() : pair(of_atom(values_mark()), ws),
                of_atom(null()));
    const Node* body = procedure.first.get();
    for (; body->is(Kind::Lambda); body = body->body().get(), ws = ws.rest()) {
      if (convention == Convention::Rest && !body->body()->is(Kind::Lambda))
        return of(*body->body(), bind(rho, ws))(k);
      if (!is_pair(ws)) return wrong();
      rho = bind(rho, ws.first());
    }
    return is_pair(ws) ? wrong() : of(*body, rho)(k);
  }

  Response delta(const Node& p, Meaning ws, Meaning k) {
    const Primitive& row = primitives()[p.number];
    if (row.is_defined) return enter(*definition_of(Term(&p)), {}, ws, k);
    std::vector<Meaning> w;
    std::vector<Atom> atoms;
    for (Meaning rest = ws; is_pair(rest); rest = rest.rest())
      atoms.push_back(atom_in(w.emplace_back(rest.first())));
    try {
      if (const std::optional<Atom> result = apply_to_atoms(row, atoms))
        return k(of_atom(constant(*result)));
    } catch (const Wrong&) {
      return wrong();
    }
    if (row.op == Op::Error) return wrong();
    if (row.op == Op::Cons) return k(pair(w[0], w[1]));
    if (row.op == Op::Car || row.op == Op::Cdr)
      return k(row.op == Op::Car ? w[0].first() : w[0].rest());
    // δ(call/cc) = λ⟨f⟩. λk. f ⟨λws. λk′. k (values ws)⟩ k
    if (row.op == Op::CallCC) return of(*capture_, bind({}, w[0]))(k);
    if (row.op != Op::Apply) return lookup({}, *free_variable(Name(row.name)))(pair(ws, k));
    // δ(apply) = λ⟨f, w …, ws⟩. f ⟨w …, ws⟩
    Meaning end = w.back();
    while (is_pair(end)) end = end.rest();
    for (; w.size() > 2; w.pop_back()) w[w.size() - 2] = pair(w[w.size() - 2], w.back());
    return atom_in(end).type == Type::Null ? apply(w[0], w[1], k) : wrong();
  }

  Meaning of_atom(const Term& atom) {
    return intern({W,
                   nullptr,
                   nullptr,
                   {nullptr, nullptr,
                    reinterpret_cast<const Meaning::Object*>(atoms_.insert(atom).first->get())}});
  }

  std::unordered_set<Term> atoms_;
  const Term capture_ = capturing(variable(0));
};

Term datum_of(Meaning w) {
  if (stack_low()) return deeper([&] { return datum_of(w); });
  if (is_pair(w)) return cons(datum_of(w.first()), datum_of(w.rest()));
  return node_in(w) != nullptr ? Term(node_in(w)) : constant(Type::Procedure);
}

}  // namespace

const Model& model_with_data() {
  static const Model model{"cbv-data", Passing::ByValue, Rank{1}, nullptr};
  return model;
}

// The two continuations answer differently, and nothing else answers.
Ending ending_by_equations(const Term& term) {
  const Element returns = Element::step({}, Element::atoms({0}));
  const Element goes_wrong = Element::step({}, Element::atoms({1}));
  WithData equations;
  equations.set_up({Passing::ByValue, Responses::powerset(2)}, {{}, {{Name("error"), goes_wrong}}});
  Response response = equations.start(*term, equations.embed(returns, Carrier::K));
  while (response.function->finite == nullptr) {
    spend(4);
    response = response.step();
  }
  if (*response.function->finite == returns)
    return {Ending::Form::Returns, datum_of(response.argument)};
  return {*response.function->finite == goes_wrong ? Ending::Form::GoesWrong
                                                   : Ending::Form::CallsUnknown};
}

}  // namespace mutilde
