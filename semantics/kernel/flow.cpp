// For each bound name, all that it may ever be bound to; and all the cuts that may ever be reached.
#include <map>
#include <set>

#include "semantics/kernel/rewriter.hpp"
#include "syntax/named.hpp"

namespace mutilde::kernel {
namespace {

// With no application or let, and each stack a covalue by name, and of values by value.
Term in_core(const Term& root, Binders& binders, bool by_value) {
  const auto again = [&](const Term& term) { return in_core(term, binders, by_value); };
  return replace(root, [&](const Term& t, std::uint32_t /*depth*/) -> Term {
    const Term a = binders.fresh_covariable({});
    if (t->is(Kind::Apply)) return again(mu(a, command(t->function(), push(t->argument(), a))));
    if (t->is(Kind::Let))
      return again(mu(a, command(t->value(), mu_tilde(local_of(t), command(t->body(), a)))));
    if (!by_value && t->is(Kind::Command) && t->context()->is(Kind::Stack) &&
        !t->context()->covalue)
      return again(folded(t));
    if (!by_value || !t->is(Kind::Stack) || t->argument()->is_value()) return {};
    const Term f = binders.fresh_variable({});
    const Term w = binders.fresh_variable({});
    return again(mu_tilde(f, command(t->argument(), mu_tilde(w, command(f, push(w, t->rest()))))));
  });
}

class Flow {
 public:
  explicit Flow(bool by_value) : by_value_(by_value) {}

  bool is_closed_off(const Term& state) {
    const Term core = in_core(binders_.open(state), binders_, by_value_);
    reach(*core->term(), *core->context());
    while (std::exchange(grew_, false)) {
      for (const auto& [m, e] : cuts_) {
        if (!cut(*m, *e)) return false;
      }
    }
    return true;
  }

 private:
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

// The same cuts, each with an environment. A nonterminal stands for all the closures that were
// made with its shape, and so the states that are reached make a regular set.
class RegularSet {
 public:
  RegularSet(bool by_value, std::uint64_t depth) : by_value_(by_value), depth_(depth) {}

  bool is_closed_off(const Term& state, const Allowance& allowance) {
    Binders binders;
    const Term core = in_core(binders.open(state), binders, by_value_);
    run({core.get(), {}});
    for (std::size_t next = 0; next < pending_.size(); ++next) {
      if (allowance.spent() || !cut(*pending_[next])) return false;
    }
    return true;
  }

 private:
  /// Code with a nonterminal for each name that it uses; or, as a shape, with shallower shapes.
  using Closure = std::pair<const Node*, std::map<std::uint32_t, std::size_t>>;
  using Cut = std::array<Closure, 2>;
  struct Nonterminal {
    const Closure* shape;
    std::set<Closure> closures{};
    std::vector<std::pair<Cut, std::size_t>> uses{};  ///< The cuts that have it on that side.
  };

  static bool is_name(const Node* code) { return code->is(Kind::Local) || code->is(Kind::LocalCo); }

  static Closure part(const Closure& whole, const Term& code) {
    Closure result{code.get(), {}};
    for_each_node(code, [&](const Term& node) {
      if (is_name(node.get()) && whole.second.contains(node->number))
        result.second[node->number] = whole.second.at(node->number);
      return true;
    });
    return result;
  }

  std::size_t shape_of(Closure closure, std::uint64_t depth) {
    spend(16);
    if (depth == 0) closure.second.clear();
    for (auto& binding : closure.second)
      binding.second = shape_of(*nonterminals_[binding.second].shape, depth - 1);
    const auto [entry, fresh] = numbers_.emplace(std::move(closure), nonterminals_.size());
    if (fresh) nonterminals_.push_back({&entry->first});
    return entry->second;
  }

  // The body of a binder, where its name stands for the closure.
  Closure body(Closure binder, const Closure& bound) {
    const std::size_t number = shape_of(bound, depth_);
    if (nonterminals_[number].closures.insert(bound).second) {
      for (const auto& [use, side] : nonterminals_[number].uses) reach(use, side, bound);
    }
    binder.second[binder.first->number] = number;
    return part(binder, binder.first->body());
  }

  void reach(Cut cut, std::size_t side, const Closure& closure) {
    cut[side] = closure;
    reach(std::move(cut));
  }
  void reach(Cut cut) {
    spend(64);
    if (const auto [entry, fresh] = cuts_.insert(std::move(cut)); fresh)
      pending_.push_back(&*entry);
  }
  void run(const Closure& order) {
    reach({part(order, order.first->term()), part(order, order.first->context())});
  }

  // Returns false at a head.
  bool cut(const Cut& both) {
    const auto& [m, e] = both;
    if (const std::size_t side = is_name(e.first) ? 1 : 0; is_name(both[side].first)) {
      Nonterminal& all = nonterminals_[both[side].second.begin()->second];
      all.uses.emplace_back(both, side);
      for (const Closure& closure : all.closures) reach(both, side, closure);
    } else if (m.first->is(Kind::Mu) && (by_value_ || !e.first->is(Kind::MuTilde))) {
      run(body(m, e));
    } else if (e.first->is(Kind::MuTilde)) {
      run(body(e, m));
    } else if (m.first->is(Kind::Lambda) && e.first->is(Kind::Stack)) {
      enter(m, part(e, e.first->argument()), part(e, e.first->rest()));
    } else if (m.first->is(Kind::Lambda) && !by_value_) {
      enter(m, e, e);
    } else {
      return false;
    }
    return true;
  }

  void enter(Closure function, const Closure& argument, const Closure& rest) {
    if (!is_name(argument.first)) return reach({body(std::move(function), argument), rest});
    function.second[function.first->number] = argument.second.begin()->second;
    reach({part(function, function.first->body()), rest});
  }

  bool by_value_;
  std::uint64_t depth_;
  std::map<Closure, std::size_t> numbers_;
  std::vector<Nonterminal> nonterminals_;
  std::set<Cut> cuts_;
  std::vector<const Cut*> pending_;
};

}  // namespace

bool stays_in_regular_set(const Term& state, bool by_value, std::uint64_t depth,
                          Allowance allowance) {
  return RegularSet(by_value, std::min<std::uint64_t>(depth, 16)).is_closed_off(state, allowance);
}

bool reaches_no_head(const Term& state, bool by_value) {
  return Flow(by_value).is_closed_off(state);
}

}  // namespace mutilde::kernel
