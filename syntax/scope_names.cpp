#include "syntax/scope_names.hpp"

#include <algorithm>

#include "syntax/lexer.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

// A larger body is taken to use a name without a search, which keeps printing linear.
constexpr std::uint32_t kLargestSearched = 300;

std::string in_ascii(const std::string& name) {
  constexpr std::u32string_view kGreek = U"αβγδεζηθικλμνξοπρστυφχψωàáâäçèéêëîïñôöùûü";
  constexpr std::string_view kLatin = "abgdezhqiklmnxoprstufcywaaaaceeeeiinoouuu";
  static_assert(kGreek.size() == kLatin.size());
  std::string text;
  for (const char32_t character : characters(name)) {
    const std::size_t at = kGreek.find(character);
    if (character < 0x80)
      text += static_cast<char>(character);
    else if (at != std::u32string_view::npos)
      text += kLatin[at];
  }
  return text;
}

}  // namespace

ScopeNames::ScopeNames(Term root, Letters letters) : root_(std::move(root)), letters_(letters) {
  const FreeNames names = free_names({root_});
  free_[0].insert(names.variables.begin(), names.variables.end());
  free_[1].insert(names.covariables.begin(), names.covariables.end());
  for (const std::unordered_set<Name>& space : free_) {
    for (const Name name : space) {
      if (name.reserved()) constants_.insert(of_constant(name));
    }
  }
}

Name ScopeNames::of_constant(Name constant) const {
  Name name(constant.text().substr(1));
  while (free_[0].contains(name) || free_[1].contains(name)) name = Name(name.text() + "'");
  return name;
}

Name ScopeNames::usable(Name hint, bool covariable) {
  const auto [entry, fresh] = usable_.try_emplace(hint);
  if (fresh) {
    const std::string text = letters_ == Letters::Ascii ? in_ascii(hint.text()) : hint.text();
    if (is_plain_name(text))
      entry->second = Name(text);
    else if (!text.empty() && is_plain_name("v" + text))
      entry->second = Name("v" + text);
  }
  if (entry->second && !(covariable && entry->second == top_level())) return entry->second;
  return Name(covariable ? "a" : "x");
}

bool ScopeNames::captures(Name name, bool covariable, const Term& body) {
  if (constants_.contains(name)) return true;
  const std::size_t space = covariable ? 1 : 0;
  if (const std::uint32_t level = levels_[space][name]; level != 0) {
    const std::uint32_t index = static_cast<std::uint32_t>(scope_.size()) + 1 - level;
    if (index >= body->loose) return false;
    return (body->has(HasFarIndex) && body->size > kLargestSearched) || occurs(body, index);
  }
  if (!body->has(HasFree) || !free_[space].contains(name)) return false;
  if (body->size > kLargestSearched) return true;
  const FreeNames inside = free_names({body});
  const std::vector<Name>& names = covariable ? inside.covariables : inside.variables;
  return std::find(names.begin(), names.end(), name) != names.end();
}

Name ScopeNames::enter(const Node& binder) {
  const bool covariable = binder.is(Kind::Mu);
  const Term& body = binder.is(Kind::Let) ? binder.body() : binder.first;
  auto& levels = levels_[covariable ? 1 : 0];
  Binding binding{usable(binder.name, covariable), {}, 0, 0, covariable};
  if (binding.name.text() == "_" && occurs(body, 0)) binding.name = usable({}, covariable);
  if (captures(binding.name, covariable, body)) {
    if (written_.empty()) {
      for_each_node(root_, [&](const Term& part) {
        written_.insert(part->name);
        return true;
      });
    }
    const std::string& hint = binding.name.text();
    binding.stem = Name(hint.substr(0, hint.find_last_not_of("0123456789'") + 1));
    std::uint32_t& suffix = suffixes_[binding.stem];
    binding.last_suffix = suffix;
    do {
      spend(8);
      binding.name = Name(binding.stem.text() + std::to_string(++suffix));
    } while (written_.contains(binding.name) || levels[binding.name] != 0);
  }
  binding.hidden =
      std::exchange(levels[binding.name], static_cast<std::uint32_t>(scope_.size() + 1));
  scope_.push_back(binding);
  return binding.name;
}

void ScopeNames::leave() {
  const Binding& binding = scope_.back();
  levels_[binding.covariable ? 1 : 0][binding.name] = binding.hidden;
  if (binding.stem) suffixes_[binding.stem] = binding.last_suffix;
  scope_.pop_back();
}

Name ScopeNames::of_index(std::uint32_t index) const {
  return index < scope_.size() ? scope_[scope_.size() - 1 - index].name
                               : Name("#" + std::to_string(index - scope_.size()));
}

}  // namespace mutilde
