// Sets of finite data: some kinds, and for the pairs among them the sorts of their two parts.
#pragma once

#include <map>

#include "scheme/logic/expr.hpp"
#include "scheme/syntax/signature.hpp"

namespace mutilde::logic {

struct SortNode;
using Sort = const SortNode*;
struct SortNode {
  Kinds kinds;
  Sort car;  ///< Without pairs, these are empty.
  Sort cdr;

  [[nodiscard]] bool is_within(Kinds others) const { return (kinds & ~others) == 0; }
};

/// All that a value of the sort can have in it.
Kinds kinds_within(Sort sort);
/// Whether its cdrs lead to the empty list.
bool is_list(Sort sort);
/// As a signature that is read back as at least this sort.
std::string text_of(Sort sort);

class Sorts {
 public:
  Sorts();
  Sorts(const Sorts&) = delete;

  /// The values of the sort that are of those kinds.
  Sort only(Kinds kinds, Sort sort) { return made(kinds & sort->kinds, sort->car, sort->cdr); }
  Sort atoms(Kinds kinds) { return made(kinds, none, none); }
  Sort pair(Sort car, Sort cdr) { return made(kPair, car, cdr); }
  Sort list(Sort item);
  /// It has all that fits the signature, and perhaps more.
  Sort of(const scheme::Signature& signature);
  /// It has all of both, and perhaps more.
  Sort join(Sort a, Sort b);
  bool is_subsort(Sort a, Sort b);
  /// One of finitely many, so that inference ends. With `has_null`, a list may always be empty.
  Sort widened(Sort sort, bool has_null, std::size_t depth = 0);

  Sort none;
  Sort any;

 private:
  Sort made(Kinds kinds, Sort car, Sort cdr);

  std::deque<SortNode> nodes_;
  std::map<std::tuple<Kinds, Sort, Sort>, Sort> known_;
  std::map<Sort, Sort> lists_;
  std::map<std::pair<Sort, Sort>, Sort> joins_;
  std::map<std::pair<Sort, Sort>, bool> subsorts_;
  std::deque<std::pair<scheme::Signature, Sort>> signatures_;
  std::vector<Sort> trees_;  ///< Those that a signature has named with `rec`.
};

}  // namespace mutilde::logic
