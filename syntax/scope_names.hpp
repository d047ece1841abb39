// Chooses the names of binders for output: the user's where no capture results, fresh ones
// elsewhere.
#pragma once

#include <array>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "base/blocks.hpp"
#include "syntax/term.hpp"

namespace mutilde {

class ScopeNames {
 public:
  enum class Letters : std::uint8_t { Any, Ascii };
  ScopeNames(Term root, Letters letters);

  /// Opens the scope of a binder, and returns its name.
  Name enter(const Node& binder);
  void leave();
  [[nodiscard]] Name of_index(std::uint32_t index) const;
  /// How a reserved name is written: unlike any free name, and no binder is named so.
  [[nodiscard]] Name of_constant(Name constant) const;
  [[nodiscard]] std::size_t depth() const { return scope_.size(); }

 private:
  struct Binding {
    Name name;
    Name stem;  ///< Set if the name was made from this stem and a number.
    std::uint32_t hidden;
    std::uint32_t last_suffix;
    bool covariable;
  };

  Name usable(Name hint, bool covariable);
  bool captures(Name name, bool covariable, const Term& body);

  Term root_;
  Letters letters_;
  MeteredVector<Binding> scope_;
  std::array<std::unordered_map<Name, std::uint32_t>, 2> levels_;  ///< Each level plus one.
  std::array<std::unordered_set<Name>, 2> free_;
  std::unordered_set<Name> constants_;  ///< As they are written.
  std::unordered_map<Name, Name> usable_;
  std::unordered_map<Name, std::uint32_t> suffixes_;
  std::unordered_set<Name> written_;  ///< Every name in the root, once a fresh one is needed.
};

}  // namespace mutilde
