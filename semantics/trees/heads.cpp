#include "semantics/trees/heads.hpp"

#include "base/text.hpp"

namespace mutilde {
namespace {

class HeadsByName final : public Heads {
  void differing_parts(Machine& machine, const Head& left, const Head& right,
                       MeteredVector<Parts>& parts) const override {
    if (right.is_top()) return;
    Cell* a = left.state.stack.get();
    Cell* b = right.state.stack.get();
    Choice argument = 0;
    for (; a != b && !a->is_atom() && !b->is_atom();
         a = a->second.get(), b = b->second.get(), ++argument) {
      if (a->first != b->first) parts.push_back({a->first, b->first, argument});
    }
    if (a == b) return;
    // Two different atoms at the ends of the stacks already differ in their first components.
    for (Ref rest_a(a), rest_b(b); rest_a != rest_b; ++argument) {
      const bool ends = rest_a->is_atom() && rest_b->is_atom();
      const Ref first = machine.pop(rest_a);
      if (const Ref second = machine.pop(rest_b); first != second)
        parts.push_back({first, second, argument});
      if (ends) break;
    }
  }

  Ref part(Machine& machine, const Head& head, Choice choice) const override {
    Ref stack = head.state.stack;
    for (; choice > 0; --choice) machine.pop(stack);
    return machine.pop(stack);
  }

  Ref open(const Head& head, std::vector<std::pair<Choice, Ref>>& parts) const override {
    Ref rest = head.state.stack;
    for (; rest->second; rest = rest->second)
      parts.emplace_back(static_cast<Choice>(parts.size()), rest->first);
    return rest;
  }

  [[nodiscard]] Probe probe(Choice /*choice*/, const Ref& /*part*/) const override {
    return {{}, new_unknown()};
  }

  [[nodiscard]] std::string place(Halt /*halt*/, Choice choice) const override {
    return format("in the {} argument of", ordinal(choice + 1));
  }
};

class HeadsByValue final : public Heads {
  static const Ref& part(const Head& head, Choice choice) {
    if (head.halt == Halt::Return) return head.state.focus;
    return choice == kValuePart ? head.state.stack->first : head.state.stack->second;
  }

  void differing_parts(Machine& /*machine*/, const Head& left, const Head& right,
                       MeteredVector<Parts>& parts) const override {
    for (Choice choice = kValuePart;
         choice <= (left.halt == Halt::Call ? kContinuationPart : kValuePart); ++choice) {
      if (part(left, choice) != part(right, choice))
        parts.push_back({part(left, choice), part(right, choice), choice});
    }
  }

  Ref part(Machine& /*machine*/, const Head& head, Choice choice) const override {
    return part(head, choice);
  }

  Ref open(const Head& head, std::vector<std::pair<Choice, Ref>>& parts) const override {
    parts.emplace_back(kValuePart, part(head, kValuePart));
    Ref rest = head.halt == Halt::Call ? part(head, kContinuationPart) : head.state.stack;
    if (!rest->is_atom()) parts.emplace_back(kContinuationPart, std::exchange(rest, {}));
    return rest;
  }

  [[nodiscard]] Probe probe(Choice choice, const Ref& part) const override {
    return {
        new_unknown(part->is(Tag::Closure) || part->is(Tag::Bind) ? part->code()->name : Name()),
        choice == kValuePart ? new_unknown() : Ref()};
  }

  [[nodiscard]] std::string place(Halt halt, Choice choice) const override {
    if (halt == Halt::Return) return "in the function returned to";
    return choice == kValuePart ? "in the function passed to" : "after the call of";
  }
};

}  // namespace

const Heads& heads_by_name() {
  static const HeadsByName heads;
  return heads;
}

const Heads& heads_by_value() {
  static const HeadsByValue heads;
  return heads;
}

}  // namespace mutilde
