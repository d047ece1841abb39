// The objects of one side, and its view of those that the outside holds.
//
// An object is own, and has a place in the store; or foreign, and is an unknown of both sides; or
// anonymous: a pair, a string or a procedure that is written out, and whose identity is not known.
#pragma once

#include "scheme/kernel/knowledge.hpp"

namespace mutilde::symbolic {

/// That a field of an object holds a value. A list of them has the latest first.
struct Cell {
  Term object;
  Term index;
  Term value;

  static Cell in(const Term& link);
  [[nodiscard]] Term before(Term list) const;
};
/// The index of the cell that has the length of a vector.
inline Term length_index() { return scheme::null(); }

struct Object {
  Term length{};
  Term writes{};                 ///< The cells since the first write at an unknown index.
  PersistentMap<Term> fields{};  ///< What it held before, by the indices in `known`,
  Term known{};
  Term rest{};  ///< and elsewhere.
  /// Of a procedure that has been handed over: what the outside knows it as, and by which guard.
  Term alias{};
  const Signature* guard = nullptr;
};

struct Store {
  PersistentMap<Object> objects{};
  Term log{};  ///< The cells that were written in foreign objects since the outside had control.
};

/// Each function may throw a Question or Undecided, and then has changed nothing in the store.
class Memory {
 public:
  Memory(Inquiry& inquiry, Store& store) : inquiry_(inquiry), store_(store) {}

  Term allocate(Type type, const Terms& fields);
  Term fill(Type type, const Term& length, const Term& value);
  Term length(const Term& object);
  /// The index must be in range.
  Term read(const Term& object, const Term& index);
  void write(const Term& object, const Term& index, const Term& value);
  /// The result of a pure function of the outside. The index of its cell has the operands first.
  Term result_of(const Term& function, const Terms& operands, const Signature& arrow);

  /// `eqv?`, on anything but inexact numbers.
  bool are_identical(const Term& left, const Term& right);
  /// Whether it is known to have no cycle.
  bool is_finite(const Term& value, std::unordered_set<Term>& above);
  /// The indices at which an own object may hold something other than its `rest`.
  [[nodiscard]] Terms indices_of(const Term& object) const;

 private:
  Term find(const Term& cells, const Term& object, const Term& index, bool minds_aliases);
  /// For two foreign objects that have a field: whether what is known of them sets them apart.
  bool are_apart(const Term& one, const Term& other);
  bool reaches(const Term& from, const Term& to);
  Term read_own(const Object& object, const Term& index);
  Term read_foreign(const Term& object, const Term& index);
  [[nodiscard]] bool is_frozen(const Term& own) const {
    return own->number < inquiry_.knowledge.frozen;
  }

  Inquiry& inquiry_;
  Store& store_;
};

}  // namespace mutilde::symbolic
