// For each bound name, all that it may ever be bound to; and all the cuts that may ever be reached.
#include <set>

#include "semantics/kernel/rewriter.hpp"
#include "syntax/named.hpp"

namespace mutilde::kernel {
namespace {

class Flow {
 public:
  explicit Flow(bool by_value) : by_value_(by_value) {}

  bool is_closed_off(const Term& state) {
    const Term unknowns_free = replace(state, [](const Term& t, std::uint32_t /*depth*/) {
      return t->is(Kind::Local) || t->is(Kind::LocalCo)
                 ? make(t->is(Kind::Local) ? Kind::Free : Kind::FreeCo)
                 : Term();
    });
    const Term core = in_core(binders_.open(unknowns_free));
    reach(*core->term(), *core->context());
    while (std::exchange(grew_, false)) {
      for (const auto& [m, e] : cuts_) {
        if (!cut(*m, *e)) return false;
      }
    }
    return true;
  }

 private:
  // With no application or let, and each stack a covalue by name, and of values by value.
  Term in_core(const Term& root) {
    return replace(root, [&](const Term& t, std::uint32_t /*depth*/) -> Term {
      const Term a = binders_.fresh_covariable({});
      if (t->is(Kind::Apply)) return in_core(mu(a, command(t->function(), push(t->argument(), a))));
      if (t->is(Kind::Let))
        return in_core(mu(a, command(t->value(), mu_tilde(local_of(t), command(t->body(), a)))));
      if (!by_value_ && t->is(Kind::Command) && t->context()->is(Kind::Stack) &&
          !t->context()->covalue)
        return in_core(folded(t));
      if (!by_value_ || !t->is(Kind::Stack) || t->argument()->is_value()) return {};
      const Term f = binders_.fresh_variable({});
      const Term w = binders_.fresh_variable({});
      return in_core(
          mu_tilde(f, command(t->argument(), mu_tilde(w, command(f, push(w, t->rest()))))));
    });
  }

  void reach(const Node& m, const Node& e) { grew_ = cuts_.emplace(&m, &e).second || grew_; }
  void enter(const Node& binder, const Node& bound, const Node& m, const Node& e) {
    grew_ = bound_[binder.number].insert(&bound).second || grew_;
    reach(m, e);
  }

  // Returns false at a head. A free covariable also stands for the unknowns that are its parts.
  bool cut(const Node& m, const Node& e) {
    spend(8);
    if (e.is(Kind::LocalCo)) {
      for (const Node* context : bound_[e.number]) reach(m, *context);
    } else if (m.is(Kind::Local)) {
      for (const Node* term : bound_[m.number]) reach(*term, e);
    } else if (m.is(Kind::Mu) && (by_value_ || !e.is(Kind::MuTilde))) {
      enter(m, e, *m.body()->term(), *m.body()->context());
    } else if (e.is(Kind::MuTilde)) {
      enter(e, m, *e.body()->term(), *e.body()->context());
    } else if (m.is(Kind::Lambda) && e.is(Kind::Stack)) {
      enter(m, *e.argument(), *m.body(), *e.rest());
    } else if (m.is(Kind::Lambda) && !by_value_) {
      enter(m, e, *m.body(), e);
    } else {
      return false;
    }
    return true;
  }

  bool by_value_;
  Binders binders_;
  std::set<std::pair<const Node*, const Node*>> cuts_;
  std::unordered_map<std::uint32_t, std::set<const Node*>> bound_;
  bool grew_ = false;
};

}  // namespace

bool reaches_no_head(const Term& state, bool by_value) {
  return Flow(by_value).is_closed_off(state);
}

}  // namespace mutilde::kernel
