// The names that a translation uses: the source's own, and fresh ones that clash with none of them.
#pragma once

#include "cps/translate.hpp"
#include "syntax/named.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {

class Vocabulary {
 public:
  explicit Vocabulary(const Term& term);

  /// The term that is translated, with named binders.
  [[nodiscard]] const Term& source() const { return source_; }
  Term continuation() { return binders_.fresh_variable(k_); }
  Term function() { return binders_.fresh_variable(f_); }
  Term value() { return binders_.fresh_variable(v_); }
  /// The variable of the target for a covariable, or for the one that a μ binds.
  [[nodiscard]] Term variable_for(const Term& covariable) const;
  Translation finish(const Term& program);

 private:
  Binders binders_;
  Term source_;
  Name k_, f_, v_;
  std::unordered_map<Name, Name> renamed_;
  std::vector<std::pair<Name, Name>> covariables_;
};

Term one_pass(Vocabulary& words, Passing passing);

}  // namespace mutilde
