#include "syntax/traverse.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/hash.hpp"

namespace mutilde {

Term shift(const Term& term, std::int64_t amount, std::uint32_t cutoff) {
  if (amount == 0 || term->loose <= cutoff) return term;
  return replace_loose(term, [&](const Term& name, std::uint32_t index, std::uint32_t /*depth*/) {
    return index < cutoff ? name
                          : bound(name->kind, static_cast<std::uint32_t>(name->number + amount));
  });
}

Term instantiate(const Term& body, const Term& argument) {
  Term shifted;  // Occurrences at one depth share their copy.
  std::uint32_t shifted_by = UINT32_MAX;
  return replace_loose(body, [&](const Term& name, std::uint32_t index, std::uint32_t depth) {
    if (index > 0) return bound(name->kind, name->number - 1);
    if (std::exchange(shifted_by, depth) != depth) shifted = shift(argument, depth);
    return shifted;
  });
}

Term substitute_structurally(const Term& body,
                             const std::function<Term(Term, std::uint32_t)>& plug) {
  const std::function<Term(const Term&, std::uint32_t)> visit = [&](const Term& part,
                                                                    std::uint32_t depth) -> Term {
    if (part->loose <= depth) return part;
    if (!part->is(Kind::Command)) return {};
    const auto [term, context] = fold_stack(*part);
    if (!context->is_index() || context->number != depth) return {};
    return rebuild(part, plug(replace(term, visit, depth), depth), context);
  };
  return replace(body, visit);
}

std::pair<Term, Term> fold_stack(const Node& command) {
  Term m = command.term();
  Term e = command.context();
  for (; e->is(Kind::Stack); e = e->rest()) m = app(std::move(m), e->argument());
  return {std::move(m), std::move(e)};
}

bool occurs(const Term& term, std::uint32_t index) {
  if (stack_low()) return deeper([&] { return occurs(term, index); });
  if (!term || term->loose <= index) return false;
  if (term->loose == index + 1) return true;
  if (!term->has(HasFarIndex)) return ((term->used >> index) & 1U) != 0;
  spend(1);
  return occurs(term->first, index + (term->binds(0) ? 1 : 0)) ||
         occurs(term->second, index + (term->binds(1) ? 1 : 0));
}

Term replace_free(const Term& term, const std::function<Term(const Node&)>& image) {
  return replace(term, [&](const Term& part, std::uint32_t depth) -> Term {
    if (!part->has(HasFree)) return part;
    if (!part->is(Kind::Free) && !part->is(Kind::FreeCo)) return {};
    const Term replacement = image(*part);
    return replacement ? shift(replacement, depth) : part;
  });
}

void for_each_node(const Term& term, const std::function<bool(const Term&)>& visit) {
  PairTable seen;
  MeteredVector<const Term*> pending{&term};
  while (!pending.empty()) {
    const Term& next = *pending.back();
    pending.pop_back();
    const bool shared = next->size > 64 && next->references.load(std::memory_order_relaxed) > 1;
    if (shared && std::exchange(seen(address(next.get()), 0), 1) != 0) continue;
    if (!visit(next)) continue;
    if (next->second) pending.push_back(&next->second);
    if (next->first) pending.push_back(&next->first);
  }
}

FreeNames free_names(const std::vector<Term>& terms) {
  FreeNames names;
  PairTable seen;
  for (const Term& term : terms) {
    if (!term->has(HasFree)) continue;
    for_each_node(term, [&](const Term& part) {
      const bool is_name = part->is(Kind::Free) || part->is(Kind::FreeCo);
      if (is_name &&
          std::exchange(seen(address(part->name.interned()), part->is(Kind::Free) ? 0 : 1), 1) ==
              0) {
        (part->is(Kind::Free) ? names.variables : names.covariables).push_back(part->name);
      }
      return part->has(HasFree);
    });
  }
  std::sort(names.variables.begin(), names.variables.end());
  std::sort(names.covariables.begin(), names.covariables.end());
  return names;
}

FreshNames::FreshNames(const std::vector<Term>& terms) {
  for (const Term& term : terms) {
    for_each_node(term, [&](const Term& part) {
      if (part->name) taken_.insert(part->name);
      return true;
    });
  }
}

Name FreshNames::take(const std::string& stem) {
  Name name(stem);
  for (std::size_t suffix = 1; !taken_.insert(name).second; ++suffix)
    name = Name(stem + std::to_string(suffix));
  return name;
}

Term subterm(const Term& root, const Path& path) {
  const Term* part = &root;
  for (const unsigned position : path) part = &(*part)->child(position);
  return *part;
}

Term replace_at(const Term& root, const Path& path, Term replacement) {
  MeteredVector<const Term*> above;
  above.reserve(path.size() + 1);
  above.push_back(&root);
  for (const unsigned position : path) above.push_back(&(*above.back())->child(position));
  for (std::size_t level = path.size(); level-- > 0;)
    replacement = with_child(*above[level], path[level], std::move(replacement));
  return replacement;
}

Path path_to(const Term& root, unsigned features) {
  Path path;
  for (const Node* node = root.get();; node = node->child(path.back()).get()) {
    if (node->first && node->first->has(features))
      path.push_back(0);
    else if (node->second && node->second->has(features))
      path.push_back(1);
    else
      return path;
  }
}

Term opened_subterm(const Term& root, const Path& path) {
  std::vector<Name> binders;
  const Term* part = &root;
  for (const unsigned position : path) {
    if ((*part)->binds(position)) binders.push_back((*part)->name);
    part = &(*part)->child(position);
  }
  FreshNames fresh({});
  const FreeNames taken = free_names({*part});
  for (const Name name : taken.variables) fresh.take(name.text());
  for (const Name name : taken.covariables) fresh.take(name.text());
  std::unordered_map<std::uint32_t, Name> chosen;
  return replace_loose(*part, [&](const Term& name, std::uint32_t index, std::uint32_t /*depth*/) {
    const Name hint = binders[binders.size() - 1 - index];
    if (!chosen.contains(index)) chosen[index] = fresh.take(hint ? hint.text() : "x");
    return make(name->is(Kind::Variable) ? Kind::Free : Kind::FreeCo, {}, {}, chosen[index]);
  });
}

}  // namespace mutilde
