// The terms of a first-order logic of total functions on finite data. Each is made once, so two are
// equal just if they are the same pointer.
//
// A term is *safe* if evaluating it takes no car of an atom, calculates only with integers, divides
// by no zero, and calls each function on its own sorts. Making a term keeps the value of one that
// is safe.
#pragma once

#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "scheme/syntax/forms.hpp"

namespace mutilde::logic {

/// A set of kinds of value. What is `kOpaque`, such as a vector, can only be passed on.
using Kinds = std::uint32_t;
inline constexpr Kinds kNatural = 1, kNegative = 2, kBoolean = 4, kNull = 8, kSymbol = 16,
                       kCharacter = 32, kPair = 64, kOpaque = 128;
inline constexpr Kinds kInteger = kNatural | kNegative, kAllKinds = 255;

struct Node;
using Expr = const Node*;
using Exprs = std::vector<Expr>;

struct Node {
  enum class Form : std::uint8_t {
    Constant,  ///< A boolean, symbol or character, or the empty list.
    Variable,
    Cons,
    Car,
    Cdr,
    Size,     ///< The number of its pairs.
    Sum,      ///< Of the parts times their `numbers`, and of the last of those. So also a numeral.
    Product,  ///< Of parts that are no sums.
    Floor,    ///< The quotient, rounded down.
    Call,     ///< Of the function `index`.
    If,
    // The tests, which stand only first in an If. All else that is not #f counts as true.
    Is,  ///< Of one of the kinds `index`.
    Equal,
    Zero,
    Negative,
  };
  Form form;
  std::uint32_t index = 0;
  Exprs parts{};
  std::vector<Integer> numbers{};
  Term constant{};
  std::uint64_t hash = 0;  ///< The same on every platform, as it orders terms.
  std::uint32_t size = 1;
  std::uint64_t variables = 0;  ///< A bit for each.
  bool is_value = false;

  [[nodiscard]] bool is(Form other) const { return form == other; }
  [[nodiscard]] bool is_numeral() const { return is(Form::Sum) && parts.empty(); }
};
using Form = Node::Form;
inline constexpr std::size_t kMostVariables = 64;

/// Thrown for what lies outside the logic, or is too large for it.
struct Beyond {
  std::string why;
};

inline bool comes_before(Expr a, Expr b) {
  return std::tie(a->size, a->hash) < std::tie(b->size, b->hash);
}
bool contains(Expr whole, Expr part);
/// Each once, a whole before its parts.
Exprs parts_within(const Exprs& wholes);
Kinds kind_of(Expr value);

struct Polynomial {
  std::vector<std::pair<Expr, Integer>> terms{};  ///< In order, and none with 0.
  Integer constant{};

  static Polynomial of(Expr number);
  /// This plus so many times the other.
  [[nodiscard]] Polynomial plus(const Polynomial& other, const Integer& times = 1) const;
  [[nodiscard]] Polynomial times(const Integer& factor) const {
    return Polynomial().plus(*this, factor);
  }
  [[nodiscard]] Polynomial plus(const Integer& number) const { return {terms, constant + number}; }
  /// Of the coefficients.
  [[nodiscard]] Integer common_factor() const;
  /// With the constant rounded down.
  [[nodiscard]] Polynomial over(const Integer& factor) const;
};

class Table {
 public:
  Table() = default;
  Table(const Table&) = delete;

  /// Throws Beyond unless it is made of pairs and plain atoms.
  Expr datum(const Term& value);
  Expr variable(std::size_t index);
  Expr numeral(const Integer& number) { return sum({{}, number}); }
  Expr cons(Expr head, Expr tail);
  Expr car(Expr pair) {
    return pair->is(Form::Cons) ? pair->parts[0] : made({Form::Car, 0, {pair}});
  }
  Expr cdr(Expr pair) {
    return pair->is(Form::Cons) ? pair->parts[1] : made({Form::Cdr, 0, {pair}});
  }
  Expr size(Expr value);
  Expr sum(const Polynomial& polynomial);
  Expr plus(Expr a, Expr b, const Integer& times = 1) {
    return sum(Polynomial::of(a).plus(Polynomial::of(b), times));
  }
  Expr minus(Expr a, Expr b) { return plus(a, b, -1); }
  Expr times(Expr a, Expr b);
  Expr floor(Expr dividend, Expr divisor);
  Expr call(std::size_t function, Exprs operands) {
    return made({Form::Call, static_cast<std::uint32_t>(function), std::move(operands)});
  }
  /// The condition is any term.
  Expr choice(Expr condition, Expr consequent, Expr alternative);

  // These give #t or #f.
  Expr is(Kinds kinds, Expr value);
  Expr equal(Expr a, Expr b);
  Expr zero(Expr number);
  Expr negative(Expr number);
  Expr less(Expr a, Expr b) { return negative(minus(a, b)); }
  Expr denial(Expr condition) { return choice(condition, no, yes); }
  Expr both(Expr a, Expr b) { return choice(a, b, no); }
  Expr truth_of(Expr test) { return made({Form::If, 0, {test, yes, no}}); }

  /// With other parts. For a test, it gives the truth of it; so the first part of an If is a
  /// condition.
  Expr rebuilt(Expr node, const Exprs& parts);
  Expr replaced(Expr whole, std::unordered_map<Expr, Expr> changes);
  Expr instance(Expr whole, const Exprs& values);

 private:
  struct Alike {
    std::size_t operator()(Expr node) const { return static_cast<std::size_t>(node->hash); }
    bool operator()(Expr a, Expr b) const;
  };
  Expr made(Node node);
  Expr replace(Expr whole, std::unordered_map<Expr, Expr>& done);

  std::deque<Node> nodes_;
  std::unordered_set<Expr, Alike, Alike> known_;

 public:
  const Expr yes = datum(scheme::boolean(true));
  const Expr no = datum(scheme::boolean(false));
  const Expr null = datum(scheme::null());
};

}  // namespace mutilde::logic
