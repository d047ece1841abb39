// What the equations of Scheme are written with: values, the store, environments and continuations.
#pragma once

#include <deque>

#include "base/blocks.hpp"
#include "scheme/definition/graphs.hpp"

namespace mutilde::scheme::definition {

using Location = std::size_t;
struct Answer;
struct Element;

/// W. Each is made once, so two are the same just if they are the same pointer or plain atom.
using Value = const Element*;
using Values = std::vector<Value>;
/// K. The store is left out: each clause uses it once, so there is one, which is changed in place.
using Continuation = const std::function<Answer(Value)>*;

/// R, as a continuation that is still to be given its value. With none, it is that value.
struct Answer {
  Continuation k;
  Value w;
};

struct Element {
  mutable Atom atom;      ///< All of an element of A; of any other, its type.
  Location first = 0;     ///< Its fields lie side by side in the store.
  std::size_t count = 0;  ///< Of its fields; for a procedure, the least number of its arguments.
  std::size_t most = 0;
  std::function<Answer(const Values&, Continuation)> apply{};
};

/// ρ, which gives each local its location; the innermost first.
struct Binding {
  std::uint32_t local;
  Location location;
  const Binding* outer;
};
using Environment = const Binding*;

/// Owns all that the equations make.
class Domains {
 public:
  using Value = definition::Value;

  Value inject(Element element) { return keep(elements_, std::move(element)); }
  Continuation continuation(std::function<Answer(Value)> k) {
    return keep(continuations_, std::move(k));
  }
  Environment extend(Environment rho, const Term& local, Value w) {
    return keep(bindings_, Binding{local->number, allocate(w), rho});
  }
  /// A location that holds nothing is not yet defined.
  Location allocate(Value w) {
    sigma.push_back(w);
    return sigma.size() - 1;
  }
  Value object(Type type, const Values& fields) {
    sigma.insert(sigma.end(), fields.begin(), fields.end());
    return inject({{type}, sigma.size() - fields.size(), fields.size()});
  }
  void assign(Location location, Value w) {
    sigma[location] = w;
    oldest_changed = std::min(oldest_changed, location);
  }

  /// The text of a string or a bytevector is a part of the store, though it is kept in the value.
  Atom& atom_to_change(Value w) {
    oldest_changed = std::min(oldest_changed, w->first);
    return w->atom;
  }

  static Type type(Value w) { return w->atom.type; }
  static const Atom& atom(Value w) { return w->atom; }
  [[nodiscard]] std::span<const Value> fields(Value w) const {
    return std::span(sigma).subspan(w->first, w->count);
  }

  MeteredVector<Value> sigma;
  Location oldest_changed = SIZE_MAX;

 private:
  template <class Item>
  using Arena = std::deque<Item, Metered<Item>>;

  template <class Item>
  static const Item* keep(Arena<Item>& arena, Item item) {
    spend(8);
    return &arena.emplace_back(std::move(item));
  }

  Arena<Element> elements_;
  Arena<std::function<Answer(Value)>> continuations_;
  Arena<Binding> bindings_;
};

}  // namespace mutilde::scheme::definition
