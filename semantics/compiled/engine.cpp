#include "semantics/compiled/engine.hpp"

#include <algorithm>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde::compiled {
namespace {

const Shape kIndirection{.kind = Shape::Kind::Indirection, .size = 1};
const Shape kRunning{.kind = Shape::Kind::Running};

// A frame ends in the address of a Site, or in one of these odd numbers.
constexpr Datum kUpdate = 1;  // Of the thunk below it.
constexpr Datum kBottom = 3;
constexpr Datum kArguments = 3;  // With 2n more, for the n arguments below it.

// A space starts as one huge page, of which only so much is used as keeps collecting cheap.
constexpr std::size_t kFirstSpace = kHugePage / sizeof(Datum);
constexpr std::size_t kLeastRoom = kFirstSpace / 4;

template <class T>
const T* at(Datum word) {
  return reinterpret_cast<const T*>(word);
}
Datum* words_of(Datum object) { return reinterpret_cast<Datum*>(object); }
Datum datum(const void* pointer) { return reinterpret_cast<Datum>(pointer); }
std::intptr_t number(Datum word) { return static_cast<std::intptr_t>(word); }

// Makes `to(i)` a copy of `from(i)` for each i. A few words are all read before any is written, so
// that no read waits for the address of a write; and memmove would cost more than the rest.
template <class To, class From>
[[gnu::always_inline]] inline void copy_few(std::size_t count, To to, From from) {
  const auto copy = [&](auto... index) __attribute__((always_inline)) {
    const std::array<Datum, sizeof...(index)> words{from(index)...};
    const std::array<Datum*, sizeof...(index)> places{to(index)...};
    ((*places[index] = words[index]), ...);
  };
  if (count == 1) return copy(0U);
  if (count == 2) return copy(0U, 1U);
  if (count == 0) return;
  copy(0U, 1U, 2U);
  for (std::size_t index = 3; index < count; ++index) {
    *to(index) = from(index);
    asm volatile("");
  }
}

auto places(Datum* first) {
  return [first](std::size_t index) { return first + index; };
}
auto taken_from(const Datum* first) {
  return [first](std::size_t index) { return first[index]; };
}

}  // namespace

Engine::Engine(const Core& core, Collection collection)
    : image_(core),
      always_collects_(collection == Collection::Always),
      stretch_(always_collects_ ? 1
                                : std::clamp<std::int64_t>(
                                      (1 << 15) / static_cast<std::int64_t>(image_.words), 1, 256)),
      slack_(static_cast<std::size_t>(stretch_ + 2) * image_.words),
      steps_left_(stretch_ - 1),
      file_(image_.constants.rbegin(), image_.constants.rend()),
      space_(std::max(kFirstSpace, kLeastRoom + slack_)),
      stack_(1024 + 3 * slack_ / 2),
      free_(space_.data()),
      limit_(free_ + kLeastRoom),
      top_(stack_.data()) {
  file_.resize(file_.size() + image_.registers + 4);
  registers_ = file_.data() + image_.constants.size();
  *top_ = kBottom;
  for (std::size_t count = 1; count <= kMostArguments; ++count) {
    applying_[count] = {static_cast<Datum>(Operation::Apply), count};
    std::iota(applying_[count].begin() + 2, applying_[count].end(), Datum{0});
  }
  for (const Shape* root : image_.roots) {
    *free_ = datum(root);
    kept.push_back(datum(std::exchange(free_, free_ + 2)));
  }
}

void Engine::require_room(std::size_t words) {
  const std::uint64_t allowed = current_limits().memory / 4 + (std::uint64_t{4} << 20U);
  if (std::uint64_t{words} * sizeof(Datum) > allowed)
    throw LimitReached(
        Limit::Memory,
        format("the evaluator's heap of {} MB is full (it is a quarter of {@memory})",
               grouped(allowed >> 20U)));
}

// Only a pointer to an object is an even word that points into the space.
void Engine::move_to(Space& target, std::span<Datum> live) {
  const Datum begin = datum(space_.data());
  const Datum length = datum(free_) - begin;
  const Datum target_begin = datum(target.data());
  const Datum target_length = target.size() * sizeof(Datum);
  Datum* end = target.data();
  const auto forward = [&](Datum& word) {
    while (word - begin < length && word % 2 == 0) {
      Datum* object = words_of(word);
      if (*object - target_begin < target_length) {
        word = *object;
        return;
      }
      const Shape& shape = shape_of(word);
      if (&shape == &kIndirection) {
        word = object[1];
        continue;
      }
      end[0] = object[0];
      end[1] = 0;
      copy_few(shape.size, places(end + 1), taken_from(object + 1));
      word = *object = datum(std::exchange(end, end + 1 + std::max(shape.size, 1U)));
    }
  };
  for (const std::span<Datum> roots : {live, std::span(kept), std::span(stack_.data(), top_ + 1)})
    std::ranges::for_each(roots, forward);
  for (Datum* word = target.data(); word != end; ++word) forward(*word);
  free_ = end;
  space_ = std::move(target);
}

// The room that is left is a multiple of the work of collecting, as far as the limit allows.
void Engine::collect(std::span<Datum> live) {
  if (spare_.size() != space_.size()) spare_ = Space(space_.size());
  move_to(spare_, live);
  const auto used = static_cast<std::size_t>(free_ - space_.data());
  const std::size_t work = used + static_cast<std::size_t>(top_ - stack_.data()) + kept.size();
  spend(work / 4);
  const std::size_t room = std::max(2 * work, std::clamp(12 * work, kLeastRoom, 2 * kLeastRoom));
  if (used + room + slack_ > space_.size()) {
    require_room(used + 2 * work);
    spare_ = Space();
    Space larger(used + 2 * room + slack_);
    move_to(larger, live);
  }
  limit_ = space_.data() + std::min(space_.size() - slack_, used + std::max(room, 12 * work));
}

bool Engine::pause(std::span<Datum> live, const Allowance& allowance) {
  steps_left_ = stretch_ - 1;
  if (free_ > limit_ || always_collects_) collect(live);
  if (const auto depth = static_cast<std::size_t>(top_ - stack_.data());
      depth + slack_ >= stack_.size()) {
    require_room(stack_.size());
    Space larger(2 * stack_.size());
    top_ = std::copy(stack_.data(), top_ + 1, larger.data()) - 1;
    stack_ = std::move(larger);
  }
  spend(static_cast<Fuel>(stretch_));
  if (!allowance.spent()) return true;
  ++steps_left_;  // The step is tried again, and must then be made.
  return false;
}

// A step is a call, the forcing of a thunk, or a return to a site. Only there may it pause.
Datum Engine::run(const Allowance& allowance) {
  Datum* const r = registers_;
  const Datum* pc = next_;
  Datum* free = free_;
  Datum* top = top_;
  std::int64_t steps = steps_left_;
  Datum value = 0;
  const Site* site = nullptr;
  std::size_t count = 0;

  const auto leave = [&](Datum result) __attribute__((always_inline)) {
    free_ = free;
    top_ = top;
    steps_left_ = steps;
    return result;
  };
  const auto goes_on = [&](const Datum* resumption, Datum* live, std::size_t words)
                           __attribute__((always_inline)) {
                             leave(0);
                             next_ = resumption;
                             const bool may = pause({live, words}, allowance);
                             free = free_;
                             top = top_;
                             steps = steps_left_;
                             return may;
                           };
  const auto operands = [&](std::size_t first) __attribute__((always_inline)) {
    return [r, list = pc + first](std::size_t index) { return r[number(list[index])]; };
  };
  const auto named = [&](const Registers& list) __attribute__((always_inline)) {
    return [r, &list](std::size_t index) { return r + list[index]; };
  };
  const auto construct = [&](std::size_t size) __attribute__((always_inline)) {
    *free = pc[2];
    copy_few(size, places(free + 1), operands(3));
    return datum(std::exchange(free, free + 1 + std::max<std::size_t>(size, 1)));
  };
  const auto allocate = [&](std::size_t size) __attribute__((always_inline)) {
    Datum* const target = r + pc[1];
    *target = construct(size);
    pc += 3 + size;
  };
  const auto await = [&]() __attribute__((always_inline)) {
    const std::size_t size = site->saved.size;
    copy_few(size, places(top + 1), [&](std::size_t index) { return r[site->saved[index]]; });
    top += size + 1;
    *top = datum(site);
  };
  const auto keep_arguments = [&](std::size_t from) __attribute__((always_inline)) {
    copy_few(count - from, places(top + 1), taken_from(r + 1 + from));
    top += count - from + 1;
    *top = kArguments + 2 * (count - from);
  };
  const auto pass = [&](std::size_t given) __attribute__((always_inline)) {
    copy_few(given, places(r + pc[2]), operands(4));
  };
  const auto extend_neutral = [&](Datum argument) __attribute__((always_inline)) {
    free[0] = datum(&kApplication);
    free[1] = value;
    free[2] = argument;
    value = datum(std::exchange(free, free + 3));
  };
  const auto is_value = [&]() __attribute__((always_inline)) {
    if (*words_of(value) == datum(&kIndirection)) value = *fields_of(value);
    return shape_of(value).kind < Shape::Kind::Thunk;
  };

  for (;;) {
    switch (static_cast<Operation>(*pc)) {
      case Operation::Allocate0: allocate(0); continue;
      case Operation::Allocate1: allocate(1); continue;
      case Operation::Allocate2: allocate(2); continue;
      case Operation::Allocate3: allocate(3); continue;
      case Operation::Allocate:
        r[pc[1]] = datum(free);
        allocate(at<Shape>(pc[2])->size);
        continue;
      case Operation::Construct1: value = construct(1); goto give;
      case Operation::Construct2: value = construct(2); goto give;
      case Operation::Call1: pass(1); goto call;
      case Operation::Call2: pass(2); goto call;
      case Operation::Call3: pass(3); goto call;
      case Operation::Call:
        copy_few(pc[3], places(r + 1), operands(4));
        copy_few(pc[3], places(r + pc[2]), taken_from(r + 1));
        goto call;
      case Operation::Apply1:
        value = r[number(pc[2])];
        if (const Datum argument = r[number(pc[3])]; is_value() && steps > 0) {
          const Shape& shape = shape_of(value);
          --steps;
          if (shape.arity == 0) {
            extend_neutral(argument);
            goto give;
          }
          Datum* const parameter = r + shape.parameter;
          pc = shape.arity == 1 ? shape.body : shape.partial[1];
          copy_few(shape.size, named(shape.fields), taken_from(fields_of(value)));
          *parameter = argument;
          continue;
        }
        [[fallthrough]];
      case Operation::Apply: {
        count = pc[1];
        value = r[number(pc[2])];
        const bool is_ready = is_value();
        copy_few(count, places(r + 1), operands(3));
        if (is_ready) goto apply;
        keep_arguments(0);
        goto force;
      }
      case Operation::Return: value = r[number(pc[1])]; goto give;
      case Operation::Force: value = r[number(pc[1])]; goto force;
      case Operation::Jump: pc = at<Datum>(pc[1]); continue;
      case Operation::Await:
        site = at<Site>(pc[1]);
        await();
        pc += 2;
        continue;
      case Operation::Select:
        site = at<Site>(pc[1]);
        value = r[pc[2]];
        if (is_value()) goto select;
        await();
        goto force;
    }
    __builtin_unreachable();

  call:
    if (--steps < 0 && !goes_on(*at<const Datum*>(pc[1]), r + pc[2], pc[3])) [[unlikely]]
      return 0;
    pc = *at<const Datum*>(pc[1]);
    continue;

  force:
    if (shape_of(value).kind == Shape::Kind::Thunk) {
      if (--steps < 0) [[unlikely]] {
        *r = value;
        if (!goes_on(kForce.data(), r, 1)) return 0;
        value = *r;
      }
      const Shape& shape = shape_of(value);
      const bool is_last = *top == kUpdate;
      pc = shape.body;
      copy_few(shape.size, named(shape.fields), taken_from(fields_of(value)));
      // A thunk that is the last thing another does is that other, so a loop needs no stack.
      if (is_last) {
        words_of(value)[0] = datum(&kIndirection);
        words_of(value)[1] = top[-1];
      } else {
        words_of(value)[0] = datum(&kRunning);
        top[1] = value;
        top[2] = kUpdate;
        top += 2;
      }
      continue;
    }
    if (shape_of(value).kind == Shape::Kind::Indirection) {
      value = *fields_of(value);
      goto force;
    }
    if (shape_of(value).kind == Shape::Kind::Running)
        [[unlikely]] {  // It needs itself, and so never ends.
      start(value);
      while (!allowance.spent()) spend(std::min<Fuel>(allowance.left(), 1U << 16U));
      return leave(0);
    }

  give:
    if (*top == kUpdate) {
      words_of(top[-1])[0] = datum(&kIndirection);
      words_of(top[-1])[1] = value;
      top -= 2;
    }
    if (*top % 2 != 0) {
      if (*top == kBottom) return leave(value);
      count = (*top - kArguments) / 2;
      top -= count + 1;
      copy_few(count, places(r + 1), taken_from(top + 1));
      goto apply;
    }
    if (--steps < 0) [[unlikely]] {
      *r = value;
      if (!goes_on(kReturn.data(), r, 1)) return 0;
      value = *r;
    }
    site = at<Site>(*top);
    top -= site->saved.size + 1;
    copy_few(site->saved.size, named(site->saved), taken_from(top + 1));

  select:
    if (const Shape& shape = shape_of(value); shape.cases == site->cases) {
      const Site::Arm& arm = site->arms[shape.choice];
      pc = arm.code[shape.size];
      if (pc != nullptr) {
        copy_few(shape.size, places(r + arm.parameter), taken_from(fields_of(value)));
        continue;
      }
    }
    *r = value;
    pc = site->otherwise;
    continue;

  apply:
    if (--steps < 0) [[unlikely]] {
      *r = value;
      if (!goes_on(applying_[count].data(), r, count + 1)) return 0;
      value = *r;
    }
    if (const Shape& shape = shape_of(value); shape.kind == Shape::Kind::Function) {
      pc = count < shape.arity ? shape.partial[count] : shape.body;
      if (count > shape.arity) {
        keep_arguments(shape.arity);
        count = shape.arity;
      }
      const std::size_t size = shape.size;
      copy_few(count, places(r + shape.parameter), taken_from(r + 1));
      copy_few(size, named(shape.fields), taken_from(fields_of(value)));
      continue;
    }
    for (std::size_t index = 1; index <= count; ++index) extend_neutral(r[index]);
    goto give;
  }
}

}  // namespace mutilde::compiled
