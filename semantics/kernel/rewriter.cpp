#include "semantics/kernel/rewriter.hpp"

#include <bit>

namespace mutilde::kernel {
Term spread(const Term& state) {
  Term m = state->term();
  Term e = state->context();
  for (; m->is(Kind::Apply); m = m->function()) e = push(m->argument(), std::move(e));
  return rebuild(state, std::move(m), std::move(e));
}

Term folded(const Term& state) {
  auto [m, e] = fold_stack(*state);
  return rebuild(state, std::move(m), std::move(e));
}

Term Rewriter::as_stack(const Term& covalue) {
  if (covalue->is(Kind::Stack)) return covalue;
  if (covalue->name == stop_name()) return push(free_variable(top_name()), covalue);
  Term& stack = stacks_[covalue];
  if (!stack) stack = push(fresh(Kind::Free), fresh(Kind::FreeCo));
  return stack;
}

// The parts of a state have no loose index, so they go under binders as they are.
bool Rewriter::prepare(Term& state) const {
  for (;;) {
    if (!by_value && !state->context()->covalue) {
      const Term binding = folded(state);
      state = instantiate(binding->context()->body(), binding->term());
      continue;
    }
    state = spread(state);
    const Term m = state->term();
    const Term e = state->context();
    if (m->is(Kind::Mu)) {
      state = instantiate(m->body(), e);
    } else if (m->is(Kind::Let)) {
      state = command(m->value(), mu_tilde(m->name, command(m->body(), e)));
    } else if (e->is(Kind::MuTilde)) {
      state = instantiate(e->body(), m);
    } else if (by_value && e->is(Kind::Stack) && !e->argument()->is_value()) {
      state = command(e->argument(), mu_tilde(Name(), command(m, push(variable(0), e->rest()))));
    } else {
      return m->is(Kind::Lambda) && (!by_value || e->is(Kind::Stack));
    }
  }
}

bool Rewriter::step(Term& state) {
  if (!prepare(state)) return false;
  const Term call = as_stack(state->context());
  state = spread(command(instantiate(state->term()->body(), call->argument()), call->rest()));
  return true;
}

Term Rewriter::to_head(const Term& start) {
  Term state = start;
  Term earlier;
  for (std::uint64_t steps = 1; step(state); ++steps) {
    const bool suspect = steps >= 64 && std::has_single_bit(steps) && start->size < 2000;
    if (state == earlier || (suspect && (reaches_no_head(start, by_value) ||
                                         (state->size < 2000 && reaches_no_head(state, by_value)))))
      throw Rejection("a run diverges, and so reaches no head");
    if (std::has_single_bit(steps)) earlier = state;
  }
  return state;
}

// By value, a head returns to its context, unless that is a stack.
bool Rewriter::agree(const Pair& heads, bool below) const {
  if (is_top(heads[1])) return below || is_top(heads[0]);
  const auto returns = [&](const Term& head) {
    return by_value && !head->context()->is(Kind::Stack);
  };
  if (returns(heads[0]) || returns(heads[1])) return heads[0]->context() == heads[1]->context();
  return heads[0]->term() == heads[1]->term();
}

Parts Rewriter::parts_of(const Pair& heads) {
  Parts parts;
  Pair rest{heads[0]->context(), heads[1]->context()};
  const auto add = [&](std::uint64_t choice, const Term& left, const Term& right) {
    if (left != right) parts.emplace_back(choice, probed({left, right}));
  };
  if (by_value && !rest[0]->is(Kind::Stack)) {
    add(0, heads[0]->term(), heads[1]->term());
  } else if (by_value) {
    add(0, rest[0]->argument(), rest[1]->argument());
    add(1, rest[0]->rest(), rest[1]->rest());
  }
  for (std::uint64_t choice = 0; !by_value && !is_top(heads[1]) && rest[0] != rest[1]; ++choice) {
    const bool ends = !rest[0]->is(Kind::Stack) && !rest[1]->is(Kind::Stack);
    const Pair stacks{as_stack(rest[0]), as_stack(rest[1])};
    add(choice, stacks[0]->argument(), stacks[1]->argument());
    if (ends) break;  // These are different unknowns, so no proof gets past them.
    rest = {stacks[0]->rest(), stacks[1]->rest()};
  }
  return parts;
}

Pair Rewriter::probed(const Pair& parts) {
  const Term k = fresh(Kind::FreeCo);
  const Term x = fresh(Kind::Free);
  if (parts[0]->sort() == Sort::Context) return {command(x, parts[0]), command(x, parts[1])};
  const Term rest = by_value ? push(x, k) : k;
  return {command(parts[0], rest), command(parts[1], rest)};
}

Pair Rewriter::on_unknown(const Pair& terms) {
  if (terms[0]->is(Kind::Command)) return terms;
  const Term k = fresh(Kind::FreeCo);
  return {command(terms[0], k), command(terms[1], k)};
}

Term Rewriter::expanded(const Term& term) const {
  if (stacks_.empty()) return term;
  return replace_free(term, [&](const Node& name) {
    const auto found = stacks_.find(Term(&name));
    return found == stacks_.end() ? Term() : expanded(found->second);
  });
}

Term Matcher::weak_head(const Term& term) const {
  if (rewriter_.by_value || (!term->is(Kind::Apply) && !term->is(Kind::Let))) return term;
  std::vector<Term> arguments;
  Term head = term;
  while (!gave_up()) {
    spend(1);
    if (head->is(Kind::Apply)) {
      arguments.push_back(head->argument());
      head = head->function();
    } else if (head->is(Kind::Let)) {
      head = instantiate(head->body(), head->value());
    } else if (head->is(Kind::Lambda) && !arguments.empty()) {
      const Term reduct = instantiate(head->body(), arguments.back());
      if (reduct->is(Kind::Apply) && reduct == app(head, arguments.back())) return term;
      head = reduct;
      arguments.pop_back();
    } else {
      break;
    }
  }
  for (; !arguments.empty(); arguments.pop_back()) head = app(std::move(head), arguments.back());
  return head;
}

bool Matcher::bind(const Term& name, const Term& term) {
  if (term->sort() != name->sort() || term->loose != 0 ||
      !(mode_ == Mode::Renaming ? is_unknown(*term) : rewriter_.binds(*term)))
    return false;
  return Matcher(rewriter_, Mode::Join, allowance_.left())
      .match(bindings_.try_emplace(name, term).first->second, term);
}

bool Matcher::match(const Term& pattern, const Term& term) {
  constexpr std::uint32_t kLarge = 64;
  if (stack_low()) return deeper([&] { return match(pattern, term); });
  spend(4);
  if (pattern->size < kLarge) return match_afresh(pattern, term);
  const auto known = matched_.find(pattern.get());
  if (known != matched_.end() && known->second[1].get() == term.get()) return true;
  if (!match_afresh(pattern, term)) return false;
  matched_[pattern.get()] = {pattern, term};
  return true;
}

bool Matcher::match_afresh(const Term& pattern, const Term& term) {
  const bool joins = mode_ == Mode::Join;
  if ((joins || !pattern->has(HasFree)) && pattern == term) return true;
  if (gave_up()) return false;
  if (!joins && is_unknown(*pattern) && !pattern->name.reserved()) return bind(pattern, term);
  if (!rewriter_.by_value && pattern->covalue && term->covalue && pattern->kind != term->kind) {
    if (pattern->is(Kind::Stack) && is_unknown(*term))
      return match(pattern, rewriter_.as_stack(term));
    if (joins && term->is(Kind::Stack) && is_unknown(*pattern))
      return match(rewriter_.as_stack(pattern), term);
  }
  const auto by_parts = [&](const Term& left, const Term& right) {
    if (left->kind != right->kind || !left->first) return left == right;
    return match(left->first, right->first) &&
           (!left->second || match(left->second, right->second));
  };
  if (joins) {
    if (by_parts(pattern, term)) return true;
    const Term left = weak_head(pattern);
    const Term right = weak_head(term);
    return (left != pattern || right != term) && by_parts(left, right);
  }
  const Node* head = pattern.get();
  while (head->is(Kind::Apply)) head = head->function().get();
  return by_parts(pattern, pattern->is(Kind::Lambda) || head->is_index() ? weak_head(term) : term);
}

}  // namespace mutilde::kernel
