#include "semantics/normalise/normal_size.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "base/error.hpp"
#include "semantics/machine/machine.hpp"

namespace mutilde {
namespace {

// A suspension's text, with the cells that its variables stand for. Suspensions with the same
// key have the same normal form.
class SuspensionKey {
 public:
  bool take(const Cell& suspension) {
    return suspension.is(Tag::Closure) && add(suspension.code(), suspension.first.get());
  }
  [[nodiscard]] std::uint64_t hash() const { return hash_; }
  bool operator==(const SuspensionKey& other) const { return words_ == other.words_; }

 private:
  static constexpr std::size_t kLongest = 12;

  bool add_word(const void* word) {
    if (length_ == kLongest) return false;
    hash_ = mix(hash_, words_[length_++] = address(word));
    return true;
  }
  bool add_binding(const Cell* scope, std::uint32_t index) {
    const Ref& binding = lookup(scope, index);
    if (length_ < kLongest) kept_[length_] = binding;  // So that its address is not used again.
    return add_word(binding.get());
  }
  bool add(const Node* code, const Cell* scope) {
    if (code->is(Kind::Variable)) return add_binding(scope, code->number);
    if (code->is(Kind::Apply) && code->size <= kLongest)
      return add_word(&kLongest) && add(code->function().get(), scope) &&
             add(code->argument().get(), scope);
    bool fits = !code->has(HasFarIndex) && add_word(code);
    for (std::uint64_t used = code->used; fits && used != 0; used &= used - 1)
      fits = add_binding(scope, static_cast<std::uint32_t>(std::countr_zero(used)));
    return fits;
  }

  std::array<std::uint64_t, kLongest> words_{};
  std::array<Ref, kLongest> kept_{};
  std::size_t length_ = 0;
  std::uint64_t hash_ = 0;
};

class Counter {
 public:
  explicit Counter(Fuel effort) : allowance_(effort) {}

  std::optional<std::uint64_t> count(const Term& term) {
    walk(new_closure(term.get(), {}));
    while (!pending_.empty() && !allowance_.spent()) {
      while (!open_.empty() && open_.back().height >= pending_.size()) close_branch();
      Ref branch = std::move(pending_.back());
      pending_.pop_back();
      if (!recall(*branch)) walk(std::move(branch));
    }
    return allowance_.spent() ? std::nullopt : std::optional(size_);
  }

 private:
  struct Branch {
    SuspensionKey key;
    std::uint64_t size = 0;  ///< While it is open, the count at its start.
    std::size_t height = 0;
  };

  // Counts down a chain of λs and of heads with one argument, and leaves the branches of a fork.
  void walk(Ref focus) {
    for (State state{std::move(focus), end_};; state.stack = end_) {
      while (!allowance_.spent() && machine_->run(state, allowance_.left()) == Halt::Return) {
        state.stack = new_push(new_unknown(), end_);
        ++size_;
      }
      ++size_;
      if (state.stack == end_ || allowance_.spent()) return;
      if (state.stack->second != end_) return fork(state.stack.get());
      ++size_;
      state.focus = state.stack->first;
    }
  }

  void fork(const Cell* stack) {
    const auto before = static_cast<std::ptrdiff_t>(pending_.size());
    for (; stack != end_.get(); stack = stack->second.get(), ++size_)
      pending_.push_back(stack->first);
    std::reverse(pending_.begin() + before, pending_.end());
  }

  // Each look costs a credit, and credits come from the work that hits save, so a term without
  // repeats soon stops paying.
  bool recall(const Cell& branch) {
    if (credit_ == 0 || branch.is_atom()) return false;
    --credit_;
    Branch next{{}, size_, pending_.size()};
    if (!next.key.take(branch)) return false;
    if (const Branch& known = slot(next.key); known.size != 0 && known.key == next.key) {
      if (__builtin_add_overflow(size_, known.size, &size_) || size_ > UINT64_MAX / 2) {
        throw LimitReached(Limit::Size, "the normal form has more than 2^63 nodes");
      }
      credit_ += std::min<std::uint64_t>(known.size / 4, kFirstCredit);
      return true;
    }
    if (!pending_.empty()) open_.push_back(std::move(next));
    return false;
  }

  void close_branch() {
    Branch& branch = open_.back();
    branch.size = size_ - branch.size;
    slot(branch.key) = std::move(branch);
    open_.pop_back();
  }

  Branch& slot(const SuspensionKey& key) {
    if (known_.empty()) known_.resize(256);
    return known_[key.hash() % known_.size()];
  }

  static constexpr std::uint64_t kFirstCredit = 4096;

  std::unique_ptr<Machine> machine_ = kByName.create();
  Allowance allowance_;
  Ref end_ = new_unknown();
  MeteredVector<Ref> pending_;
  MeteredVector<Branch> open_;
  std::vector<Branch> known_;
  std::uint64_t credit_ = kFirstCredit;
  std::uint64_t size_ = 0;
};

}  // namespace

std::optional<std::uint64_t> beta_normal_size(const Term& term, Fuel effort) {
  return Counter(effort).count(term);
}

}  // namespace mutilde
