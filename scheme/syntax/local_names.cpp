#include "scheme/syntax/local_names.hpp"

#include <algorithm>

#include "base/stack.hpp"
#include "scheme/syntax/expander.hpp"

namespace mutilde::scheme {

LocalNames::LocalNames(const Term& term, const std::function<Name(const Term&)>& spell,
                       const std::unordered_set<std::uint32_t>& generated)
    : generated_(generated) {
  std::size_t position = 0;
  for (std::vector<const Term*> pending{&term}; !pending.empty(); ++position, spend(1)) {
    const Term& part = *pending.back();
    pending.pop_back();
    if (part->is(Kind::Local)) locals_[part->number].uses.push_back(position);
    if (part->is(Kind::Free) || part->is(Kind::Primitive))
      free_uses_[spell(part)].push_back(position);
    if (part->is_binder() && !generated.contains(part->number))
      chosen_by_people_.insert(part->name);
    if (part->second) pending.push_back(&part->second);
    if (part->first) pending.push_back(&part->first);
  }
  visit(term, 0, 0);
}

void LocalNames::visit(const Term& term, std::size_t position, std::size_t form) {
  if (stack_low()) return deeper([&] { visit(term, position, form); });
  if (!term->is(Kind::Lambda)) form = position;
  const std::size_t end = position + term->size;
  ++position;
  for (unsigned side = 0; side < 2 && term->child(side); position += term->child(side++)->size) {
    const bool binds = term->binds(side) && !is_sequence(term);
    const std::size_t suffix = binds ? last_suffix_[term->name] : 0;
    if (binds) enter(*term, position, end, form);
    visit(term->child(side), position, form);
    if (!binds) continue;
    visible_[locals_[term->number].name].pop_back();
    last_suffix_[term->name] = suffix;
  }
}

void LocalNames::enter(const Node& binder, std::size_t begin, std::size_t end, std::size_t form) {
  const auto within = [&](const Positions& uses) {
    const auto next = std::ranges::lower_bound(uses, begin);
    return next != uses.end() && *next < end;
  };
  const auto captures = [&](Name name) {
    const std::vector<const Local*>& outer = visible_[name];
    if (generated_.contains(binder.number) &&
        (!outer.empty() || free_uses_.contains(name) || chosen_by_people_.contains(name)))
      return true;
    if (!outer.empty()) return outer.back()->form == form || within(outer.back()->uses);
    const auto free = free_uses_.find(name);
    return (free != free_uses_.end() && within(free->second)) || Expander::is_keyword(name.text());
  };
  const std::string stem =
      is_plain_symbol(binder.name.text()) && !looks_like_number(binder.name.text() + "1")
          ? binder.name.text()
          : "x";
  Name name = is_plain_symbol(binder.name.text()) ? binder.name : Name(stem);
  while (captures(name)) name = Name(stem + std::to_string(++last_suffix_[binder.name]));
  Local& local = locals_[binder.number];
  local.name = name;
  local.form = form;
  local.shadows = !visible_[name].empty() || free_uses_.contains(name);
  visible_[name].push_back(&local);
}

}  // namespace mutilde::scheme
