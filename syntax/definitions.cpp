#include "syntax/definitions.hpp"

#include <algorithm>

#include "base/hash.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

constexpr std::size_t kMostSynonyms = 6;

bool shorter(Name one, Name other) {
  return std::pair(one.text().size(), one) < std::pair(other.text().size(), other);
}

}  // namespace

void Definitions::define_for_input(Name name, const Term& term) {
  if (terms_.insert_or_assign(name, term).second) order_.push_back(name);
}

void Definitions::define(Name name, const Term& term) {
  define_for_input(name, term);
  if (!term->first) return;
  if (!name_at(term.get())) by_node_[term.get()] = name;
  std::vector<Name> synonyms = names_for(term);
  if (synonyms.size() < kMostSynonyms && std::ranges::count(synonyms, name) == 0)
    synonyms.push_back(name);
  by_term_[term] = std::move(synonyms);
}

const Term* Definitions::find(Name name) const {
  static const std::array greek{Name("Ω"), Name("Θ")};
  auto found = terms_.find(name);
  if (found == terms_.end() && (name == greek[0] || name == greek[1]))
    found = terms_.find(Name(name == greek[0] ? "Omega" : "Theta"));
  return found == terms_.end() ? nullptr : &found->second;
}

std::vector<std::string> Definitions::names(std::size_t few) const {
  std::vector<std::string> names;
  for (std::size_t at = 0; at < order_.size(); ++at) {
    if (at == few && order_.size() > 2 * few) at = order_.size() - few;
    if (terms_.contains(order_[at])) names.push_back(order_[at].text());
  }
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

Name Definitions::name_at(const Node* node) const {
  const auto found = by_node_.find(node);
  const Term* term = found == by_node_.end() ? nullptr : find(found->second);
  return term != nullptr && term->get() == node ? found->second : Name();
}

std::vector<Name> Definitions::names_for(const Term& term) const {
  const auto found = by_term_.find(term);
  std::vector<Name> names = found == by_term_.end() ? std::vector<Name>() : found->second;
  std::erase_if(names, [&](Name name) { return !terms_.contains(name) || at(name) != term; });
  return names;
}

Abbreviations::Abbreviations(const Definitions& definitions, const Term& typed, const Term& shown,
                             Extent extent)
    : definitions_(&definitions), extent_(extent) {
  constexpr std::size_t kMostParts = 100'000;
  Name last;
  for_each_node(shown, [&](const Term& part) {
    if (part->name && std::exchange(last, part->name) != part->name && definitions.contains(last))
      written_.insert(last);
    return true;
  });
  PairTable seen;
  std::size_t parts = 0;
  for_each_node(typed, [&](const Term& part) {
    if (part->loose > 0) return parts < kMostParts;
    if (std::exchange(seen(address(part.get()), 0), 1) != 0) return false;
    if (const Name name = definitions.name_at(part.get()); name && !written_.contains(name)) {
      std::vector<Name>& names = used_[part];
      if (names.size() < kMostSynonyms) names.push_back(name);
    }
    return ++parts < kMostParts;
  });
}

Name Abbreviations::of(const Term& term) const {
  if (term->loose != 0 || !term->first) return {};
  if (const Name own = definitions_->name_at(term.get()); own && !written_.contains(own)) {
    if (extent_ == Extent::All || used_.contains(term)) return own;
  }
  std::vector<Name> names = used_for(term);
  if (names.empty() && extent_ == Extent::All) names = others_for(term);
  return names.empty() ? Name() : names[0];
}

std::vector<Name> Abbreviations::used_for(const Term& term) const {
  const auto found = used_.find(term);
  return found == used_.end() ? std::vector<Name>() : found->second;
}

std::vector<Name> Abbreviations::others_for(const Term& term) const {
  std::vector<Name> names = definitions_->names_for(term);
  std::erase_if(names, [&](Name name) {
    return written_.contains(name) || std::ranges::count(used_for(term), name) > 0;
  });
  std::ranges::sort(names, shorter);
  return names;
}

}  // namespace mutilde
