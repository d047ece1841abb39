#include "semantics/models/interpretation.hpp"

#include "base/stack.hpp"

namespace mutilde {

std::size_t Interpretation::Hash::operator()(const Meaning::Object& object) const noexcept {
  std::uint64_t hash = mix(reinterpret_cast<std::uintptr_t>(object.code), address(object.finite));
  for (const Meaning::Object* word : object.words) hash = mix(hash, address(word));
  return static_cast<std::size_t>(hash);
}

Meaning Interpretation::intern(const Meaning::Object& object) {
  spend(4);
  return {&*objects_.insert(object).first};
}

void Interpretation::set_up(const Domain& tower, Environment environment) {
  tower_ = tower;
  environment_ = std::move(environment);
}

// A finite list ends in ⊥ = ⟨⊥, ⊥⟩.
Meaning Interpretation::embed(const Element& element, Carrier carrier) {
  if (!tower_.with(carrier).is_list())
    return intern({carrier, nullptr, &*elements_.insert(element).first});
  Meaning list = pair(embed({}, Carrier::C), {});
  for (auto item = element.items().rbegin(); item != element.items().rend(); ++item)
    list = pair(embed(*item, Carrier::C), list);
  return list;
}

Meaning Interpretation::lookup(Rho rho, const Node& name) {
  if (name.is_index()) {
    spend(name.number / 4);
    for (std::uint32_t index = 0; index < name.number; ++index) rho = rho.rest();
    return rho.first();
  }
  const bool variable = name.is(Kind::Free);
  return embed((variable ? environment_.variables : environment_.covariables)[name.name],
               variable ? tower_.variables().carrier : Carrier::K);
}

// A meaning depends only on the names that the part uses.
Meaning Interpretation::of(const Node& part, Rho rho) {
  if (stack_low()) return deeper([&] { return of(part, rho); });
  Rho used = part.has(HasFarIndex) ? rho : Rho();
  Rho rest = rho;
  for (std::uint64_t bits = part.has(HasFarIndex) ? 0 : part.used; bits != 0;
       bits >>= 1U, rest = rest.rest()) {
    if ((bits & 1U) != 0) used = bind(used, rest.first());
  }
  return parts_(address(&part), address(used.object),
                [&] { return part.sort() == Sort::Term ? caller(part, rho) : callee(part, rho); });
}

}  // namespace mutilde
