// The evaluators' memory: counted cells of one size, from a pool that belongs to the thread.
#pragma once

#include <cstdint>
#include <utility>

#include "syntax/term.hpp"

namespace mutilde {

enum class Tag : std::uint8_t {
  Closure,  ///< `code` in the scope `first`.
  Applied,  ///< By name, for `code` ⟨M | N₁ :: … :: Nₙ :: μ̃x. c⟩: the computation M N₁ … Nₙ.
  Scope,    ///< An environment: the innermost binding is `first`, and the others are `second`.
  // Continuations, which go on with `second`.
  Push,     ///< Apply to `first`. By name this is the pair ⟨first, second⟩.
  Operand,  ///< By value: evaluate `code` in the scope `first`, and apply to that.
  Call,     ///< By value: apply `first`.
  Bind,     ///< By value: run the body of `code`, a let or μ̃, in the scope `first`.
  // Atoms, of any sort. An evaluator halts when it has to look inside one.
  Unknown,  ///< Generic. By name, a continuation that has been taken apart is ⟨first, second⟩.
  Finite,   ///< An element.
  Varying,  ///< A component of the point, in a table that is computed for all points at once.
  Top,      ///< The greatest computation, or `stop`.
};

struct Cell;

class Ref {
 public:
  Ref() = default;
  explicit Ref(Cell* cell);
  Ref(const Ref& other) : Ref(other.cell_) {}
  Ref(Ref&& other) noexcept : cell_(std::exchange(other.cell_, nullptr)) {}
  [[gnu::always_inline]] Ref& operator=(Ref other) noexcept {
    std::swap(cell_, other.cell_);
    return *this;
  }
  ~Ref();

  Cell* operator->() const { return cell_; }
  Cell& operator*() const { return *cell_; }
  [[nodiscard]] Cell* get() const { return cell_; }
  explicit operator bool() const { return cell_ != nullptr; }
  bool operator==(const Ref&) const = default;
  /// Lets go of a cell that has no second part, and returns its first.
  Ref into_first();

 private:
  friend Ref new_cell(Tag tag, const void* datum, Ref first, Ref second, std::uint32_t number);
  static void reclaim(Cell* cell) noexcept;
  Cell* cell_ = nullptr;
};

struct Cell {
  std::uint32_t references;
  std::uint32_t label;  ///< The tag, and above it the number.
  const void* datum;    ///< Read through the accessor that its tag calls for.
  Ref first;
  Ref second;

  [[nodiscard]] Tag tag() const { return static_cast<Tag>(label & 15U); }
  [[nodiscard]] bool is(Tag other) const { return tag() == other; }
  [[nodiscard]] bool is_atom() const { return tag() >= Tag::Unknown; }
  /// Free for whoever drives the evaluator, in any cell but a scope. It is 0 at first.
  [[nodiscard]] std::uint32_t number() const { return label >> 4U; }
  void relabel(Tag tag, std::uint32_t number = 0) {
    label = (number << 4U) | static_cast<std::uint32_t>(tag);
  }
  /// Closure, Applied, Operand and Bind.
  [[nodiscard]] const Node* code() const { return static_cast<const Node*>(datum); }
  /// Unknown: its name, or a hint for one.
  [[nodiscard]] Name name() const { return Name(static_cast<const std::string*>(datum)); }
  /// Scope: how many bindings it has, and its shortcut to a shorter scope.
  [[nodiscard]] std::uint32_t length() const { return number(); }
  [[nodiscard]] const Cell* jump() const { return static_cast<const Cell*>(datum); }
  /// A cell that is not in use is on a list.
  [[nodiscard]] Cell* next_free() const { return static_cast<Cell*>(const_cast<void*>(datum)); }
  void put_on(Cell*& list) { datum = std::exchange(list, this); }
};

inline constinit thread_local Cell* free_cells = nullptr;
Cell* grow_heap();

/// Cells may be made while one of these lives. The last on a thread gives the memory back.
class HeapUser {
 public:
  HeapUser();
  ~HeapUser();
  HeapUser(const HeapUser&) = delete;
  HeapUser& operator=(const HeapUser&) = delete;
};

inline Ref::Ref(Cell* cell) : cell_(cell) {
  if (cell_ != nullptr) ++cell_->references;
}

[[gnu::always_inline]] inline Ref::~Ref() {
  if (cell_ != nullptr && --cell_->references == 0) reclaim(cell_);
}

[[gnu::always_inline]] inline Ref Ref::into_first() {
  Cell* cell = std::exchange(cell_, nullptr);
  if (--cell->references > 0) return cell->first;
  cell->put_on(free_cells);
  return std::move(cell->first);
}

[[gnu::always_inline]] inline Ref new_cell(Tag tag, const void* datum = nullptr, Ref first = {},
                                           Ref second = {}, std::uint32_t number = 0) {
  Ref fresh;
  Cell* cell = free_cells != nullptr ? free_cells : grow_heap();
  free_cells = cell->next_free();
  cell->references = 1;
  cell->relabel(tag, number);
  cell->datum = datum;
  cell->first.cell_ = std::exchange(first.cell_, nullptr);
  cell->second.cell_ = std::exchange(second.cell_, nullptr);
  fresh.cell_ = cell;
  return fresh;
}

inline Ref new_unknown(Name hint = {}, std::uint32_t number = 0) {
  return new_cell(Tag::Unknown, hint.interned(), {}, {}, number);
}
inline Ref new_push(Ref argument, Ref rest) {
  return new_cell(Tag::Push, nullptr, std::move(argument), std::move(rest));
}
inline Ref new_closure(const Node* code, Ref scope) {
  return new_cell(Tag::Closure, code, std::move(scope));
}

// Every 16th cell of a scope also points far back, as in a Fenwick tree, so that a lookup takes
// logarithmic time however many binders there are. A power of two points to its half, which is the
// short way to the outermost names.
inline constexpr std::uint32_t kJumpEvery = 16;
constexpr std::uint32_t jump_from(std::uint32_t length) {
  const std::uint32_t rest = length & (length - 1);
  return rest != 0 ? rest : length / 2 / kJumpEvery * kJumpEvery;
}
const Cell* scope_of_length(const Cell* scope, std::uint32_t length);

[[gnu::always_inline]] inline Ref extend(Ref binding, Ref scope) {
  const std::uint32_t length = scope ? scope->length() + 1 : 1;
  const Cell* jump =
      length % kJumpEvery == 0 ? scope_of_length(scope.get(), jump_from(length)) : nullptr;
  return new_cell(Tag::Scope, jump, std::move(binding), std::move(scope), length);
}

[[gnu::always_inline]] inline const Ref& lookup(const Cell* scope, std::uint32_t index) {
  if (index > 2 * kJumpEvery) return scope_of_length(scope, scope->length() - index)->first;
  for (; index > 0; --index) scope = scope->second.get();
  return scope->first;
}

}  // namespace mutilde
