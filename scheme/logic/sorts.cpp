#include "scheme/logic/sorts.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"

namespace mutilde::logic {
namespace {

using scheme::Signature;

constexpr std::size_t kMostOpen = 200;

// The sort, and those that the `links` lead to from it.
std::vector<Sort> reached_from(Sort sort, std::initializer_list<Sort SortNode::*> links) {
  std::vector<Sort> found{sort};
  for (std::size_t at = 0; at < found.size(); ++at) {
    for (const auto link : links) {
      if ((found[at]->kinds & kPair) != 0 && std::ranges::count(found, found[at]->*link) == 0)
        found.push_back(found[at]->*link);
    }
  }
  return found;
}

std::string text_within(Sort sort, std::vector<std::pair<Sort, bool>>& open) {
  if (sort->kinds == kAllKinds || open.size() > 12) return "any";
  if (const auto outer = std::ranges::find(open, sort, &std::pair<Sort, bool>::first);
      outer != open.end()) {
    outer->second = true;
    return format("T{}", outer - open.begin());
  }
  open.emplace_back(sort, false);
  const auto part = [&](Sort inner) {
    const std::string text = text_within(inner, open);
    return text.find(' ') == std::string::npos ? text : "(" + text + ")";
  };
  std::vector<std::string> choices;
  if (sort->kinds == (kNull | kPair) && sort->cdr == sort) {
    choices.push_back("list " + part(sort->car));
  } else {
    if ((sort->kinds & kInteger) != 0)
      choices.emplace_back((sort->kinds & kNegative) != 0 ? "int" : "nat");
    for (const auto& [kind, word] : {std::pair{kBoolean, "bool"},
                                     {kNull, "null"},
                                     {kSymbol, "symbol"},
                                     {kCharacter, "char"},
                                     {kOpaque, "string"}}) {
      if ((sort->kinds & kind) != 0) choices.emplace_back(word);
    }
    if ((sort->kinds & kPair) != 0)
      choices.push_back(format("pair {} {}", part(sort->car), part(sort->cdr)));
  }
  const bool recurs = open.back().second;
  open.pop_back();
  return (recurs ? format("rec T{} ", open.size()) : "") +
         (choices.empty() ? "null" : joined(choices, " | "));
}

Kinds kinds_of(const Signature& alternative) {
  using enum Signature::Form;
  for (const auto& [form, kinds] : {std::pair{Int, kInteger},
                                    {Nat, kNatural},
                                    {Number, kInteger | kOpaque},
                                    {Bool, kBoolean},
                                    {Symbol, kSymbol},
                                    {Char, kCharacter},
                                    {Null, kNull},
                                    {Pair, kPair},
                                    {Any, kAllKinds}}) {
    if (alternative.is(form)) return kinds;
  }
  return kOpaque;
}

}  // namespace

Kinds kinds_within(Sort sort) {
  Kinds all = 0;
  for (const Sort part : reached_from(sort, {&SortNode::car, &SortNode::cdr})) all |= part->kinds;
  return all;
}

bool is_list(Sort sort) {
  return std::ranges::all_of(reached_from(sort, {&SortNode::cdr}),
                             [](Sort tail) { return tail->is_within(kNull | kPair); });
}

std::string text_of(Sort sort) {
  std::vector<std::pair<Sort, bool>> open;
  return text_within(sort, open);
}

Sorts::Sorts() {
  for (const auto& [sort, kinds] : {std::pair{&none, Kinds{0}}, {&any, kAllKinds}}) {
    SortNode& node = nodes_.emplace_back();
    node = {kinds, &node, &node};
    *sort = known_[{kinds, &node, &node}] = &node;
  }
}

Sort Sorts::made(Kinds kinds, Sort car, Sort cdr) {
  spend(2);
  if ((kinds & kPair) == 0) car = cdr = none;
  Sort& sort = known_[{kinds, car, cdr}];
  if (sort == nullptr) sort = &nodes_.emplace_back(SortNode{kinds, car, cdr});
  return sort;
}

Sort Sorts::list(Sort item) {
  Sort& sort = lists_[item];
  if (sort != nullptr) return sort;
  SortNode& node = nodes_.emplace_back();
  node = {kNull | kPair, item, &node};
  return sort = known_[{node.kinds, item, &node}] = &node;
}

Sort Sorts::of(const Signature& signature) {
  const auto known = std::ranges::find(signatures_, signature, &std::pair<Signature, Sort>::first);
  if (known != signatures_.end()) return known->second;
  if (signature.is(Signature::Form::List)) return list(of(signature.parts[0]));
  Kinds kinds = 0;
  for (const Signature& alternative : signature.alternatives()) kinds |= kinds_of(alternative);
  if ((kinds & kPair) == 0) return atoms(kinds);
  const Signature pair = signature.restricted(scheme::Type::Pair);
  if (kinds == kAllKinds || pair.parts.empty()) return any;
  if (signatures_.size() > kMostOpen) throw Beyond{"the signatures have too many parts"};
  SortNode& node = nodes_.emplace_back(SortNode{kinds, any, any});
  signatures_.emplace_back(signature, &node);
  node.car = of(pair.parts[0]);
  node.cdr = of(pair.parts[1]);
  known_.try_emplace({kinds, node.car, node.cdr}, &node);
  if (signature.is(Signature::Form::Rec)) trees_.push_back(&node);
  return &node;
}

bool Sorts::is_subsort(Sort a, Sort b) {
  if (a == b || !a->is_within(b->kinds) || (a->kinds & kPair) == 0) return a->is_within(b->kinds);
  const auto [entry, is_new] = subsorts_.try_emplace({a, b}, true);
  std::set<std::pair<Sort, Sort>> met;
  for (std::vector<std::pair<Sort, Sort>> pending{{a, b}}; is_new && !pending.empty(); spend(4)) {
    const auto [small, large] = pending.back();
    pending.pop_back();
    if (!small->is_within(large->kinds)) return entry->second = false;
    if ((small->kinds & kPair) != 0 && met.emplace(small, large).second)
      pending.insert(pending.end(), {{small->car, large->car}, {small->cdr, large->cdr}});
  }
  return entry->second;
}

Sort Sorts::join(Sort a, Sort b) {
  if (is_subsort(a, b)) return b;
  if (is_subsort(b, a)) return a;
  if ((a->kinds & b->kinds & kPair) == 0) {
    const Sort with_pairs = (a->kinds & kPair) != 0 ? a : b;
    return made(a->kinds | b->kinds, with_pairs->car, with_pairs->cdr);
  }
  if (const auto known = joins_.find({a, b}); known != joins_.end()) return known->second;
  if (joins_.size() > kMostOpen) return any;
  SortNode& node = nodes_.emplace_back(SortNode{a->kinds | b->kinds, any, any});
  joins_[{a, b}] = &node;
  const Sort car = join(a->car, b->car);
  node = {node.kinds, car, join(a->cdr, b->cdr)};
  return &node;
}

Sort Sorts::widened(Sort sort, bool has_null, std::size_t depth) {
  const Kinds kinds = sort->kinds | ((sort->kinds & kNegative) != 0 ? kNatural : 0);
  if ((kinds & kPair) == 0) return atoms(kinds);
  for (const Sort tree : trees_) {
    if (is_subsort(sort, tree)) return tree;
  }
  if (depth > 2 || kinds == kAllKinds) return any;
  if (!is_list(sort))
    return made(kinds, widened(sort->car, has_null, depth + 1),
                widened(sort->cdr, has_null, depth + 1));
  Sort item = none;
  for (const Sort tail : reached_from(sort, {&SortNode::cdr})) item = join(item, tail->car);
  return only(has_null ? kAllKinds : kinds, list(widened(item, has_null, depth + 1)));
}

}  // namespace mutilde::logic
