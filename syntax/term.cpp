#include "syntax/term.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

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
  constexpr SharedIndices() {
    for (std::uint32_t at = 0; at < nodes.size(); ++at) {
      nodes[at].kind = at % 2 == 0 ? Kind::Variable : Kind::Covariable;
      nodes[at].number = at / 2;
      describe_index(nodes[at]);
    }
  }
  std::array<Node, std::size_t{2} * kSharedIndices> nodes;
};

constinit SharedIndices shared_indices;

/// Stands for a child that is absent.
constinit const Node kNothing{.size = 0};

unsigned when(bool condition, Feature feature) { return condition ? unsigned{feature} : 0U; }

[[gnu::always_inline]] inline unsigned own_features(Kind kind, const Node& first,
                                                    const Node& second) {
  const unsigned stray = when(first.command || second.command, HasStrayCommand);
  switch (kind) {
    case Kind::Free:
    case Kind::FreeCo: return HasFree;
    case Kind::Lambda: return stray;
    case Kind::Apply: return HasApply | stray;
    case Kind::Let: return HasLet | stray;
    case Kind::Mu:
      return HasControl | when(!first.command && !first.is(Kind::Closure), HasStrayCommand);
    case Kind::MuTilde: return HasMuTilde | when(!first.command, HasStrayCommand);
    case Kind::Command: return HasControl | stray;
    case Kind::Stack:
      return HasStack | stray | when(!second.covalue, HasOpenStack) |
             when(!first.is_value(), HasLazyStack);
    case Kind::Pair:
    case Kind::Unpair: return HasPair;
    case Kind::Meta: return HasMeta;
    case Kind::Closure:
    case MUTILDE_SUBSTITUTIONS: return HasExplicit;
    case MUTILDE_DATA: return HasData;
    case Kind::Variable:
    case Kind::Covariable:
    case Kind::Local:
    case Kind::LocalCo:
    case Kind::Argument: break;
  }
  return 0;
}

// A binder's name is only a hint for printing; any other name is part of the term.
bool name_matters(const Node& node) { return !node.is_binder(); }

// What follows from the children.
[[gnu::always_inline]] inline void describe_shape(Node& node, Kind kind) {
  const Node& first = node.first ? *node.first : kNothing;
  const Node& second = node.second ? *node.second : kNothing;
  const unsigned over_first = kind_binds(kind, 0) ? 1 : 0;
  const unsigned over_second = kind_binds(kind, 1) ? 1 : 0;
  const std::uint64_t size = std::uint64_t{first.size} + second.size + 1;
  node.covalue = kind == Kind::Stack && second.covalue;
  node.command = kind == Kind::Command;
  node.loose = std::max(std::max(first.loose, over_first) - over_first,
                        std::max(second.loose, over_second) - over_second);
  node.used = (first.used >> over_first) | (second.used >> over_second);
  node.features = static_cast<std::uint16_t>(
      (own_features(kind, first, second) | first.features | second.features) &
      ~when(node.loose == 0, HasFarIndex));
  node.size = static_cast<std::uint32_t>(std::min<std::uint64_t>(size, UINT32_MAX));
  // The size goes in too, or the hashes along a long chain would fall into a cycle.
  node.hash = static_cast<std::uint32_t>(
      mix(pack(node.number, static_cast<std::uint32_t>(kind)) + (size << 8U),
          pack(first.hash, second.hash)));
}

// For the nodes that are not among the forms that terms are mostly made of.
[[gnu::noinline]] void describe_any(Node& node) {
  if (node.is_index()) return describe_index(node);
  describe_shape(node, node.kind);
  const char letter = node.is(Kind::Meta) ? node.name.text()[0] : ' ';
  node.covalue = node.is(Kind::FreeCo) || node.is(Kind::LocalCo) || letter == 'E';
  node.command = letter == 'C';
  if (node.name && name_matters(node))
    node.hash =
        static_cast<std::uint32_t>(mix(node.hash, std::hash<std::string>()(node.name.text())));
}

// Each common kind gets its own copy of the work, in which the tests of the kind fall away.
[[gnu::always_inline]] inline void describe(Node& node) {
  if (node.is(Kind::Command)) return describe_shape(node, Kind::Command);
  if (node.is(Kind::Lambda)) return describe_shape(node, Kind::Lambda);
  if (node.is(Kind::Mu)) return describe_shape(node, Kind::Mu);
  if (node.is(Kind::Apply)) return describe_shape(node, Kind::Apply);
  if (node.is(Kind::Stack)) return describe_shape(node, Kind::Stack);
  if (node.is(Kind::MuTilde)) return describe_shape(node, Kind::MuTilde);
  if (node.is(Kind::Let)) return describe_shape(node, Kind::Let);
  describe_any(node);
}

[[gnu::always_inline]] inline bool same_root(const Node* left, const Node* right) {
  return left != nullptr && right != nullptr && left->hash == right->hash &&
         left->kind == right->kind && left->number == right->number &&
         (left->name == right->name || !name_matters(*left));
}

constexpr std::uint32_t kLarge = 256;

// The left has at most kLarge nodes.
bool same_small(const Node* left, const Node* right) {
  while (left != right) {
    if (!same_root(left, right)) return false;
    if (left->second.get() != right->second.get() &&
        !same_small(left->second.get(), right->second.get()))
      return false;
    left = left->first.get();
    right = right->first.get();
  }
  return true;
}

// Large pairs are remembered, since two terms that share parts may be exponentially larger as
// trees.
bool same(const Node* left, const Node* right, PairTable& seen) {
  if (stack_low()) return deeper([&] { return same(left, right, seen); });
  for (; left != right; left = left->second.get(), right = right->second.get()) {
    if (!same_root(left, right)) return false;
    if (left->size <= kLarge) return same_small(left, right);
    if (left->references.load(std::memory_order_relaxed) > 1 &&
        std::exchange(seen(address(left), address(right)), 1) != 0) {
      return true;
    }
    if (!same(left->first.get(), right->first.get(), seen)) return false;
  }
  return true;
}

}  // namespace

Sort Node::sort() const {
  if (command) return Sort::Command;
  switch (kind) {
    case Kind::Command: return Sort::Command;
    case MUTILDE_CONTEXTS: return Sort::Context;
    case Kind::Meta: {
      const char letter = name.text()[0];
      return letter == 'E' || letter == 'K' ? Sort::Context : Sort::Term;
    }
    case Kind::Argument:
    case MUTILDE_SUBSTITUTIONS: return Sort::Other;
    case Kind::Pair:
    case Kind::Unpair:
    case Kind::Closure:
    case MUTILDE_VARIABLES:
    case MUTILDE_DATA:
    case MUTILDE_COMPOUND_TERMS: break;
  }
  return Sort::Term;
}

void unexpected(Kind kind) {
  throw std::logic_error("a node of kind " + std::to_string(static_cast<int>(kind)) +
                         " is out of place");
}

bool Term::operator==(const Term& other) const {
  if (node_ == other.node_) return true;
  if (node_ == nullptr || other.node_ == nullptr || node_->hash != other.node_->hash) return false;
  if (node_->size <= kLarge) return same_small(node_, other.node_);
  PairTable seen;
  return same(node_, other.node_, seen);
}

// Dead nodes whose second child is still to be released are chained through their first.
void Term::destroy(const Node* node) {
  const auto release = [](Term& child) -> const Node* {
    const Node* taken = std::exchange(child.node_, nullptr);
    return taken != nullptr && taken->let_go() ? taken : nullptr;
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

struct NodeMaker {
  [[gnu::always_inline]] static Term make(Kind kind, Term&& first, Term&& second, Name name,
                                          std::uint32_t number, Notation notation) {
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
  static Term uncounted(const Node& node) {
    Term term;
    term.node_ = &node;
    return term;
  }
  [[gnu::always_inline]] static Term like(const Node& node, Term&& first, Term&& second) {
    return make(node.kind, std::move(first), std::move(second), node.name, node.number,
                node.notation);
  }
};

Term make(Kind kind, Term first, Term second, Name name, std::uint32_t number, Notation notation) {
  return NodeMaker::make(kind, std::move(first), std::move(second), name, number, notation);
}

Term rebuild(const Term& node, Term first, Term second) {
  if (first.get() == node->first.get() && second.get() == node->second.get()) return node;
  return NodeMaker::like(*node, std::move(first), std::move(second));
}

Term with_child(const Term& node, unsigned position, Term child) {
  if (child.get() == node->child(position).get()) return node;
  Term other = node->child(1 - position);
  return NodeMaker::like(*node, std::move(position == 0 ? child : other),
                         std::move(position == 0 ? other : child));
}

void Term::unshare() { *this = NodeMaker::like(*node_, Term(node_->first), Term(node_->second)); }

void Term::redescribe(Node& node) { describe(node); }

Term bound(Kind kind, std::uint32_t index) {
  if (index >= kSharedIndices) [[unlikely]]
    return make(kind, {}, {}, {}, index);
  return NodeMaker::uncounted(shared_indices.nodes[2 * index + (kind == Kind::Variable ? 0 : 1)]);
}

Term numeral(std::uint64_t count) {
  static const Name step("f");
  static const Name start("x");
  Term body = variable(0);
  for (; count > 0; --count) body = app(variable(1), std::move(body));
  return lambda(step, lambda(start, std::move(body)));
}

}  // namespace mutilde
