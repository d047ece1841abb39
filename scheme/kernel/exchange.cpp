#include "scheme/kernel/exchange.hpp"

#include <algorithm>

#include "base/stack.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

Route onward(const Route& route, Type type, const Term& index) {
  return {route.holder, prepended(cons(integer(static_cast<int>(type)), index), route.fields)};
}

// The parameters, if it is a procedure with a fixed number of them.
std::optional<Terms> parameters_of(const Term& value, const Unknowns& unknowns) {
  const Term& code = unknowns.is_own(value) ? unknowns[value].definition : value;
  if (!code->is(Kind::Procedure) && !code->is(Kind::Fix)) return std::nullopt;
  const Abstraction parts =
      abstraction_of(code->is(Kind::Fix) ? recursion_of(code).procedures[code->number] : code);
  return parts.convention == Convention::Fixed ? std::optional(parts.parameters) : std::nullopt;
}

}  // namespace

Exchange::Exchange(Goal& goal, Unknowns& unknowns, Receiver receiver)
    : goal_(goal),
      unknowns_(unknowns),
      memories_{Memory(inquiry_, store(0)), Memory(inquiry_, store(1))},
      receiver_(receiver == Receiver::Reader && (store(0).log || store(1).log) ? Receiver::Primitive
                                                                               : receiver) {}

void Exchange::send(const std::array<Term, 2>& values, const Signature& signature,
                    const Route& route) {
  if (stack_low()) return deeper([&] { send(values, signature, route); });
  spend(4);
  const std::array known{inquiry_.value(values[0]), inquiry_.value(values[1])};
  if (known[0] == known[1] && inquiry_.is_self_related(known[0])) return;
  const std::optional<Type> type = inquiry_.common_type(known[0], known[1]);
  if (!type) throw Unrelated{};
  const auto is_foreign = [&](const Term& value) { return unknowns_.is_foreign(value); };
  const bool is_read = receiver_ == Receiver::Reader;
  if (is_read && *type == Type::Procedure) return;
  if (is_among(*type, kPlainTypes)) {
    if (!inquiry_.are_same(known[0], known[1])) throw Unrelated{};
  } else if (unknowns_.setting.is_exact(*type) &&
             (!is_read || std::ranges::any_of(known, is_foreign))) {
    send_exact(known, *type, unknowns_.restricted(signature, *type), route);
  } else if (*type == Type::Procedure) {
    callables_.push_back({known, &unknowns_.restricted(signature, *type), route});
  } else if (is_among(*type, kStorable)) {
    for (const Term& object : known) {
      if (unknowns_.is_own(object) && !above_.insert(object).second) throw Unrelated{};
      discloses_ = discloses_ || (unknowns_.is_own(object) && !is_read);
    }
    send_fields(known, *type, unknowns_.restricted(signature, *type), route);
    for (const Term& object : known) above_.erase(object);
  } else if (known[0] != known[1]) {
    throw Unrelated{};
  }
}

// Two own objects become one that the outside holds. A frozen one may have been given another
// partner by a call that this goal does not see.
void Exchange::send_exact(const std::array<Term, 2>& objects, Type type, const Signature& signature,
                          const Route& route) {
  const auto known_as = [&](std::size_t side) {
    const Term& object = objects[side];
    return unknowns_.is_own(object) ? store(side).objects[object->number].alias : object;
  };
  if (known_as(0) || known_as(1)) {
    for (const std::size_t side : {0U, 1U}) {
      if (!known_as(side) || !unknowns_.is_foreign(known_as(side))) throw Unrelated{};
    }
    if (!inquiry_.are_same(known_as(0), known_as(1))) throw Unrelated{};
    const auto is_covered = [&](std::size_t side) {
      const Signature* guard = store(side).objects[objects[side]->number].guard;
      return guard == nullptr || guard->is(Signature::Form::Any) || *guard == signature;
    };
    if (!is_covered(0) || !is_covered(1)) callables_.push_back({objects, &signature, route});
    return;
  }
  if (partners_.contains(objects[0]) || partners_.contains(objects[1])) {
    if (!partners_.contains(objects[0]) || partners_[objects[0]] != objects[1]) throw Unrelated{};
    if (type == Type::Procedure) callables_.push_back({objects, &signature, route});
    return;
  }
  if (std::min(objects[0]->number, objects[1]->number) < goal_.knowledge.frozen)
    throw Undecided{"an object is handed over that was made before the outside last had control"};
  partners_[objects[0]] = objects[1];
  partners_[objects[1]] = objects[0];
  publications_.push_back({objects, route});
  if (type == Type::Procedure)
    callables_.push_back({objects, &signature, route});
  else
    send_fields(objects, type, Signature::any(), route);
}

void Exchange::send_field(const std::array<Term, 2>& objects, const Term& index, Type type,
                          const Signature& signature, const Route& route) {
  Term left = memories_[0].read(objects[0], index);
  send({std::move(left), memories_[1].read(objects[1], index)},
       signature.is(Signature::Form::Pair) ? signature.parts[index->number] : Signature::any(),
       onward(route, type, index));
}

void Exchange::send_fields(const std::array<Term, 2>& objects, Type type,
                           const Signature& signature, const Route& route) {
  if (type != Type::Vector) {
    for (int at = 0; at < (type == Type::Box || type == Type::Values ? 1 : 2); ++at)
      send_field(objects, integer(at), type, signature, route);
    return;
  }
  if (!unknowns_.is_own(objects[0]) || !unknowns_.is_own(objects[1])) throw Unrelated{};
  const Term length = memories_[0].length(objects[0]);
  if (!inquiry_.are_same(length, memories_[1].length(objects[1]))) throw Unrelated{};
  Terms indices;
  for (const std::size_t side : {0U, 1U}) {
    for (const Term& index : memories_[side].indices_of(objects[side]))
      indices.push_back(inquiry_.value(index));
  }
  const bool are_constants =
      std::ranges::all_of(indices, [](const Term& index) { return index->is(Kind::Constant); });
  std::unordered_set<Term> constants;
  Terms sent;
  for (const Term& index : indices) {
    const auto is_it = [&](const Term& other) { return inquiry_.are_same(other, index); };
    if (are_constants ? !constants.insert(index).second : std::ranges::any_of(sent, is_it))
      continue;
    send_field(objects, sent.emplace_back(index), type, signature, route);
  }
  const std::array rests{store(0).objects[objects[0]->number].rest,
                         store(1).objects[objects[1]->number].rest};
  if (rests[0] && rests[1] && inquiry_.is_less(integer(std::ssize(sent)), length))
    send(rests, Signature::any(), onward(route, type, integer(std::ssize(sent))));
}

void Exchange::send_operands(std::array<Term, 2> lists, const Signature& arrow) {
  Route route;
  for (std::size_t at = 0; lists[0]->is(Kind::Cons) && lists[1]->is(Kind::Cons); ++at) {
    send({lists[0]->car(), lists[1]->car()}, arrow.is_arrow() ? arrow.parts[at] : arrow,
         onward(route, Type::Pair, integer(0)));
    lists = {lists[0]->cdr(), lists[1]->cdr()};
    route = onward(route, Type::Pair, integer(1));
  }
  send(lists, Signature::any(), route);
}

void Exchange::send_logs() {
  for (const std::size_t side : {0U, 1U}) {
    for (Term link = store(side).log; link; link = link->second) {
      const Cell cell = Cell::in(link);
      send_field({cell.object, cell.object}, cell.index, first_of(unknowns_[cell.object].types),
                 Signature::any(), {cell.object});
    }
  }
}

// A procedure keeps its code, and the new name is only for its identity.
void Exchange::publish() {
  for (const auto& [objects, route] : publications_) {
    const Type type = first_of(unknowns_[objects[0]].types);
    const Term name = unknowns_.object(type, Unknown::Origin::New);
    goal_.note(History::Form::Publishes, name, route);
    if (type == Type::Vector)
      goal_.knowledge.lasting = Cell{name, length_index(), memories_[0].length(objects[0])}.before(
          goal_.knowledge.lasting);
    for (const std::size_t side : {0U, 1U}) {
      if (type == Type::Procedure)
        store(side).objects.set(objects[side]->number, {.alias = name});
      else
        goal_.knowledge.learnt.set(objects[side]->number, name);
    }
  }
  for (const Callable& callable : callables_) {
    for (const std::size_t side : {0U, 1U}) {
      const Term& procedure = callable.procedures[side];
      if (!unknowns_.is_own(procedure)) continue;
      const Term alias = store(side).objects[procedure->number].alias;
      store(side).objects.set(procedure->number, {.alias = alias, .guard = callable.signature});
    }
  }
}

// From here on, the outside may call what it was given, at any time and as often as it likes, and
// may return more than once. All that is proved for one such call holds of the others because no
// own object that it can reach is ever changed again.
std::vector<Goal> Exchange::finish() {
  send_logs();
  Knowledge& knowledge = goal_.knowledge;
  ++goal_.progress.turns;
  if (receiver_ != Receiver::Reader) {
    goal_.note(History::Form::Reads, std::exchange(knowledge.current, {}));
    ++knowledge.epoch;
    store(0).log = store(1).log = {};
  }
  publish();
  if (discloses_ || !callables_.empty() ||
      (receiver_ == Receiver::Any && !unknowns_.setting.returns_once))
    knowledge.frozen = unknowns_.count();
  std::vector<Goal> premises;
  for (const Callable& callable : callables_) premises.push_back(call_both(callable));
  return premises;
}

Goal Exchange::call_both(const Callable& callable) {
  static const Signature any_list{Signature::Form::List, {Signature::any()}};
  const auto& [procedures, signature, route] = callable;
  Goal next = goal_;
  next.is_internal = next.is_internal || receiver_ != Receiver::Any;
  const Supply supply{
      unknowns_.setting.any & ~(next.is_internal ? Types{0} : types(Type::Values, Type::Box)),
      next.knowledge.epoch};
  const std::array names{parameters_of(procedures[0], unknowns_),
                         parameters_of(procedures[1], unknowns_)};
  std::optional<std::size_t> count;
  if (signature->is_arrow())
    count = signature->parts.size() - 1;
  else if (names[0] && names[1] && names[0]->size() == names[1]->size())
    count = names[0]->size();
  Terms values;
  for (std::size_t at = 0; at < count.value_or(0); ++at)
    values.push_back(
        unknowns_.supplied(signature->is_arrow() ? signature->parts[at] : Signature::any(), supply,
                           names[0] && at < names[0]->size() ? (*names[0])[at]->name : Name("x")));
  const Term operands = count ? list(values) : unknowns_.supplied(any_list, supply, Name("x"));
  const Term outside =
      unknowns_.continuation(signature->is_arrow() ? signature->parts.back() : Signature::any());
  next.note(History::Form::Calls, operands, route);
  const auto state = [&](std::size_t side) {
    const Term& procedure = callable.procedures[side];
    return State{outside,
                 count ? call(procedure, values) : call_primitive("apply", {procedure, operands}),
                 store(side)};
  };
  return next.moved(unknowns_, {state(0), state(1)});
}

}  // namespace mutilde::symbolic
