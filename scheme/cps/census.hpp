// What the translation into CPS must know of a whole program before it starts.
#pragma once

#include "scheme/syntax/program.hpp"

namespace mutilde::scheme {

/// What evaluating a term may do. Two that at most read can be evaluated in either order, since the
/// ways of going wrong are not told apart.
enum class Level : std::uint8_t {
  Inert,
  Reads,  ///< It may go wrong, or depend on an effect.
  Effect,
  Serious,  ///< It calls a procedure of the program, and so needs a continuation.
};

class Census {
 public:
  /// `is_direct` says which primitives the target has as they are.
  Census(const Program& program, bool (*is_direct)(const Primitive&), bool keeps_records = false);
  /// For a term that joins the program later.
  void add(const Term& term) { visit(term, Use::Bound); }

  Level level(const Term& term);
  [[nodiscard]] bool is_hosts(const Term& term) const {
    return term->is(Kind::Free) && !defined.contains(term->name);
  }
  /// Whether it can be called without a continuation.
  [[nodiscard]] bool is_direct(const Term& function) const {
    return is_hosts(function) || (function->is(Kind::Free) && kept.contains(function->name)) ||
           (function->is(Kind::Primitive) && is_direct_(primitive_of(function)));
  }
  /// Whether it is only ever called, with one operand.
  [[nodiscard]] bool is_only_called(const Term& local) const {
    return !otherwise_used_.contains(local);
  }
  [[nodiscard]] bool may_be_procedure(const Term& operand) const;

  [[nodiscard]] bool is_kept(const Form& form) const {
    return form.record && records_.contains(form.record);
  }
  /// Whether a `lambda` that is evaluated again, by a second return, could be told from the first.
  [[nodiscard]] bool tells_closures_apart() const { return captures && identifies_procedures_; }

  std::unordered_map<Name, Term>
      kept;  ///< The procedures of the record types that stay as they are.
  std::unordered_set<Name> defined;
  std::unordered_set<Name> mentioned;
  std::unordered_set<Term> assigned;
  bool captures = false;  ///< It uses call/cc.
  bool seals = false;     ///< It may have several values, in a form of its own.

 private:
  enum class Use : std::uint8_t { Bound, Consumed, Passed };
  void visit(const Term& term, Use use);
  void keep_records(const Program& program);
  Level level_of_call(const Term& call);

  bool (*is_direct_)(const Primitive&);
  std::unordered_set<Term> otherwise_used_;
  std::unordered_set<Term> procedures_;  ///< The names that are bound to one.
  std::unordered_set<Term> records_;
  bool identifies_procedures_;
  bool passes_procedures_ = false;
  std::unordered_map<const Node*, std::pair<Term, Level>> levels_;
};

}  // namespace mutilde::scheme
