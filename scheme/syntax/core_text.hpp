// Terms as text that reads back to the very same term, for certificates. It is Scheme, but that
//
//     x.3          is the variable of the fourth binder from the outside,
//     ?x           a free name,
//     map/2        the row of `map` for two operands,
//     (%pair V W)  a pair that cannot be quoted, and (%several V) several values,
//     (%fix N G)   the Nth procedure of a group G, which is a `letrec` without a body,
//     (%mu k.0 C)  μ, with a command (%to k.0 M) inside, and
//     (%part N)    a large closed part, which is written once.
#pragma once

#include <unordered_map>

#include "scheme/syntax/forms.hpp"

namespace mutilde::scheme {

class CoreWriter {
 public:
  /// For a term or a command with indices, none of them loose.
  std::string write(const Term& term);

  std::vector<std::string> parts;

 private:
  Term datum(const Term& term, Terms& scope);
  Term unshared(const Term& term, Terms& scope);
  Term procedure_in(const Term& term, Terms& scope);
  Term group_in(const Term& binders, bool has_body, Terms& scope);

  std::unordered_map<Term, std::size_t> numbers_;
};

/// Each function throws InputError unless the text is a well-formed term of that sort.
class CoreReader {
 public:
  explicit CoreReader(const std::vector<std::string>& parts);
  [[nodiscard]] Term term(const std::string& text) const;
  [[nodiscard]] Term command(const std::string& text) const;

 private:
  class Scope;
  Terms parts_;
};

}  // namespace mutilde::scheme
