#include "syntax/term.hpp"

#include <algorithm>
#include <array>

#include "base/blocks.hpp"
#include "base/hash.hpp"
#include "base/stack.hpp"

namespace mutilde {
namespace {

constexpr Fuel kNodeCost = 12;
constexpr std::uint32_t kSharedIndices = 32;

constexpr void describe_index(Node& node) {
  node.loose = node.number + 1;
  node.covalue = node.kind == Kind::Covariable;
  node.hash = static_cast<std::uint32_t>(mix(static_cast<std::uint64_t>(node.kind), node.number));
  if (node.number < 64)
    node.used = std::uint64_t{1} << node.number;
  else
    node.features = HasFarIndex;
}

struct SharedIndices {
  SharedIndices() {
    for (std::uint32_t at = 0; at < nodes.size(); ++at) {
      nodes[at].kind = at % 2 == 0 ? Kind::Variable : Kind::Covariable;
      nodes[at].number = at / 2;
      describe_index(nodes[at]);
    }
  }
  std::array<Node, std::size_t{2} * kSharedIndices> nodes;
};

bool is_command(const Term& term) { return term->sort() == Sort::Command; }
unsigned when(bool condition, Feature feature) { return condition ? unsigned{feature} : 0U; }

unsigned own_features(const Node& node) {
  const auto stray = [&] {
    return when(is_command(node.first) || (node.second && is_command(node.second)),
                HasStrayCommand);
  };
  switch (node.kind) {
    case Kind::Free:
    case Kind::FreeCo: return HasFree;
    case Kind::Lambda: return stray();
    case Kind::Apply: return HasApply | stray();
    case Kind::Let: return HasLet | stray();
    case Kind::Mu:
      return HasControl |
             when(!is_command(node.first) && !node.first->is(Kind::Closure), HasStrayCommand);
    case Kind::MuTilde: return HasMuTilde | when(!is_command(node.first), HasStrayCommand);
    case Kind::Command: return HasControl | stray();
    case Kind::Stack:
      return HasStack | stray() | when(!node.covalue, HasOpenStack) |
             when(!node.first->is_value(), HasLazyStack);
    case Kind::Pair:
    case Kind::Unpair: return HasPair;
    case Kind::Meta: return HasMeta;
    default: return when(node.kind >= Kind::Closure, HasExplicit);
  }
}

// A binder's name is only a wish about printing; any other name is part of the term.
bool name_matters(const Node& node) { return !node.is_binder(); }

void describe(Node& node) {
  if (node.is_index()) return describe_index(node);
  node.covalue = node.is(Kind::FreeCo) || node.is(Kind::LocalCo) ||
                 (node.is(Kind::Stack) && node.second->covalue) ||
                 (node.is(Kind::Meta) && node.name.text()[0] == 'E');
  std::uint64_t hash = mix(static_cast<std::uint64_t>(node.kind), node.number);
  if (node.name && name_matters(node)) hash = mix(hash, std::hash<std::string>()(node.name.text()));
  std::uint64_t size = 1;
  unsigned features = own_features(node);
  for (const unsigned position : {0U, 1U}) {
    const Term& child = node.child(position);
    if (!child) continue;
    const unsigned binders = node.binds(position) ? 1 : 0;
    node.loose = std::max(node.loose, std::max(child->loose, binders) - binders);
    node.used |= child->used >> binders;
    features |= child->features;
    size += child->size;
    hash = mix(hash, child->hash);
  }
  if (node.loose == 0) features &= ~unsigned{HasFarIndex};
  node.features = static_cast<std::uint16_t>(features);
  node.size = static_cast<std::uint32_t>(std::min<std::uint64_t>(size, UINT32_MAX));
  // The size goes in too, or the hashes along a long chain would fall into a cycle.
  node.hash = static_cast<std::uint32_t>(mix(hash, size));
}

// Large pairs are remembered, since two terms that share parts may be exponentially larger as
// trees.
bool same(const Node* left, const Node* right, PairTable& seen) {
  if (stack_low()) return deeper([&] { return same(left, right, seen); });
  for (; left != right; left = left->second.get(), right = right->second.get()) {
    if (left == nullptr || right == nullptr || left->hash != right->hash ||
        left->size != right->size || left->kind != right->kind || left->number != right->number ||
        (name_matters(*left) && left->name != right->name)) {
      return false;
    }
    if (left->size > 256 && left->references.load(std::memory_order_relaxed) > 1 &&
        std::exchange(seen(address(left), address(right)), 1) != 0) {
      return true;
    }
    if (!same(left->first.get(), right->first.get(), seen)) return false;
  }
  return true;
}

}  // namespace

Sort Node::sort() const {
  switch (kind) {
    case Kind::Covariable:
    case Kind::FreeCo:
    case Kind::LocalCo:
    case Kind::Stack:
    case Kind::MuTilde: return Sort::Context;
    case Kind::Command: return Sort::Command;
    case Kind::Meta: {
      const char letter = name.text()[0];
      if (letter == 'C') return Sort::Command;
      return letter == 'E' || letter == 'K' ? Sort::Context : Sort::Term;
    }
    default: return kind == Kind::Argument || kind > Kind::Closure ? Sort::Other : Sort::Term;
  }
}

bool Term::operator==(const Term& other) const {
  PairTable seen;
  return same(node_, other.node_, seen);
}

// Dead nodes whose second child is still to be released are chained through their first.
void Term::destroy(const Node* node) {
  const auto release = [](Term& child) -> const Node* {
    const Node* taken = std::exchange(child.node_, nullptr);
    const bool last = taken != nullptr && taken->references.load(std::memory_order_relaxed) != 0 &&
                      taken->references.fetch_sub(1, std::memory_order_acq_rel) == 1;
    return last ? taken : nullptr;
  };
  Node* waiting = nullptr;
  while (node != nullptr || waiting != nullptr) {
    if (node != nullptr) {
      Node* dead = const_cast<Node*>(node);
      node = release(dead->first);
      dead->first.node_ = std::exchange(waiting, dead);
    } else {
      Node* dead = waiting;
      waiting = const_cast<Node*>(std::exchange(dead->first.node_, nullptr));
      node = release(dead->second);
      dead->~Node();
      return_block(dead, sizeof(Node));
    }
  }
}

Term make(Kind kind, Term first, Term second, Name name, std::uint32_t number, Notation notation) {
  spend(kNodeCost);
  Node* node = new (take_block(sizeof(Node))) Node{.references = 1,
                                                   .kind = kind,
                                                   .notation = notation,
                                                   .number = number,
                                                   .name = name,
                                                   .first = std::move(first),
                                                   .second = std::move(second)};
  describe(*node);
  Term term;
  term.node_ = node;
  return term;
}

Term rebuild(const Term& node, Term first, Term second) {
  if (first.get() == node->first.get() && second.get() == node->second.get()) return node;
  return make(node->kind, std::move(first), std::move(second), node->name, node->number,
              node->notation);
}

Term bound(Kind kind, std::uint32_t index) {
  static const SharedIndices& shared = *new SharedIndices;  // It outlives every static term.
  if (index >= kSharedIndices) return make(kind, {}, {}, {}, index);
  return Term(&shared.nodes[2 * index + (kind == Kind::Variable ? 0 : 1)]);
}

Term numeral(std::uint64_t count) {
  static const Name step("f");
  static const Name start("x");
  Term body = variable(0);
  for (; count > 0; --count) body = app(variable(1), std::move(body));
  return lambda(step, lambda(start, std::move(body)));
}

}  // namespace mutilde
