// Terms as compiled Haskell and OCaml, which evaluate them as functions of their own.
#pragma once

#include "bench/measure.hpp"
#include "syntax/term.hpp"

namespace mutilde::bench {

/// With the number of a term it prints the size of its normal form, and with two whether they are
/// equal.
struct Contender {
  std::string name;
  Words before;  ///< The command, before and after the numbers of the terms.
  Words after;
  bool lazy;
};

/// Only the lazy peers get the terms from `strict_terms` on, which need laziness.
std::vector<Contender> build_peers(const std::vector<Term>& terms, std::size_t strict_terms);

/// The fastest of a first round, which is then run so many times. Each must print the answer.
std::pair<Measurement, std::string> fastest_of(const std::vector<Contender>& peers,
                                               const Words& terms, const std::string& answer,
                                               unsigned runs);

}  // namespace mutilde::bench
