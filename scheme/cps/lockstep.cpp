#include "scheme/cps/lockstep.hpp"

#include <algorithm>
#include <deque>
#include <map>

#include "base/persistent_map.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

/// An unknown is a Local, a closure a LocalCo with its number, and a total test the Call of it.
struct Meant {
  Term value;
  bool is_used_once =
      true;  ///< Only then is a closure entered by one side alone at no risk of cost.
};
using Scope = PersistentMap<Meant>;

/// A Let, If or Call that waits for a part; without a term, it passes its value to a closure.
struct Frame {
  Term term;
  Scope scope;
  std::vector<Meant> values;
  const Frame* below;
};

/// A `lambda`, or the frames at which the branches of an `if` join.
struct Closure {
  Term code;
  Scope scope;
  const Frame* frames;
  std::size_t activation;  ///< Of the body in which it was made.
};

/// A term to evaluate; or else a value to return.
struct Point {
  Term term;
  Scope scope{};
  const Frame* frames = nullptr;
  Meant value{};
};

struct Event {
  enum class Form : std::uint8_t { Returns, Tests, Calls, Reads };
  Form form;
  std::vector<Meant> values;  ///< Of a call, the operator first.
  const Frame* frames;        ///< Of a test, the first is the If.
};

class Side {
 public:
  Side(const Term& whole, const std::unordered_set<Name>& changing) : changing_(changing) {
    for_each_node(whole, [&](const Term& part) {
      if (part->is(Kind::Local)) ++uses_[part->number];
      return true;
    });
  }

  Event advance(Point point, std::size_t activation) {
    activation_ = activation;
    for (;; spend(4)) {
      std::optional<Event> event = point.term ? descend(point) : give_back(point);
      if (event) return std::move(*event);
    }
  }

  [[nodiscard]] const Closure* closure(const Term& value) const {
    return value->is(Kind::LocalCo) ? &closures_[value->number] : nullptr;
  }
  static Abstraction parts_of(const Closure& closure) {
    return closure.code ? abstraction_of(closure.code) : Abstraction{{Term()}, {}};
  }

  /// There is an operand for each parameter.
  Point entered(const Closure& closure, std::span<const Meant> operands, const Frame* frames) {
    if (!closure.code) return {{}, {}, closure.frames, operands[0]};
    const Abstraction parts = abstraction_of(closure.code);
    Point inside{parts.body, closure.scope, frames};
    for (std::size_t at = 0; at < operands.size(); ++at)
      bind_to(inside.scope, parts.parameters[at]->number, operands[at]);
    return inside;
  }
  [[nodiscard]] bool can_enter(const std::vector<Meant>& call) const {
    const Closure* known = closure(call[0].value);
    if (known == nullptr) return false;
    const Abstraction parts = parts_of(*known);
    return parts.convention == Convention::Fixed && parts.takes(call.size() - 1);
  }

  /// Frames that do more than make one call become a closure, so that they are compared only once.
  const Frame* joined(const Frame* frames) {
    if (frames == nullptr) return nullptr;
    const bool only_calls =
        !frames->term || (frames->term->is(Kind::Call) && frames->values.size() == 1 &&
                          !frames->term->operands()->second);
    if (frames->below == nullptr && only_calls &&
        (closure(frames->values[0].value) == nullptr || !frames->values[0].is_used_once))
      return frames;
    return push({{}, {}, {{add({{}, {}, frames, activation_}), false}}, nullptr});
  }

 private:
  const Frame* push(Frame frame) { return &frames_.emplace_back(std::move(frame)); }
  Term add(Closure made) {
    closures_.push_back(std::move(made));
    return make(Kind::LocalCo, {}, {}, {}, static_cast<std::uint32_t>(closures_.size() - 1));
  }
  void bind_to(Scope& scope, std::uint32_t local, const Meant& meant) {
    scope.set(local, {meant.value, meant.is_used_once && uses_[local] == 1});
  }

  std::optional<Event> descend(Point& point) {
    const Term term = std::exchange(point.term, {});
    if (term->is(Kind::Letrec)) {
      const Recursion group = recursion_of(term);
      const std::size_t first = closures_.size();
      for (std::size_t at = 0; at < group.names.size(); ++at)
        point.scope.set(group.names[at]->number,
                        {add({group.procedures[at], {}, nullptr, activation_}), false});
      for (std::size_t at = first; at < closures_.size(); ++at) closures_[at].scope = point.scope;
      point.term = group.body;
    } else if (!is_value(*term)) {
      point.frames = push({term, point.scope, {}, point.frames});
      point.term = term->first;
    } else if (term->is(Kind::Free) && changing_.contains(term->name)) {
      return Event{Event::Form::Reads, {{term}}, point.frames};
    } else if (term->is(Kind::Local)) {
      point.value = point.scope[term->number];
    } else {
      point.value = {term->is(Kind::Procedure) ? add({term, point.scope, nullptr, activation_})
                                               : term};
    }
    return std::nullopt;
  }

  std::optional<Event> give_back(Point& point) {
    if (point.frames == nullptr) return Event{Event::Form::Returns, {point.value}, nullptr};
    Frame frame = *point.frames;
    if (frame.term && frame.term->is(Kind::If))
      return Event{Event::Form::Tests, {point.value}, point.frames};
    if (frame.term && frame.term->is(Kind::Let)) {
      if (!is_sequence(frame.term)) bind_to(frame.scope, frame.term->number, point.value);
      point = {frame.term->body(), frame.scope, frame.below};
      return std::nullopt;
    }
    frame.values.push_back(point.value);
    const Terms operands = frame.term ? items_of(frame.term->operands()) : Terms();
    if (frame.term && frame.values.size() == 1 && is_call_to(frame.term, Action::Assign))
      frame.values.push_back({operands[0]});
    if (frame.values.size() <= operands.size()) {
      point = {operands[frame.values.size() - 1], frame.scope, push(frame)};
    } else if (frame.values[0].is_used_once && can_enter(frame.values)) {
      point =
          entered(*closure(frame.values[0].value), std::span(frame.values).subspan(1), frame.below);
    } else if (frame.term && is_total_test(frame.term, operands.size())) {
      Terms values;
      for (const Meant& operand : std::span(frame.values).subspan(1))
        values.push_back(operand.value);
      point = {{}, {}, frame.below, {call(frame.term->function(), values)}};
    } else {
      return Event{Event::Form::Calls, std::move(frame.values), frame.below};
    }
    return std::nullopt;
  }

  static bool is_total_test(const Term& call, std::size_t count) {
    return (is_call_to(call, Action::Test) || is_call_to(call, Action::Identify)) &&
           row_called(call)->operands.empty() && row_called(call)->takes(count);
  }

  const std::unordered_set<Name>& changing_;
  std::unordered_map<std::uint32_t, std::size_t> uses_;
  std::deque<Frame> frames_;
  std::deque<Closure> closures_;
  std::size_t activation_ = 0;
};

class Steps {
 public:
  Steps(const Lockstep& rules, const Term& left, const Term& right)
      : rules_(rules),
        sides_{Side(left, rules.changing[0]), Side(right, rules.changing[1])},
        open_{{{Point{left}, Point{right}}, 0}} {}

  bool all_agree(Fuel effort) {
    for (const Allowance allowance(effort); !open_.empty();) {
      Task task = std::move(open_.back());
      open_.pop_back();
      if (allowance.spent() || !step(task)) return false;
    }
    return true;
  }

 private:
  struct Task {
    std::array<Point, 2> points;
    std::size_t activation;
  };

  bool step(const Task& task) {
    std::array events{sides_[0].advance(task.points[0], task.activation),
                      sides_[1].advance(task.points[1], task.activation)};
    const auto is_at_closure = [&](std::size_t side) {
      return events[side].form == Event::Form::Calls && sides_[side].can_enter(events[side].values);
    };
    for (std::size_t entries = 0; is_at_closure(0) != is_at_closure(1); ++entries) {
      const std::size_t side = is_at_closure(0) ? 0 : 1;
      if (entries > 8) return false;
      Side& own = sides_[side];
      const std::vector<Meant>& values = events[side].values;
      events[side] = own.advance(own.entered(*own.closure(values[0].value),
                                             std::span(values).subspan(1), events[side].frames),
                                 task.activation);
    }
    const auto& [left, right] = events;
    if (left.form != right.form || left.values.size() != right.values.size()) return false;
    for (std::size_t at = 0; at < left.values.size(); ++at) {
      if (!are_related(left.values[at].value, right.values[at].value,
                       left.form == Event::Form::Calls && at == 0))
        return false;
    }
    go_on(events, task.activation);
    return true;
  }

  void go_on(const std::array<Event, 2>& events, std::size_t activation) {
    const auto& [left, right] = events;
    if (left.form == Event::Form::Tests) {
      const std::array joins{sides_[0].joined(left.frames->below),
                             sides_[1].joined(right.frames->below)};
      for (const unsigned branch : {0U, 1U})
        open_.push_back(
            {{Point{left.frames->term->second->child(branch), left.frames->scope, joins[0]},
              Point{right.frames->term->second->child(branch), right.frames->scope, joins[1]}},
             activation});
      return;
    }
    const Term& callee = left.values[0].value;
    if (left.form == Event::Form::Returns ||
        (callee->is(Kind::Primitive) && primitive_of(callee).is(Action::Fail)))
      return;
    const Meant result{unknown()};
    open_.push_back(
        {{Point{{}, {}, left.frames, result}, Point{{}, {}, right.frames, result}}, activation});
  }

  bool are_related(const Term& left, const Term& right, bool is_only_called = false) {
    if (stack_low()) return deeper([&] { return are_related(left, right, is_only_called); });
    spend(1);
    if (!left || !right || left->kind != right->kind) return !left && !right;
    if (left->is(Kind::Free)) return rules_.are_counterparts(left->name, right->name);
    if (left->is(Kind::LocalCo)) return are_related_closures(left, right, is_only_called);
    if (rules_.minds_literals &&
        (left->is(Kind::Cons) || left->is(Kind::Vector) || is_constant(left, Type::String)))
      return left == right && literals_[0].try_emplace(&*left, &*right).first->second == &*right &&
             literals_[1].try_emplace(&*right, &*left).first->second == &*left;
    if (!left->is(Kind::Call) && !left->is(Kind::Argument)) return left == right;
    return are_related(left->first, right->first) && are_related(left->second, right->second);
  }

  bool are_related_closures(const Term& left, const Term& right, bool is_only_called) {
    const std::array closures{*sides_[0].closure(left), *sides_[1].closure(right)};
    const std::array parts{Side::parts_of(closures[0]), Side::parts_of(closures[1])};
    const std::size_t count = parts[0].parameters.size();
    if (count != parts[1].parameters.size() || parts[0].convention != parts[1].convention)
      return false;
    const bool is_continuation = !closures[0].code || (count == 1 && is_receiver(parts[0]));
    if (rules_.minds_identity && !is_only_called && !is_continuation &&
        (closures[0].activation != closures[1].activation ||
         partners_[0].try_emplace(left->number, right->number).first->second != right->number ||
         partners_[1].try_emplace(right->number, left->number).first->second != left->number))
      return false;
    if (!assumed_.emplace(left->number, right->number).second) return true;
    std::vector<Meant> operands(count);
    for (Meant& operand : operands) operand = {unknown()};
    open_.push_back(
        {{sides_[0].entered(closures[0], operands, nullptr),
          sides_[1].entered(closures[1], operands, nullptr)},
         is_continuation && !rules_.may_return_twice ? closures[0].activation : ++activations_});
    return true;
  }

  // A parameter that is assigned has left its name to its box.
  [[nodiscard]] bool is_receiver(const Abstraction& parts) const {
    const Term& body = parts.body;
    const bool is_boxed = body->is(Kind::Let) && op_of(body->value()) == Op::Box &&
                          body->value()->operands()->first == parts.parameters[0];
    return rules_.receivers.contains(parts.parameters[0]->number) ||
           (is_boxed && rules_.receivers.contains(body->number));
  }

  Term unknown() { return binders_.fresh_variable({}); }

  const Lockstep& rules_;
  std::array<Side, 2> sides_;
  std::vector<Task> open_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> assumed_;
  std::array<std::map<std::uint32_t, std::uint32_t>, 2> partners_;
  std::array<std::map<const Node*, const Node*>, 2> literals_;
  Binders binders_;
  std::size_t activations_ = 0;
};

}  // namespace

bool Lockstep::relates(const Term& left, const Term& right) const {
  return Steps(*this, left, right).all_agree(10'000 + 200 * (Fuel{left->size} + right->size));
}

}  // namespace mutilde::scheme
