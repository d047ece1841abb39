// Proves that one translation mirrors another, definition by definition.
//
// Each definition is compared in lockstep with its counterpart, with the others for hypotheses. It
// is proved if that succeeds for all that it reaches. If it reaches anything but fixed procedures,
// then all the other forms must mirror each other too, in their order, since they make the state.
#pragma once

#include <map>

#include "scheme/cps/lockstep.hpp"
#include "scheme/cps/translate.hpp"

namespace mutilde::scheme {

class Mirror {
 public:
  /// Both are translations of the source, and `ours` is known to be one.
  Mirror(const Program& source, Translated ours, Program theirs);
  Mirror(const Mirror&) = delete;

  bool proves(Name own, Name theirs);

 private:
  /// Two definitions; with no names, all the forms that are no fixed procedures.
  using Pair = std::pair<Name, Name>;
  struct Comparison {
    bool agrees;
    std::set<Pair> hypotheses;
  };

  const Comparison& compared(const Pair& pair);
  bool agree(const Term& left, const Term& right);
  bool are_counterparts(Name left, Name right);

  std::array<Program, 2> programs_;
  std::array<std::unordered_map<Name, Term>, 2> procedures_;
  std::array<std::vector<Form>, 2> others_;
  Lockstep lockstep_;
  std::array<std::unordered_map<Name, Name>, 2> partners_;
  std::map<Pair, Comparison> comparisons_;
  std::set<Pair> proved_;
  std::set<Pair> assumed_;  ///< By the comparison at hand.
};

}  // namespace mutilde::scheme
