#include "semantics/kernel/induction.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace mutilde::kernel {
namespace {

using Rule = Inference::Rule;

Term image_of(const Substitution& images, const Term& name) {
  spend(images.size());
  const auto found =
      std::ranges::find_if(images, [&](const Pair& image) { return image[0] == name; });
  return found == images.end() ? Term() : (*found)[1];
}

Term part_at(Term term, const Path& path) {
  for (const std::uint8_t position : path) term = term ? term->child(position) : Term();
  return term;
}

}  // namespace

Term contracted(const Term& term) {
  if (stack_low()) return deeper([&] { return contracted(term); });
  if (term->is(Kind::Let)) return instantiate(term->body(), term->value());
  if (!term->is(Kind::Apply)) return {};
  if (term->function()->is(Kind::Lambda))
    return instantiate(term->function()->body(), term->argument());
  const Term function = contracted(term->function());
  return function ? app(function, term->argument()) : Term();
}

Pair against_omega(const Term& state) {
  const Term half = lambda(Name(), app(variable(0), variable(0)));
  return {state, command(app(half, half), free_covariable(stop_name()))};
}

// An image may use the binders around the whole term, but not those that the pattern has itself.
bool Rules::match(const Term& pattern, const Term& term, Substitution& images,
                  std::uint32_t depth) const {
  if (stack_low()) return deeper([&] { return match(pattern, term, images, depth); });
  spend(2);
  if (!pattern || !pattern->has(HasFree) || (!pattern->first && pattern->name.reserved()))
    return pattern == term;
  if (pattern->first) {
    return pattern->kind == term->kind &&
           match(pattern->first, term->first, images, depth + (pattern->binds(0) ? 1 : 0)) &&
           match(pattern->second, term->second, images, depth + (pattern->binds(1) ? 1 : 0));
  }
  if (pattern->sort() != term->sort() || !rewriter.binds(*term)) return false;
  for (std::uint32_t index = 0; index < std::min(depth, term->loose); ++index) {
    if (occurs(term, index)) return false;
  }
  const Term image = shift(term, -std::int64_t{depth});
  if (const Term known = image_of(images, pattern)) return known == image;
  images.push_back({pattern, image});
  return true;
}

// A name that both sides have may stand for different things, which must then be related.
Rules::Premises Rules::instance(const Goal& goal, Pair pattern) {
  if (goal.pair[0]->is(Kind::Command) && pattern[0]->sort() == Sort::Term)
    pattern = rewriter.on_unknown(pattern);
  if (pattern[0]->sort() != goal.pair[0]->sort() || pattern[1]->sort() != goal.pair[0]->sort())
    return std::nullopt;
  std::array<Substitution, 2> images;
  for (const std::size_t side : {0U, 1U}) {
    const auto form = [](const Term& term) {
      return term->is(Kind::Command) ? spread(term) : term;
    };
    if (!match(form(pattern[side]), form(goal.pair[side]), images[side])) return std::nullopt;
  }
  std::vector<Goal> premises;
  for (const auto& [name, left] : images[0]) {
    const Term right = image_of(images[1], name);
    if (!right || right == left) continue;
    premises.push_back(
        {rewriter.by_value ? rewriter.probed({left, right}) : Pair{left, right}, goal.hypotheses});
  }
  return premises;
}

Rules::Premises Rules::parts(const Goal& goal) {
  const auto& [left, right] = goal.pair;
  if (left->kind != right->kind || !left->first) return std::nullopt;
  std::vector<Goal> premises;
  for (unsigned position = 0; position < 2 && left->child(position); ++position) {
    Pair pair{left->child(position), right->child(position)};
    if (pair[0] == pair[1]) continue;
    if (left->binds(position)) {
      const Term name = rewriter.fresh(left->is(Kind::Mu) ? Kind::FreeCo : Kind::Free);
      pair = {instantiate(pair[0], name), instantiate(pair[1], name)};
    }
    premises.push_back({pair, goal.hypotheses});
  }
  return premises;
}

Rules::Premises Rules::run(Goal goal, const Inference& inference) {
  const bool is_context = goal.pair[0]->sort() == Sort::Context;
  if (is_context && !rewriter.by_value) return std::nullopt;
  goal.pair = is_context ? rewriter.probed(goal.pair) : rewriter.on_unknown(goal.pair);
  for (std::size_t made = 0; made < inference.count; ++made) {
    if (!rewriter.step(goal.pair[inference.side])) return std::nullopt;
  }
  for (Term& side : goal.pair) rewriter.prepare(side);
  for (Goal::Hypothesis& hypothesis : goal.hypotheses)
    hypothesis.has_stepped[inference.side] |= inference.count > 0;
  return {{goal}};
}

Rules::Premises Rules::heads(Goal goal) {
  if (!goal.pair[0]->is(Kind::Command) || rewriter.prepare(goal.pair[1])) return std::nullopt;
  std::vector<Goal> premises;
  if (below && rewriter.is_top(goal.pair[1])) return premises;
  if (rewriter.prepare(goal.pair[0]) || !rewriter.agree(goal.pair, below)) return std::nullopt;
  for (const auto& part : rewriter.parts_of(goal.pair))
    premises.push_back({part.second, goal.hypotheses});
  return premises;
}

Rules::Premises Rules::rewrite(Goal goal, const Inference& inference) {
  Term& whole = goal.pair[inference.side];
  Term part = part_at(whole, inference.path);
  if (!part) return std::nullopt;
  if (inference.rule == Rule::Reduce) {
    for (std::size_t made = 0; part && made < inference.count; ++made) part = contracted(part);
    if (!part || rewriter.by_value) return std::nullopt;
  } else {
    if (inference.count >= lemmas.size() || lemmas[inference.count].is_order) return std::nullopt;
    const std::size_t from = inference.rule == Rule::Forward ? 0 : 1;
    const Pair& lemma = lemmas[inference.count].pair;
    Substitution images;
    if (!match(lemma[from], part, images)) return std::nullopt;
    part = replace(lemma[1 - from], [&](const Term& node, std::uint32_t depth) {
      const Term image = node->first ? Term() : image_of(images, node);
      return image ? shift(image, depth) : Term();
    });
    goal.hypotheses.clear();
  }
  whole = replace_at(whole, inference.path, part);
  return {{goal}};
}

Rules::Premises Rules::derive(Goal goal, const Inference& inference) {
  const std::size_t number = inference.count;
  switch (inference.rule) {
    case Rule::Same: return goal.pair[0] == goal.pair[1] ? Premises(std::in_place) : std::nullopt;
    case Rule::Parts: return parts(goal);
    case Rule::Run: return run(std::move(goal), inference);
    case Rule::Heads: return heads(std::move(goal));
    case Rule::Reduce:
    case Rule::Forward:
    case Rule::Backward: return rewrite(std::move(goal), inference);
    case Rule::Assume: {
      Premises premises = instance(goal, inference.pair);
      goal.pair = inference.pair;
      goal.hypotheses.push_back({inference.pair});
      if (premises) premises->insert(premises->begin(), std::move(goal));
      return premises;
    }
    case Rule::Use: {
      if (number >= goal.hypotheses.size()) return std::nullopt;
      const auto& [pair, has_stepped] = goal.hypotheses[number];
      return has_stepped[0] && (below || has_stepped[1]) ? instance(goal, pair) : std::nullopt;
    }
    case Rule::Lemma: break;
  }
  if (number >= lemmas.size() || (lemmas[number].is_order && (!below || inference.side != 0)))
    return std::nullopt;
  return instance(goal,
                  {lemmas[number].pair[inference.side], lemmas[number].pair[1 - inference.side]});
}

// What a step learns of an unknown continuation is written into the premises, and then forgotten.
Rules::Premises Rules::apply(const Goal& goal, const Inference& inference) {
  spend(20 + 4 * goal.hypotheses.size());
  Premises premises = inference.side < 2 ? derive(goal, inference) : std::nullopt;
  for (std::size_t at = 0; premises && at < premises->size(); ++at) {
    for (Term& side : (*premises)[at].pair) side = rewriter.expanded(side);
  }
  rewriter.forget_stacks();
  return premises;
}

void Rules::check(const Derivation& derivation, const Pair& root) {
  std::vector<Goal> open{{root}};
  for (std::size_t at = 0; at < derivation.size(); ++at) {
    const Premises premises = open.empty() ? std::nullopt : apply(open.back(), derivation[at]);
    if (!premises) throw Rejection(format("the {} inference does not apply", ordinal(at + 1)));
    open.pop_back();
    open.insert(open.end(), premises->rbegin(), premises->rend());
  }
  if (!open.empty()) throw Rejection("the inferences leave a goal open");
}

}  // namespace mutilde::kernel
