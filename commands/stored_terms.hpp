// The terms of a stored verdict, as text and back, whatever their size and their names.
//
// `top` and `stop` are the constants, and `part1`, `part2`, … are the entries of a list of shared
// parts. A free name that is spelt like one of these, with any number of primes, gets one more.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "syntax/traverse.hpp"

namespace mutilde::commands {

/// Of the verdicts that are written now.
inline constexpr std::uint64_t kVerdictFormat = 3;

class TermWriter {
 public:
  std::string text_of(const Term& term);

  /// Each may name those before it.
  std::vector<std::string> shared;

 private:
  std::string printed(const Term& term, bool is_large);

  std::unordered_map<const Node*, Term> names_;
};

/// Each function throws InputError.
class TermReader {
 public:
  explicit TermReader(const std::vector<std::string>& shared);
  /// For the formats before 3, in which a free name of the statement hides the constant.
  explicit TermReader(const FreeNames& of_statement);

  /// A term or a command that has a meaning.
  [[nodiscard]] Term read(const std::string& text) const;

 private:
  [[nodiscard]] Term resolved(const Term& term) const;

  std::unordered_map<Term, Term> meanings_;
  bool drops_primes_ = false;
};

/// Throws InputError unless it is a term or a command with a meaning.
Term require_meaning(Term term);

}  // namespace mutilde::commands
