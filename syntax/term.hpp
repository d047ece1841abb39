// The one term type: immutable shared nodes, with de Bruijn indices for bound names.
//
// Variables and covariables share one scale of indices; the kind of a node gives its sort.
#pragma once

#include <atomic>
#include <cassert>
#include <cstdint>
#include <functional>
#include <utility>

#include "syntax/name.hpp"

namespace mutilde {

enum class Kind : std::uint8_t {
  // Terms.
  Variable,
  Free,
  Lambda,
  Apply,
  Let,
  Mu,
  // Contexts.
  Covariable,
  FreeCo,
  Stack,
  MuTilde,
  // ⟨M | e⟩, and [a] M, which differs only in how it is printed.
  Command,
  // A bound name while a term is open (named.hpp).
  Local,
  LocalCo,
  // The pairs of the by-name CPS. Unpair holds λx. λk. M and stands for λ⟨x, k⟩. M.
  Pair,
  Unpair,
  // A metavariable of a law holds a list of Argument nodes, terms first.
  Meta,
  Argument,
  // λμenv: M⟨s⟩, and the substitutions Id, ↑, ⇑(s), M · s, M / s and s ∘ t.
  Closure,
  Identity,
  Shift,
  Lift,
  Map,
  Pass,
  Compose,
  // Programs with data, which scheme/syntax/forms.hpp builds and takes apart.
  Constant,
  Primitive,
  Cons,
  Vector,
  Sealed,
  Procedure,
  Call,
  If,
  Branches,
  Letrec,
  Fix,
};
inline constexpr std::size_t kKinds = static_cast<std::size_t>(Kind::Fix) + 1;

// No switch on kinds has a default, so the compiler finds each one that a new kind concerns. These
// are groups of labels, as in `case MUTILDE_VARIABLES:`. The core is λ, let, λμ and λ̄μμ̃.
// clang-format off
#define MUTILDE_VARIABLES Kind::Variable: case Kind::Free: case Kind::Local
#define MUTILDE_COMPOUND_TERMS Kind::Lambda: case Kind::Apply: case Kind::Let: case Kind::Mu
#define MUTILDE_COVARIABLES Kind::Covariable: case Kind::FreeCo: case Kind::LocalCo
#define MUTILDE_CONTEXTS MUTILDE_COVARIABLES: case Kind::Stack: case Kind::MuTilde
#define MUTILDE_SUBSTITUTIONS Kind::Identity: case Kind::Shift: case Kind::Lift: case Kind::Map: \
  case Kind::Pass: case Kind::Compose
#define MUTILDE_DATA Kind::Constant: case Kind::Primitive: case Kind::Cons: case Kind::Vector: \
  case Kind::Sealed: case Kind::Procedure: case Kind::Call: case Kind::If: case Kind::Branches: \
  case Kind::Letrec: case Kind::Fix
#define MUTILDE_META_AND_DATA Kind::Meta: case Kind::Argument: case MUTILDE_DATA
#define MUTILDE_OUTSIDE_CORE Kind::Pair: case Kind::Unpair: case Kind::Closure: \
  case MUTILDE_SUBSTITUTIONS: case MUTILDE_META_AND_DATA
/// What λμenv lacks.
#define MUTILDE_OUTSIDE_ENV Kind::Let: case Kind::MuTilde: case Kind::Local: case Kind::LocalCo: \
  case Kind::Pair: case Kind::Unpair: case MUTILDE_META_AND_DATA
#define MUTILDE_ENV_LEAVES Kind::Variable: case Kind::Covariable: case Kind::Free: case Kind::FreeCo: \
  case Kind::Identity: case Kind::Shift
#define MUTILDE_NO_SUBSTITUTIONS Kind::Command: case Kind::Pair: case Kind::Unpair: \
  case Kind::Closure: case MUTILDE_VARIABLES: case MUTILDE_COMPOUND_TERMS: case MUTILDE_CONTEXTS: \
  case MUTILDE_META_AND_DATA
/// What is no expression of a program with data.
#define MUTILDE_OUTSIDE_SCHEME Kind::Lambda: case Kind::Apply: case Kind::Command: case Kind::Pair: \
  case Kind::Unpair: case Kind::Meta: case Kind::Argument: case Kind::Branches: case Kind::Closure: \
  case MUTILDE_CONTEXTS: case MUTILDE_SUBSTITUTIONS
// clang-format on

/// For a kind that the checks on input keep away. It throws std::logic_error.
[[noreturn]] void unexpected(Kind kind);

[[gnu::always_inline]] constexpr bool kind_binds(Kind kind, unsigned position) {
  return position == 0 ? kind == Kind::Lambda || kind == Kind::Mu || kind == Kind::MuTilde
                       : kind == Kind::Let;
}

enum class Sort : std::uint8_t { Term, Context, Command, Other };

/// What occurs anywhere in a term.
enum Feature : std::uint16_t {
  HasFree = 1U << 0U,
  HasApply = 1U << 1U,
  HasLet = 1U << 2U,
  HasControl = 1U << 3U,
  HasStack = 1U << 4U,
  HasMuTilde = 1U << 5U,
  HasOpenStack = 1U << 6U,     ///< `v :: e` where e is no covalue: outside the T fragment.
  HasLazyStack = 1U << 7U,     ///< `v :: e` where v is no value: outside the Q fragment.
  HasStrayCommand = 1U << 8U,  ///< A command where a term belongs, or a term under μ.
  HasMeta = 1U << 9U,
  HasExplicit = 1U << 10U,
  HasPair = 1U << 11U,
  HasFarIndex = 1U << 12U,  ///< An index of 64 or more, so that `used` is incomplete.
  HasData = 1U << 13U,
};

enum class Notation : std::uint8_t { Angle, Bracket };

struct Node;

class Term {
 public:
  Term() = default;
  explicit Term(const Node* node) : node_(node) { retain(); }
  Term(const Term& other) : node_(other.node_) { retain(); }
  Term(Term&& other) noexcept : node_(std::exchange(other.node_, nullptr)) {}
  Term& operator=(Term other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  constexpr ~Term();

  const Node* operator->() const { return node_; }
  const Node& operator*() const { return *node_; }
  [[nodiscard]] const Node* get() const { return node_; }
  explicit operator bool() const { return node_ != nullptr; }
  /// Equality up to the names of bound variables.
  bool operator==(const Term& other) const;

  /// Calls `change(first, second)` on the children. As in Lean 4, a node that nothing else holds is
  /// changed in place, and any other is copied first. If `change` throws, the term must be dropped.
  template <class Change>
  void update(Change change);

 private:
  friend struct NodeMaker;
  void retain() const;
  void unshare();
  static void redescribe(Node& node);
  static void destroy(const Node* node);
  const Node* node_ = nullptr;
};

struct Node {
  /// 0 in the nodes for small indices, which all threads share and none counts.
  mutable std::atomic<std::uint32_t> references{0};
  Kind kind = Kind::Variable;
  Notation notation : 1 = Notation::Angle;
  bool covalue : 1 = false;  ///< A covariable, under any number of `::`.
  bool command : 1 = false;  ///< Whether its sort is Command.
  std::uint16_t features = 0;
  std::uint32_t number = 0;  ///< The index of a bound name, or the identity of an open binder.
  std::uint32_t loose = 0;   ///< One more than the greatest index that is not bound inside.
  std::uint32_t size = 1;    ///< The count of nodes as a tree. It stops at 2^32 - 1.
  std::uint32_t hash = 0;
  std::uint64_t used = 0;  ///< Bit i is set if the loose index i occurs.
  Name name{};             ///< A free name, or the name that a binder was given.
  Term first{};
  Term second{};

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  [[nodiscard]] bool has(unsigned any_of) const { return (features & any_of) != 0; }
  [[nodiscard]] bool is_index() const { return is(Kind::Variable) || is(Kind::Covariable); }
  [[nodiscard]] bool is_variable() const {
    return is(Kind::Variable) || is(Kind::Free) || is(Kind::Local);
  }
  [[nodiscard]] bool is_value() const { return is_variable() || is(Kind::Lambda); }
  [[nodiscard]] bool is_value_with_data() const {
    return is_variable() || is(Kind::Constant) || is(Kind::Primitive) || is(Kind::Cons) ||
           is(Kind::Vector) || is(Kind::Sealed) || is(Kind::Procedure) || is(Kind::Fix);
  }
  [[nodiscard]] bool is_binder() const { return binds(0) || binds(1); }
  [[nodiscard]] const Term& child(unsigned position) const {
    return position == 0 ? first : second;
  }
  // The parts by name. `first` and `second` are for code that treats all kinds alike.
  /// M N and (M N …)
  [[nodiscard]] const Term& function() const {
    return part(first, is(Kind::Apply) || is(Kind::Call));
  }
  /// M N and N :: e
  [[nodiscard]] const Term& argument() const {
    return is(Kind::Apply) ? second : part(first, is(Kind::Stack));
  }
  /// N :: e
  [[nodiscard]] const Term& rest() const { return part(second, is(Kind::Stack)); }
  /// Any binder.
  [[nodiscard]] const Term& body() const {
    return is(Kind::Let) ? second : part(first, is_binder());
  }
  /// let x = M in N
  [[nodiscard]] const Term& value() const { return part(first, is(Kind::Let)); }
  /// ⟨M | e⟩
  [[nodiscard]] const Term& term() const { return part(first, is(Kind::Command)); }
  [[nodiscard]] const Term& context() const { return part(second, is(Kind::Command)); }
  /// (M N …), as a list of Argument nodes
  [[nodiscard]] const Term& operands() const { return part(second, is(Kind::Call)); }
  /// (if M N P)
  [[nodiscard]] const Term& test() const { return part(first, is(Kind::If)); }
  [[nodiscard]] const Term& consequent() const { return part(second, is(Kind::If))->first; }
  [[nodiscard]] const Term& alternative() const { return part(second, is(Kind::If))->second; }
  /// (V . W)
  [[nodiscard]] const Term& car() const { return part(first, is(Kind::Cons)); }
  [[nodiscard]] const Term& cdr() const { return part(second, is(Kind::Cons)); }
  static const Term& part(const Term& child, [[maybe_unused]] bool kind_has_it) {
    assert(kind_has_it);
    return child;
  }

  /// Whether the child at this position lies under a binder of this node.
  [[nodiscard]] bool binds(unsigned position) const { return kind_binds(kind, position); }
  [[nodiscard]] Sort sort() const;
  /// Gives up a reference, and says whether it was the last. A sole owner needs no atomic step.
  [[nodiscard]] bool let_go() const {
    const std::uint32_t count = references.load(std::memory_order_acquire);
    return count == 1 || (count != 0 && references.fetch_sub(1, std::memory_order_acq_rel) == 1);
  }
};

inline void Term::retain() const {
  if (node_ != nullptr && node_->references.load(std::memory_order_relaxed) != 0) {
    node_->references.fetch_add(1, std::memory_order_relaxed);
  }
}

constexpr Term::~Term() {
  if (node_ != nullptr && node_->let_go()) destroy(node_);
}

template <class Change>
void Term::update(Change change) {
  if (node_->references.load(std::memory_order_acquire) != 1) unshare();
  Node& node = const_cast<Node&>(*node_);
  change(node.first, node.second);
  redescribe(node);
}

Term make(Kind kind, Term first = {}, Term second = {}, Name name = {}, std::uint32_t number = 0,
          Notation notation = Notation::Angle);
/// The node with other children; the node itself if they are the ones it has.
Term rebuild(const Term& node, Term first, Term second);
Term with_child(const Term& node, unsigned position, Term child);
/// `kind` is Variable or Covariable.
Term bound(Kind kind, std::uint32_t index);

inline Term variable(std::uint32_t index) { return bound(Kind::Variable, index); }
inline Term covariable(std::uint32_t index) { return bound(Kind::Covariable, index); }
inline Term free_variable(Name name) { return make(Kind::Free, {}, {}, name); }
inline Term free_covariable(Name name) { return make(Kind::FreeCo, {}, {}, name); }
inline Term lambda(Name name, Term body) { return make(Kind::Lambda, std::move(body), {}, name); }
inline Term app(Term function, Term argument) {
  return make(Kind::Apply, std::move(function), std::move(argument));
}
inline Term let(Name name, Term value, Term body) {
  return make(Kind::Let, std::move(value), std::move(body), name);
}
inline Term mu(Name name, Term body) { return make(Kind::Mu, std::move(body), {}, name); }
inline Term mu_tilde(Name name, Term body) {
  return make(Kind::MuTilde, std::move(body), {}, name);
}
inline Term push(Term argument, Term rest) {
  return make(Kind::Stack, std::move(argument), std::move(rest));
}
inline Term command(Term term, Term context) {
  return make(Kind::Command, std::move(term), std::move(context));
}
/// [a] M
inline Term named(Term context, Term term) {
  return make(Kind::Command, std::move(term), std::move(context), {}, 0, Notation::Bracket);
}
Term numeral(std::uint64_t count);

}  // namespace mutilde

template <>
struct std::hash<mutilde::Term> {
  std::size_t operator()(const mutilde::Term& term) const noexcept { return term->hash; }
};
