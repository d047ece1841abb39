// The model `cbv-data`: Definition 5.3 with more values and a store, as in section 7.2 of R7RS.
//
//     W = A + L × L + L* + L × C^(W*)      S = W^L      K = (R^S)^W      C = (R^S)^K
//
// A has the atoms and L the locations; the other parts are pairs, objects such as vectors, and
// procedures. Going wrong is one response. Output, free names and what only a full Scheme can do
// are calls of the outside.
#include "scheme/definition/equations.hpp"

#include "scheme/definition/domains.hpp"
#include "scheme/syntax/layout.hpp"
#include "scheme/syntax/link.hpp"

namespace mutilde::scheme {
namespace {

using namespace definition;
using K = Continuation;
using Rho = Environment;

class Equations : Domains {
  // Expressions, into C.
  Answer of(const Term& m, Rho rho, K k) {
    if (stack_low()) return deeper([&] { return of(m, rho, k); });
    // ⟦x⟧ρ k σ = k (σ (ρ x)) σ
    if (m->is_variable()) return {k, sigma[lookup(rho, m)]};
    // ⟦(lambda (x …) M)⟧ρ k = k ⟨new, λ⟨w …⟩ k′. ⟦M⟧ρ[x … := new locations that hold w …] k′⟩
    if (m->is(Kind::Procedure)) return {k, closure(m, rho)};
    // ⟦c⟧ρ k = k 𝒦⟦c⟧
    if (is_value(*m)) return {k, literal(m)};
    // ⟦(if M N P)⟧ρ k = ⟦M⟧ρ (λw. if w = #f then ⟦P⟧ρ k else ⟦N⟧ρ k)
    if (m->is(Kind::If))
      return of(m->test(), rho, continuation([=, this](Value w) {
                  return of(type(w) == Type::False ? m->alternative() : m->consequent(), rho, k);
                }));
    // ⟦(let ((x M)) N)⟧ρ k = ⟦M⟧ρ (λw. ⟦N⟧ρ[x := a new location that holds w] k)
    if (m->is(Kind::Let))
      return of(m->value(), rho, continuation([=, this](Value w) {
                  return of(m->body(), extend(rho, local_of(m), w), k);
                }));
    // ⟦(letrec ((f V) …) M)⟧ρ k = ⟦M⟧ρ′ k, where ρ′ = ρ[f … := new locations that hold ⟦V⟧ρ′ …]
    if (m->is(Kind::Letrec)) {
      const Recursion group = recursion_of(m);
      for (const Term& name : group.names) rho = extend(rho, name, nullptr);
      for (std::size_t at = 0; at < group.names.size(); ++at)
        sigma[location_of(rho, group.names[at])] = closure(group.procedures[at], rho);
      return of(group.body, rho, k);
    }
    // ⟦(set! x M)⟧ρ k = ⟦M⟧ρ (λw σ. k unspecified σ[ρ x := w])
    if (is_call_to(m, Action::Assign))
      return of(m->operands()->second->first, rho, continuation([=, this](Value w) {
                  assign(lookup(rho, m->operands()->first), w);
                  return Answer{k, unspecified_};
                }));
    // ⟦(M N …)⟧ρ k = ⟦M⟧ρ (λf. ⟦N …⟧ρ (λws. f ws k))
    return of(m->function(), rho, continuation([=, this](Value f) {
                return operands(m->operands(), rho, continuation([=, this](Value ws) {
                                  if (m->number != 0) place_ = m->number;
                                  return apply(f, items(ws), k);
                                }));
              }));
  }

  // ⟦⟧ρ k = k ⟨⟩, and ⟦N N′ …⟧ρ k = ⟦N⟧ρ (λw. ⟦N′ …⟧ρ (λws. k ⟨w, ws⟩))
  Answer operands(const Term& ns, Rho rho, K k) {
    if (!ns) return {k, null_};
    return of(ns->first, rho, continuation([=, this](Value w) {
                return operands(ns->second, rho, continuation([=, this](Value ws) {
                                  return Answer{k, object(Type::Pair, {w, ws})};
                                }));
              }));
  }

  Value closure(const Term& lambda, Rho rho) {
    const Abstraction parts = abstraction_of(lambda);
    const bool has_rest = parts.convention == Convention::Rest;
    const std::size_t least = parts.parameters.size() - (has_rest ? 1 : 0);
    return procedure(least, has_rest ? Primitive::kAny : least, [=, this](const Values& ws, K k) {
      Rho inner = has_rest ? extend(rho, parts.parameters.back(), list_of(ws, least)) : rho;
      for (std::size_t at = 0; at < least; ++at)
        inner = extend(inner, parts.parameters[at], ws[at]);
      return of(parts.body, inner, k);
    });
  }

  static Answer apply(Value f, const Values& ws, K k) {
    if (type(f) != Type::Procedure) throw Wrong{written(f->atom) + " is not a procedure"};
    if (ws.size() < f->count || ws.size() > f->most)
      throw Wrong{wrong_count("", f->count, f->most, ws.size())};
    return f->apply(ws, k);
  }

  // Primitives: δ(p) ws k.
  Answer delta(const Primitive& p, const Values& ws, K k) {
    std::vector<Atom> atoms;
    for (const Value w : ws) atoms.push_back(w->atom);
    if (const std::optional<Atom> a = apply_to_atoms(p, atoms)) return {k, inject({*a})};
    const auto field = [&] {
      return ws[0]->first +
             (p.field == Primitive::kIndexed ? index_in(ws[1]->atom, 0, ws[0]->count) : p.field);
    };
    switch (p.action) {
      case Action::Identify: return {k, truth(ws[0] == ws[1])};
      case Action::Construct: return {k, object(p.object, ws)};
      case Action::Select: return {k, sigma[field()]};
      case Action::Update: assign(field(), ws.back()); return {k, unspecified_};
      case Action::Measure: return {k, inject({Atom::of(Integer(std::ssize(fields(ws[0]))))})};
      case Action::Fill: {
        const std::size_t count = length_in(ws[0]->atom);
        meter.check_memory(2 * count * sizeof(Location));
        return {k, object(p.object, Values(count, ws.size() == 2 ? ws[1] : unspecified_))};
      }
      case Action::Collect: return {k, object(p.object, items(ws[0]))};
      case Action::IsList: return {k, truth(is_list<Domains>(*this, ws[0]))};
      case Action::IsEqual: return {k, truth(are_equal<Domains>(*this, ws[0], ws[1]))};
      case Action::Edit:
        apply_edit(p, atom_to_change(ws[0]), std::span(atoms).subspan(1));
        return {k, unspecified_};
      case Action::Fail:
        if (handler_ != nullptr)
          return handled(p.op == Op::Raise ? ws[0] : error_object(list_of(ws)));
        throw Wrong{
            joined(texts_of(ws, [&](Value w) { return text_of(w, Audience::Person); }), " ")};
      case Action::Handle:
        handler_ = type(ws[0]) == Type::False ? nullptr : ws[0];
        return {k, unspecified_};
      case Action::Dynamic: return {k, dynamic_};
      // δ(apply) ⟨f, w …, ws⟩ k = f ⟨w …, ws⟩ k
      case Action::Apply: {
        Values all(ws.begin() + 1, ws.end() - 1);
        std::ranges::copy(items(ws.back()), std::back_inserter(all));
        return apply(ws[0], all, k);
      }
      // δ(call/cc) ⟨f⟩ k = f ⟨⟨new, λws k′. k (values ws)⟩⟩ k
      case Action::Capture:
        return apply(ws[0],
                     {procedure(0, Primitive::kAny,
                                [=, this](const Values& vs, K /*dropped*/) {
                                  return Answer{k, vs.size() == 1
                                                       ? vs[0]
                                                       : object(Type::Values, {list_of(vs)})};
                                })},
                     k);
      case Action::Print:
        if (!ws.empty()) output_ += text_of(ws[0], audience_of(p));
        if (p.op == Op::Newline) output_ += '\n';
        return {k, unspecified_};
      case Action::Describe:
        return {k, inject({{Type::String, 0, characters(text_of(ws[0], audience_of(p)))}})};
      case Action::Host:
        if (p.ask == nullptr || world_ == nullptr) break;
        return {k, inject({p.ask(*world_, atoms)})};
      case Action::Calculate:
      case Action::Test:
      case Action::Assign:
      case Action::Defined: break;
    }
    throw Outcome{Outcome::Ending::Host, {}, why_left_to_host(p)};
  }

  // wrong c σ = (σ handler) ⟨c⟩ (λw. w) σ, if there is a handler. The library's never returns.
  Answer handled(Value condition) { return apply(handler_, {condition}, nullptr); }
  Value error_object(Value parts) {
    return object(Type::Record, {inject({{Type::Symbol, 0, U"error"}}), parts});
  }

  // 𝒦: a datum or a primitive is one value, however often it is evaluated.
  Value literal(const Term& c) {
    if (stack_low()) return deeper([&] { return literal(c); });
    if (c->is(Kind::Primitive) && primitives_.contains(c->number)) return primitives_[c->number];
    if (c->is(Kind::Primitive)) {
      const Primitive& p = primitive_of(c);
      return primitives_[c->number] =
                 p.is(Action::Defined)
                     ? closure(binders_.open(definition_of(c)), nullptr)
                     : procedure(p.least, p.most,
                                 [this, &p](const Values& ws, K k) { return delta(p, ws, k); });
    }
    if (const auto known = literals_.find(c.get()); known != literals_.end())
      return known->second.second;
    Values parts;
    for (const Term& part : c->is(Kind::Cons) ? Terms{c->car(), c->cdr()} : items_of(c->first))
      parts.push_back(literal(part));
    const Value w = c->is(Kind::Constant) ? inject({atom_of(*c)}) : object(type_of(*c), parts);
    return (literals_[c.get()] = {c, w}).second;
  }

 public:
  explicit Equations(World* world = nullptr) : world_(world) {}

  // Programs. Each form has the continuation that ends it, and a definition is an assignment.
  Value program(const Program& source) {
    const Program whole = with_dynamic_state(source);
    binders_ = whole.binders;
    for (const Form& form : whole.forms) globals_.try_emplace(form.name, allocate(nullptr));
    Value last = unspecified_;
    for (std::size_t done = 0; const Form& form : whole.forms) {
      const K defines = continuation([this, name = form.name](Value w) {
        assign(globals_[name], w);
        return Answer{nullptr, unspecified_};
      });
      is_loading_ = done++ < whole.loaded;
      const K evaluates = continuation(
          [&](Value /*none*/) { return of(form.term, nullptr, form.name ? defines : nullptr); });
      last = finish({evaluates, nullptr});
      if (is_loading_) output_.clear();
    }
    return last;
  }

  Outcome outcome_of(const std::function<Value()>& work) {
    Outcome outcome;
    try {
      outcome.value = datum_of(result_ = work());
    } catch (const Wrong& wrong) {
      outcome = {Outcome::Ending::Wrong, {}, wrong.why, place_};
    } catch (const Exited& exited) {
      outcome = Outcome::of(exited);
    } catch (const Outcome& other) {
      outcome = {other.ending, {}, other.why, place_};
    }
    if (!is_loading_) outcome.output = std::exchange(output_, {});
    return outcome;
  }

  /// A call that changes what was there before it would be seen by the next, so it ends a table.
  static Observation observe(const std::shared_ptr<Equations>& self,
                             const std::function<Value()>& work) {
    using Form = Observation::Form;
    const Location before = self->sigma.size();
    if (!self->has_changed_) self->oldest_changed = SIZE_MAX;
    const std::optional<Outcome> outcome = within_fuel(
        current_limits().fuel / 64, [&] { return std::optional(self->outcome_of(work)); });
    self->has_changed_ = self->has_changed_ || self->oldest_changed < before;
    if (self->has_changed_)
      return {.form = Form::Undecided, .why = "a call changes state that outlives it"};
    if (!outcome) return {.form = Form::Undecided, .why = "a run did not end"};
    if (!outcome->output.empty()) return {.form = Form::Undecided, .why = "output is an effect"};
    if (outcome->ending == Outcome::Ending::Wrong) return {Form::Wrong};
    if (!outcome->value) return {.form = Form::Undecided, .why = outcome->why};
    Observation seen{Form::Returns, outcome->value};
    for (std::vector<std::pair<Term, Value>> pending{{seen.value, self->result_}};
         !pending.empty();) {
      const Term datum = pending.back().first;
      const Value w = pending.back().second;
      pending.pop_back();
      if (datum->is(Kind::Cons))
        pending.insert(pending.end(),
                       {{datum->cdr(), self->fields(w)[1]}, {datum->car(), self->fields(w)[0]}});
      if (type(w) != Type::Procedure) continue;
      seen.procedures.push_back({w->count, w->most, [self, w](const Terms& data) {
                                   return observe(self, [&] { return self->call_on(w, data); });
                                 }});
    }
    return seen;
  }

 private:
  Value finish(Answer answer) {
    for (; answer.k != nullptr; spend(1)) {
      try {
        answer = (*answer.k)(answer.w);
      } catch (const Wrong& wrong) {
        if (handler_ == nullptr) throw;
        const Value why = inject({{Type::String, 0, characters(wrong.why)}});
        answer = {continuation([this](Value parts) { return handled(error_object(parts)); }),
                  list_of({why})};
      }
    }
    return answer.w;
  }

  Value call_on(Value f, const Terms& data) {
    Values ws;
    for (const Term& datum : data) ws.push_back(literal(datum));
    bool& returned = returns_.emplace_back();
    const Value w = finish(apply(f, ws, continuation([&returned](Value result) {
                                   returned = true;
                                   return Answer{nullptr, result};
                                 })));
    if (!returned)
      throw Outcome{Outcome::Ending::Host, {}, "a procedure returns to an earlier continuation"};
    return w;
  }

  Location location_of(Rho rho, const Term& x) {
    if (x->is(Kind::Free) && !globals_.contains(x->name))
      throw Outcome{Outcome::Ending::FreeName, {}, x->name.text() + " is not defined"};
    for (; x->is(Kind::Local) && rho->local != x->number; spend(1)) rho = rho->outer;
    return x->is(Kind::Local) ? rho->location : globals_[x->name];
  }
  Location lookup(Rho rho, const Term& x) {
    const Location location = location_of(rho, x);
    if (sigma[location] == nullptr) throw Wrong{x->name.text() + " is used before it is defined"};
    return location;
  }

  Value procedure(std::size_t least, std::size_t most,
                  std::function<Answer(const Values&, K)> body) {
    return inject({{Type::Procedure}, 0, least, most, std::move(body)});
  }
  Value truth(bool holds) { return inject({Atom::of(holds)}); }
  Value list_of(const Values& ws, std::size_t from = 0) {
    Value list = null_;
    for (std::size_t at = ws.size(); at > from; --at) list = object(Type::Pair, {ws[at - 1], list});
    return list;
  }
  Values items(Value list) {
    if (!is_list<Domains>(*this, list))
      throw Wrong{text_of(list, Audience::Reader) + " is not a list"};
    Values ws;
    for (; type(list) == Type::Pair; list = fields(list)[1]) ws.push_back(fields(list)[0]);
    return ws;
  }
  Term datum_of(Value w) { return Describer<Domains>::datum(*this, w); }
  std::string text_of(Value w, Audience audience) { return write_datum(datum_of(w), audience); }

  const Value null_ = inject({{Type::Null}});
  const Value unspecified_ = inject({{Type::Unspecified}});
  const Value dynamic_ = object(Type::Vector, Values(kDynamicFields, null_));
  Value handler_ = nullptr;
  World* world_;
  Binders binders_;
  std::unordered_map<Name, Location> globals_;
  std::unordered_map<std::uint32_t, Value> primitives_;
  std::unordered_map<const Node*, std::pair<Term, Value>> literals_;
  std::string output_;
  std::uint32_t place_ = 0;
  Value result_ = nullptr;
  std::deque<bool> returns_;
  bool is_loading_ = false;
  bool has_changed_ = false;
};

}  // namespace

Outcome run_by_equations(const Program& program, World* world) {
  Equations equations(world);
  return equations.outcome_of([&] { return equations.program(program); });
}

Observation observe_by_equations(const Program& program) {
  const auto equations = std::make_shared<Equations>();
  return Equations::observe(equations, [&] { return equations->program(program); });
}

}  // namespace mutilde::scheme

const mutilde::Model& mutilde::model_with_data() {
  static const Model model{"cbv-data", Passing::ByValue, Rank{1}, nullptr};
  return model;
}
