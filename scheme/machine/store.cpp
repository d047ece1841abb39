#include "scheme/machine/store.hpp"

#include <algorithm>
#include <bit>

#include "scheme/definition/graphs.hpp"
#include "scheme/syntax/number.hpp"

namespace mutilde::runtime {
namespace {

using scheme::Atom;
using scheme::Type;

std::size_t words_in(const Atom& atom) {
  return 8 + atom.number.words() + atom.denominator.words() + atom.text.size() / 2;
}

}  // namespace

// The atoms of Large objects lie outside the space, but use it up all the same.
void Store::move_to_new_space(std::initializer_list<std::span<Value>> roots, std::size_t words) {
  if (spare_.size() != words) {
    spare_ = MeteredVector<Value>();
    spare_.resize(words);
  }
  std::vector<Atom> kept;
  Value* free = spare_.data();
  const auto forward = [&](Value& value) {
    if (is_fixnum(value) || has_tag(value, Immediate)) return;
    Value* object = runtime::fields(value) - 1;
    if (is_fixnum(*object)) {
      if (has_shape(value, Shape::Large)) {
        kept.push_back(std::move(atoms_[static_cast<std::size_t>(object[1] >> 1)]));
        object[1] = fixnum(std::ssize(kept) - 1);
      }
      Value* copy = free;
      for (Value *word = object, *end = object + 1 + (*object >> 8); word != end;)
        *free++ = *word++;
      *object = reinterpret_cast<Value>(copy);
    }
    value = *object + (value & 7);
  };
  for (const std::span<Value> group : roots) std::ranges::for_each(group, forward);
  for (Value* word = spare_.data(); word != free; ++word)
    forward(*word);  // A header passes for an integer.
  std::swap(space_, spare_);
  atoms_ = std::move(kept);
  next_ = free;
  end_ = space_.data() + space_.size();
}

// The space starts small, for the sake of short runs, and grows to what a cache can hold.
void Store::collect(std::initializer_list<std::span<Value>> roots, std::size_t words,
                    std::size_t other_work) {
  constexpr std::size_t kCache = std::size_t{1} << 15U;
  move_to_new_space(roots, space_.size());
  auto live = static_cast<std::size_t>(next_ - space_.data());
  for (const Atom& atom : atoms_) live += words_in(atom);
  const std::size_t wanted = std::max(
      {std::min(4 * space_.size(), kCache), 2 * live + words + other_work / 2, std::size_t{512}});
  if (wanted > space_.size()) move_to_new_space(roots, std::bit_ceil(wanted));
  if (spare_.size() != space_.size()) spare_ = MeteredVector<Value>();
  spend((live + other_work) / 16);
}

Value Store::from_atom(Atom atom) {
  constexpr std::int64_t kBound = std::int64_t{1} << 62U;
  if (atom.type == Type::Integer && atom.number >= -kBound && atom.number < kBound)
    return fixnum(*atom.number.small());
  if (scheme::is_flonum(atom)) return flonum(scheme::as_double(atom));
  if (atom.type == Type::Character) return immediate(atom.type, atom.text[0]);
  if (atom.type == Type::Symbol) {
    const auto [entry, fresh] =
        symbol_numbers_.try_emplace(atom.text, immediate(atom.type, std::ssize(symbols_)));
    if (fresh) symbols_.push_back(atom.text);
    return entry->second;
  }
  if ((scheme::types(atom.type) & scheme::kSingletons) != 0) return immediate(atom.type);
  const Value object = allocate(1, Object, Shape::Large);
  fields(object)[0] = fixnum(std::ssize(atoms_));
  end_ -= std::min(static_cast<std::ptrdiff_t>(words_in(atom)), end_ - next_);
  atoms_.push_back(std::move(atom));
  return object;
}

Value Store::from_datum(const Term& datum) {
  if (stack_low()) return deeper([&] { return from_datum(datum); });
  if (datum->is(Kind::Constant)) {
    Value* const end = end_;  // The room was made for the whole datum.
    const Value atom = from_atom(scheme::atom_of(*datum));
    end_ = end;
    return atom;
  }
  const scheme::Terms items = scheme::items_of(datum->is(Kind::Vector) ? datum->first : datum);
  if (datum->is(Kind::Vector)) {
    const Value vector = allocate(items.size(), Object, Shape::Vector);
    std::ranges::transform(items, fields(vector).begin(),
                           [&](const Term& item) { return from_datum(item); });
    return vector;
  }
  Value list = from_datum(scheme::tail_of(datum));
  for (auto item = items.rbegin(); item != items.rend(); ++item)
    list = cons(from_datum(*item), list);
  return list;
}

Value Store::allocate(Type type, std::size_t count) {
  const auto shape = static_cast<Shape>(std::ranges::find(kShapeTypes, type) - kShapeTypes.begin());
  return allocate(count, type == Type::Pair ? PairTag : Object, shape);
}

Type Store::type(Value value) const {
  if (is_fixnum(value)) return Type::Integer;
  if (has_tag(value, PairTag)) return Type::Pair;
  if (has_tag(value, ClosureTag)) return Type::Procedure;
  if (has_tag(value, Immediate)) return static_cast<Type>((value >> 3) & 31);
  return shape_of(value) == Shape::Large ? large(value).type
                                         : kShapeTypes[static_cast<std::size_t>(shape_of(value))];
}

Atom Store::atom(Value value) const {
  if (is_fixnum(value)) return Atom::of(Integer(value >> 1));
  if (has_shape(value, Shape::Large)) return large(value);
  if (has_shape(value, Shape::Flonum)) return scheme::flonum(real_of(value));
  const Type own = type(value);
  if (own == Type::Character) return {own, 0, {static_cast<char32_t>(value >> 8)}};
  return {own, 0, own == Type::Symbol ? symbols_[static_cast<std::size_t>(value >> 8)] : U""};
}

Term Store::to_datum(Value value) const {
  return scheme::Describer<Store>::datum(*this, value, may_have_cycles);
}

}  // namespace mutilde::runtime
