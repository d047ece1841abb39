// Runs compiled code to a weak head, with a bump pointer and Cheney's collector.
#pragma once

#include <span>

#include "base/blocks.hpp"
#include "semantics/compiled/code.hpp"

namespace mutilde::compiled {

enum class Collection : std::uint8_t { WhenFull, Always };

inline const Datum* fields_of(Datum object) { return reinterpret_cast<const Datum*>(object) + 1; }
inline const Shape& shape_of(Datum object) {
  return **reinterpret_cast<const Shape* const*>(object);
}

class Engine {
 public:
  /// `kept` starts with a thunk for each root.
  Engine(const Core& core, Collection collection);

  /// Begins to evaluate an object, or its application to a variable.
  void start(Datum object) {
    registers_[0] = object;
    next_ = kForce.data();
  }
  void start(Datum function, Datum argument) {
    registers_[0] = function;
    registers_[1] = argument;
    next_ = applying_[1].data();
  }
  /// Goes on, and returns the value; or 0, if the allowance is spent first. Objects may move.
  Datum run(const Allowance& allowance);

  /// The value of an object, if that takes no run: it is one, or it applies a variable to one
  /// argument. Otherwise 0. Nothing moves.
  [[gnu::always_inline]] Datum open(Datum object) {
    const Shape& shape = shape_of(object);
    if (!shape.unary) return shape.kind < Shape::Kind::Thunk ? object : 0;
    const auto [function, parts, argument] = *shape.unary;
    auto* const own = reinterpret_cast<Datum*>(object);
    const Datum head = own[1 + function];
    Datum first = own[1 + parts[0]];
    const Datum second = own[1 + parts[1]];
    Datum* const fresh = free_;
    if (&shape_of(head) != &kVariable || fresh > limit_) return 0;
    if (argument != nullptr) {
      fresh[0] = reinterpret_cast<Datum>(argument);
      fresh[1] = std::exchange(first, reinterpret_cast<Datum>(fresh));
      fresh[2] = second;
      free_ = fresh + 3;
    }
    own[0] = reinterpret_cast<Datum>(&kApplication);
    own[1] = head;
    own[2] = first;
    return object;
  }

  /// This may move objects too.
  Datum new_variable(std::size_t number) {
    if (free_ > limit_) collect({});
    free_[0] = reinterpret_cast<Datum>(&kVariable);
    free_[1] = 2 * number + 1;
    return reinterpret_cast<Datum>(std::exchange(free_, free_ + 2));
  }

  [[nodiscard]] const std::vector<Name>& free_names() const { return image_.free; }
  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Datum) * (2 * space_.size() + stack_.size() + kept.size());
  }

  /// Objects and odd numbers, which the collector keeps up to date.
  MeteredVector<Datum> kept;

 private:
  /// Words that are not written until they are used.
  class Space {
   public:
    explicit Space(std::size_t size = 0)
        : size_(size), words_(size == 0 ? nullptr : Metered<Datum>().allocate(size)) {}
    Space(const Space&) = delete;
    Space& operator=(Space&& other) noexcept {
      std::swap(size_, other.size_);
      std::swap(words_, other.words_);
      return *this;
    }
    ~Space() {
      if (words_ != nullptr) Metered<Datum>().deallocate(words_, size_);
    }
    [[nodiscard]] Datum* data() const { return words_; }
    [[nodiscard]] std::size_t size() const { return size_; }

   private:
    std::size_t size_;
    Datum* words_;
  };
  static constexpr std::array<Datum, 2> kForce{static_cast<Datum>(Operation::Force), 0};
  static constexpr std::array<Datum, 2> kReturn{static_cast<Datum>(Operation::Return), 0};

  /// Pays for the last stretch of steps, and makes room for the next. Returns false if it must
  /// stop.
  bool pause(std::span<Datum> live, const Allowance& allowance);
  void collect(std::span<Datum> live);
  void move_to(Space& target, std::span<Datum> live);
  static void require_room(std::size_t words);

  Image image_;
  bool always_collects_;
  std::int64_t stretch_;  ///< The steps from one pause to the next.
  std::size_t slack_;     ///< The words that they can take.
  std::int64_t steps_left_;
  std::vector<Datum> file_;
  Datum* registers_;
  const Datum* next_ = nullptr;
  std::array<std::array<Datum, 3 + kMostArguments>, 1 + kMostArguments> applying_{};
  Space space_;
  Space spare_;
  Space stack_;
  Datum* free_;
  Datum* limit_;
  Datum* top_;  ///< The last word of the stack that is in use.
};

}  // namespace mutilde::compiled
