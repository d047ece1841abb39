#include "scheme/kernel/store.hpp"

#include <algorithm>

#include "base/stack.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

bool is_small_index(const Term& index) { return index->is(Kind::Constant) && !index->name; }

// It may overlook that they are.
bool are_disjoint(const Signature& one, const Signature& other, std::size_t depth) {
  const Types common = one.types() & other.types();
  if (common != types(Type::Pair) || depth == 0) return common == 0;
  const std::array pairs{one.restricted(Type::Pair), other.restricted(Type::Pair)};
  return !pairs[0].parts.empty() && !pairs[1].parts.empty() &&
         (are_disjoint(pairs[0].parts[0], pairs[1].parts[0], depth - 1) ||
          are_disjoint(pairs[0].parts[1], pairs[1].parts[1], depth - 1));
}

}  // namespace

Cell Cell::in(const Term& link) {
  const Term& cell = link->first;
  return {cell->first->first, cell->first->second, cell->second};
}

Term Cell::before(Term list) const {
  return prepended(make(Kind::Branches, make(Kind::Branches, object, index), value),
                   std::move(list));
}

Term Memory::allocate(Type type, const Terms& fields) {
  Object object{integer(std::ssize(fields))};
  for (std::uint32_t at = 0; at < fields.size(); ++at) {
    object.fields.set(at, fields[at]);
    object.known = prepended(integer(at), object.known);
  }
  Term own = inquiry_.unknowns.object(type, Unknown::Origin::Own);
  store_.objects.set(own->number, std::move(object));
  return own;
}

Term Memory::fill(Type type, const Term& length, const Term& value) {
  Term own = inquiry_.unknowns.object(type, Unknown::Origin::Own);
  store_.objects.set(own->number, {.length = length, .rest = value});
  return own;
}

Term Memory::length(const Term& object) {
  if (object->is(Kind::Vector)) return integer(std::ssize(items_of(object->first)));
  return inquiry_.value(inquiry_.unknowns.is_own(object) ? store_.objects[object->number].length
                                                         : read_foreign(object, length_index()));
}

// By way of the fields of pairs that have been read.
bool Memory::reaches(const Term& from, const Term& to) {
  std::unordered_set<Term> met{from};
  for (Terms pending{from}; !pending.empty();) {
    const Term holder = std::move(pending.back());
    pending.pop_back();
    for (Term link : {inquiry_.knowledge.lasting, inquiry_.knowledge.current}) {
      for (; link; link = link->second, spend(2)) {
        const Term part = inquiry_.value(Cell::in(link).value);
        if (inquiry_.value(Cell::in(link).object) != holder ||
            inquiry_.unknowns.types_of(part) != types(Type::Pair))
          continue;
        if (part == to) return true;
        if (met.insert(part).second) pending.push_back(part);
      }
    }
  }
  return false;
}

// Two signatures can be compared if they were met at the same time.
bool Memory::are_apart(const Term& one, const Term& other) {
  Unknowns& unknowns = inquiry_.unknowns;
  const std::array known{unknowns[one], unknowns[other]};
  const Type type = first_of(known[0].types);
  if (one == other || known[0].types != known[1].types) return one != other;
  if (type == Type::Pair && !unknowns.setting.has_cycles &&
      (reaches(one, other) || reaches(other, one)))
    return true;
  const std::vector<Signature>& own = unknowns.restricted(*known[0].signature, type).parts;
  const std::vector<Signature>& others = unknowns.restricted(*known[1].signature, type).parts;
  if (!is_among(type, types(Type::Pair, Type::Vector)) || known[0].supply.epoch == 0 ||
      known[0].supply.epoch != known[1].supply.epoch || own.empty() || others.empty())
    return false;
  return are_disjoint(own.front(), others.front(), 3) || are_disjoint(own.back(), others.back(), 3);
}

// No term if there is no such cell. To overlook that two places are one only loses knowledge.
Term Memory::find(const Term& cells, const Term& object, const Term& index, bool minds_aliases) {
  const auto agree = [&](const Term& one, const Term& other) {
    return minds_aliases ? inquiry_.are_same(one, other)
                         : inquiry_.value(one) == inquiry_.value(other);
  };
  for (Term link = cells; link; link = link->second, spend(2)) {
    const Cell cell = Cell::in(link);
    if (cell.index->is(Kind::Constant) && index->is(Kind::Constant) && cell.index != index)
      continue;
    if (minds_aliases && are_apart(inquiry_.value(cell.object), object)) continue;
    if (agree(cell.object, object) && agree(cell.index, index)) return cell.value;
  }
  return {};
}

Term Memory::read_own(const Object& object, const Term& index) {
  for (Term link = object.writes; link; link = link->second, spend(2)) {
    if (inquiry_.are_same(Cell::in(link).index, index)) return Cell::in(link).value;
  }
  if (is_small_index(index) && object.fields[index->number]) return object.fields[index->number];
  if (index->is(Kind::Constant)) return object.rest;
  for (Term link = object.known; link; link = link->second, spend(2)) {
    if ((!link->second && !object.rest) || inquiry_.are_same(link->first, index))
      return object.fields[link->first->number];
  }
  return object.rest;
}

Term Memory::read_foreign(const Term& object, const Term& index) {
  Unknowns& unknowns = inquiry_.unknowns;
  Knowledge& knowledge = inquiry_.knowledge;
  const Unknown holder = unknowns[object];
  const Type type = first_of(holder.types);
  const bool changes = is_among(type, unknowns.setting.changing) && index != length_index();
  if (Term written = changes ? find(store_.log, object, index, true) : Term()) return written;
  Term& cells = changes ? knowledge.current : knowledge.lasting;
  if (Term known = find(cells, object, index,
                        unknowns.setting.is_stored(type) && unknowns.setting.is_exact(type)))
    return known;

  static const Signature natural{Signature::Form::Nat};
  const Signature* signature = &unknowns.restricted(*holder.signature, type);
  Supply supply = holder.supply;
  if (index == length_index()) {
    signature = &natural;
  } else if (changes && supply.epoch != knowledge.epoch) {
    signature = &Signature::any();
    supply = {unknowns.setting.any, knowledge.epoch};
  } else if (!signature->parts.empty()) {
    signature = &signature->parts[type == Type::Pair ? index->number : 0];
  }
  Term value = unknowns.supplied(*signature, supply, object->name);
  cells = Cell{object, index, value}.before(cells);
  return value;
}

Term Memory::read(const Term& object, const Term& index) {
  const Term holder = inquiry_.value(object);
  const Term place = inquiry_.value(index);
  Term found;
  if (holder->is(Kind::Cons) || holder->is(Kind::Sealed))
    found = holder->child(place->number);
  else if (holder->is(Kind::Vector) && is_small_index(place))
    found = items_of(holder->first)[place->number];
  else if (inquiry_.unknowns.is_own(holder))
    found = read_own(store_.objects[holder->number], place);
  else if (holder->is(Kind::Free))
    found = read_foreign(holder, place);
  if (!found) throw Undecided{"a field of an object is not known"};
  return inquiry_.value(found);
}

void Memory::write(const Term& object, const Term& index, const Term& value) {
  const Unknowns& unknowns = inquiry_.unknowns;
  if (!object->is(Kind::Free) ||
      (!unknowns.is_own(object) && (unknowns[object].types & unknowns.setting.changing) == 0))
    throw Undecided{"a pair is changed that may be known under another name"};
  if (!unknowns.is_own(object)) {
    store_.log = Cell{object, index, value}.before(store_.log);
    return;
  }
  if (is_frozen(object))
    throw Undecided{"state is changed that outlives a call of the outside, or a return to it"};
  Object changed = store_.objects[object->number];
  if (changed.writes || !is_small_index(index)) {
    changed.writes = Cell{object, index, value}.before(changed.writes);
  } else {
    if (!changed.fields[index->number]) changed.known = prepended(index, changed.known);
    changed.fields.set(index->number, value);
  }
  store_.objects.set(object->number, std::move(changed));
}

// Operands that are plain are compared, and others must be the same term. The function may look
// inside them, so unless nothing there can change, its result holds only for the heap as it is.
Term Memory::result_of(const Term& function, const Terms& operands, const Signature& arrow) {
  Unknowns& unknowns = inquiry_.unknowns;
  const auto is_plain = [&](const Term& value) {
    return (unknowns.types_of(inquiry_.value(value)) & ~kPlainTypes) == 0;
  };
  const auto agree = [&](const Term& one, const Term& other) {
    return is_plain(one) && is_plain(other) ? inquiry_.are_same(one, other)
                                            : inquiry_.resolved(one) == inquiry_.resolved(other);
  };
  const Types changing =
      unknowns.setting.changing | (unknowns.setting.regime.exact & types(Type::String));
  bool lasts = true;
  for (std::size_t at = 0; at < operands.size(); ++at)
    lasts = lasts && (is_plain(operands[at]) || (arrow.parts[at].types_within() & changing) == 0);
  const Term log = lasts ? Term() : inquiry_.resolved(store_.log);
  Term& cells = lasts ? inquiry_.knowledge.lasting : inquiry_.knowledge.current;
  for (Term link = cells; link; link = link->second, spend(2)) {
    const Cell cell = Cell::in(link);
    if (inquiry_.value(cell.object) == function && inquiry_.resolved(cell.index->second) == log &&
        std::ranges::equal(items_of(cell.index->first), operands, agree))
      return cell.value;
  }
  Term result = unknowns.supplied(arrow.parts.back(), {unknowns.setting.any}, Name("r"));
  cells = Cell{function, make(Kind::Branches, list(operands), log), result}.before(cells);
  return result;
}

bool Memory::are_identical(const Term& left, const Term& right) {
  const Unknowns& unknowns = inquiry_.unknowns;
  const std::optional<Type> type = inquiry_.common_type(left, right);
  if (!type) return false;
  std::array objects{inquiry_.value(left), inquiry_.value(right)};
  if (is_among(*type, kPlainTypes)) return inquiry_.are_same(left, right);
  // Unless procedures are exact, a lemma may have put a primitive in the place of its copy.
  const bool is_exact = unknowns.setting.is_exact(*type);
  const auto is_definite = [&](const Term& one) {
    return unknowns.is_own(one) || (is_exact && one->is(Kind::Primitive));
  };
  if (std::ranges::all_of(objects, is_definite)) return objects[0] == objects[1];
  for (Term& object : objects) {
    if (!unknowns.is_own(object)) continue;
    if (const Term& alias = store_.objects[object->number].alias)
      object = alias;
    else if (is_exact || !is_frozen(object))
      return false;
  }
  if (!is_exact || !unknowns.is_foreign(objects[0]) || !unknowns.is_foreign(objects[1]))
    throw Undecided{"two objects are compared by identity"};
  if (are_apart(objects[0], objects[1]) &&
      (*type != Type::Vector || inquiry_.is_less(integer(0), length(objects[0]))))
    return false;
  return inquiry_.are_same(objects[0], objects[1]);
}

Terms Memory::indices_of(const Term& object) const {
  const Object& own = store_.objects[object->number];
  Terms indices = items_of(own.known);
  std::ranges::reverse(indices);
  for (Term link = own.writes; link; link = link->second) indices.push_back(Cell::in(link).index);
  return indices;
}

bool Memory::is_finite(const Term& value, std::unordered_set<Term>& above) {
  if (stack_low()) return deeper([&] { return is_finite(value, above); });
  spend(2);
  const Term known = inquiry_.value(value);
  if ((inquiry_.unknowns.types_of(known) & types(Type::Pair, Type::Vector)) == 0) return true;
  if (known->is(Kind::Cons))
    return is_finite(known->car(), above) && is_finite(known->cdr(), above);
  if (!inquiry_.unknowns.is_own(known) || !above.insert(known).second) return false;
  const Term rest = store_.objects[known->number].rest;
  const auto is_finite_at = [&](const Term& index) { return is_finite(read(known, index), above); };
  const bool finite =
      std::ranges::all_of(indices_of(known), is_finite_at) && (!rest || is_finite(rest, above));
  above.erase(known);
  return finite;
}

}  // namespace mutilde::symbolic
