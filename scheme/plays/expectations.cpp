#include "scheme/plays/expectations.hpp"

#include <algorithm>

#include "base/stack.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Shape = Signature::Form;

Signature part_of(const Signature& whole, bool is_pair, std::size_t index) {
  const Signature own = whole.restricted(is_pair ? Type::Pair : Type::Vector);
  return own.parts.empty() ? own : own.parts[is_pair ? index : 0];
}

bool has_arrow(const Signature& signature) {
  return signature.is_arrow() || std::ranges::any_of(signature.parts, has_arrow);
}

}  // namespace

// The operands of a call are a list that fits its parameters.
std::optional<Expectations::Part> Expectations::part_at(std::size_t event,
                                                        const std::string& path) const {
  const std::optional<Way> way = read_path(path);
  if (!way || event >= events_.size()) return std::nullopt;
  const Event& source = events_[event];
  Part part{source.value, returns_[source.from]};
  if (way->object) {
    const auto known = promises_.objects.find(*way->object);
    if (known == promises_.objects.end() || known->second.second.size() != 1 ||
        !events_.back().held)
      return std::nullopt;
    part = {items_of(events_.back().held)[*way->object], known->second.second[0]};
  } else if (source.form == Event::Form::Calls) {
    const Signature& arrow = promises_.procedures.at(source.callee).second;
    part.signature = {};
    for (std::size_t at = arrow.parts.size(); at-- > 1;)
      part.signature = {Shape::Pair, {arrow.parts[at - 1], part.signature}};
  }
  for (const auto [is_of_pair, index] : way->fields) {
    if (!part.value || !part.value->is(is_of_pair ? Kind::Cons : Kind::Vector)) return std::nullopt;
    const Terms fields = fields_of(part.value);
    if (index >= fields.size()) return std::nullopt;
    part = {fields[index], part_of(part.signature, is_of_pair, index)};
  }
  return part.value ? std::optional(part) : std::nullopt;
}

Signature Expectations::of(const Move& move) const {
  if (move.path) {
    const std::optional<Part> part = part_at(move.event, *move.path);
    return part ? part->signature.restricted(Type::Procedure) : Signature();
  }
  const Signature& arrow = promises_.procedures.at(events_[move.event].callee).second;
  return arrow.is_arrow() ? arrow.parts.back() : Signature();
}

// A program may jump by itself, and so return from a move that is not the latest.
std::optional<std::size_t> Expectations::waiting_call() const {
  std::vector<std::size_t> calls;
  for (std::size_t at = 0; at < events_.size(); ++at) {
    if (at > 0 && !play_.moves[at - 1].path && !calls.empty()) calls.pop_back();
    if (events_[at].form == Event::Form::Calls)
      calls.push_back(at);
    else
      std::erase_if(calls, [&](std::size_t call) { return call >= events_[at].from; });
  }
  return calls.empty() ? std::nullopt : std::optional(calls.back());
}

bool Expectations::admit(const Move& move) {
  if (move.event >= events_.size() ||
      (claim_.outside.no_jumps && !move.path && waiting_call() != move.event))
    return false;
  const std::optional<Part> target = move.path ? part_at(move.event, *move.path) : std::nullopt;
  if (move.path ? !target || !is_constant(target->value, Type::Procedure) ||
                      !is_constant(tail_of(move.value), Type::Null)
                : events_[move.event].form != Event::Form::Calls)
    return false;
  // Of several arrows, the signature does not say which guards the procedure.
  if (target && std::ranges::count_if(target->signature.alternatives(), &Signature::is_arrow) > 1)
    return false;
  writes_ = !move.writes.empty();
  const Signature wanted = of(move);
  returns_.push_back(move.path && wanted.is_arrow() ? wanted.parts.back() : Signature());
  if (!std::ranges::all_of(move.writes, [&](const Write& write) { return admit(write); }))
    return false;
  if (!move.path || !wanted.is_arrow()) return admit(move.value, wanted);
  const Terms values = items_of(move.value);
  bool fit = values.size() + 1 == wanted.parts.size();
  for (std::size_t at = 0; fit && at < values.size(); ++at)
    fit = admit(values[at], wanted.parts[at]);
  return fit;
}

// What the outside writes into an object must fit each signature that the object has.
bool Expectations::admit(const Write& write) {
  std::optional<Part> target;
  std::vector<Signature> signatures;
  if (const auto number = object_in(write.target); number && promises_.objects.contains(*number)) {
    target = {play_.objects[*number], {}};
    signatures = promises_.objects[*number].second;
    promises_.objects[*number].first = SIZE_MAX;
  } else if (mark_of(write.target) == Mark::HandedBack) {
    const Terms items = items_of(write.target->first);
    target = part_at(items[1]->number, items[0]->name.text());
    if (target) signatures = {target->signature};
  }
  if (!target) return false;
  const bool is_pair = target->value->is(Kind::Cons);
  if (is_pair ? !claim_.outside.aliasing : !target->value->is(Kind::Vector)) return false;
  return write.index < fields_of(target->value).size() &&
         std::ranges::all_of(
             signatures,
             [&](const Signature& signature) {
               return admit(write.value, part_of(signature, is_pair, write.index));
             });
}

bool Expectations::admit(const Term& value, const Signature& signature) {
  if (stack_low()) return deeper([&] { return admit(value, signature); });
  spend(4);
  const std::vector<Signature> choices = signature.alternatives();
  const auto may_fit = [&](const Signature& choice) {
    return value->is(Kind::Vector) || is_among(type_of(*value), choice.types());
  };
  if (std::ranges::count_if(choices, may_fit) == 1)
    return fits(value, *std::ranges::find_if(choices, may_fit));
  const Promises before = promises_;
  return std::ranges::any_of(choices, [&](const Signature& choice) {
    promises_ = before;
    return may_fit(choice) && fits(value, choice);
  });
}

bool Expectations::fits(const Term& value, const Signature& choice) {
  const bool is_any = choice.is(Shape::Any);
  switch (mark_of(value)) {
    case Mark::None: break;
    case Mark::Invalid: return false;
    case Mark::Unspecified: return is_any;
    case Mark::Procedure:
    case Mark::Pure: return admit_procedure(value, choice);
    case Mark::Object: return admit_object(*object_in(value), choice);
    case Mark::HandedBack: {
      const Terms items = items_of(value->first);
      const std::optional<Part> part = part_at(items[1]->number, items[0]->name.text());
      if (!part || items[0]->name.text().starts_with('@') || has_arrow(part->signature) ||
          part->value->is(Kind::Sealed))
        return false;
      // What has only just been handed over is still as the event shows it.
      bool is_shown = items[1]->number + 1 == events_.size() && !writes_;
      for_each_mark(part->value, [&](const Term& /*vector*/) { is_shown = false; });
      return is_any || (is_shown && admit(part->value, choice));
    }
  }
  if (value->is(Kind::Cons))
    return admit(value->car(), is_any ? choice : choice.parts[0]) &&
           admit(value->cdr(), is_any ? choice : choice.parts[1]);
  if (is_constant(value, Type::Inexact)) return claim_.outside.has_numbers;
  return is_among(type_of(*value), kPlainTypes | types(Type::String)) &&
         (!choice.is(Shape::Nat) || atom_of(*value).number >= 0);
}

bool Expectations::admit_procedure(const Term& mark, const Signature& choice) {
  const Terms items = items_of(mark->first);
  const bool is_pure = mark_of(mark) == Mark::Pure;
  const bool counts_fit = choice.is_arrow()
                              ? items.size() > 1 && items[1]->number + 1 == choice.parts.size()
                              : choice.is(Shape::Any) && items.size() == 1;
  const std::pair promise(mark, choice);
  if (!counts_fit || is_pure != choice.is_pure ||
      promises_.procedures.emplace(items[0]->name, promise).first->second != promise)
    return false;
  // It gives the same object each time, which would no longer fit once a program had changed it.
  if (is_pure && (choice.parts.back().types_within(0) & claim_.contents().traits.writes) != 0)
    return false;
  for (std::size_t at = 2; at < items.size(); ++at) {
    bool is_plain = true;
    if (at > 2) for_each_mark(items[at]->car(), [&](const Term& /*mark*/) { is_plain = false; });
    for_each_mark(items[at], [&](const Term& inner) {
      is_plain = is_plain && mark_of(inner) != Mark::HandedBack;
    });
    if (!is_plain || !admit(at == 2 ? items[at] : items[at]->cdr(), choice.parts.back()))
      return false;
  }
  return true;
}

// One that was supplied or written before may since have been changed, so it is only known to be
// something.
bool Expectations::admit_object(std::size_t number, const Signature& choice) {
  if (number >= play_.objects.size()) return false;
  const Term& object = play_.objects[number];
  const bool is_pair = object->is(Kind::Cons);
  const bool is_any = choice.is(Shape::Any);
  if ((!is_pair && !object->is(Kind::Vector)) ||
      !is_among(is_pair ? Type::Pair : Type::Vector, choice.types()))
    return false;
  if (above_.contains(number)) return is_any && (!is_pair || claim_.outside.aliasing);
  auto& [move, signatures] =
      promises_.objects.try_emplace(number, returns_.size(), std::vector<Signature>())
          .first->second;
  if (move != returns_.size()) return is_any && std::ranges::none_of(signatures, has_arrow);
  if (std::ranges::count(signatures, choice) > 0) return true;
  signatures.push_back(choice);
  above_.insert(number);
  const Terms fields = fields_of(object);
  bool fit = true;
  for (std::size_t at = 0; fit && at < fields.size(); ++at)
    fit = admit(fields[at], part_of(choice, is_pair, at));
  above_.erase(number);
  return fit;
}

}  // namespace mutilde::symbolic
