// Chooses the names by which the locals of an open term are written. Each keeps its own unless that
// would capture something.
#pragma once

#include <functional>
#include <unordered_set>

#include "scheme/syntax/forms.hpp"

namespace mutilde::scheme {

class LocalNames {
 public:
  /// `spell` gives the name of a free name or a primitive. A local that is `generated` hides no
  /// other name, and leaves to the others theirs.
  LocalNames(const Term& term, const std::function<Name(const Term&)>& spell,
             const std::unordered_set<std::uint32_t>& generated);

  [[nodiscard]] Name of(const Term& local) const { return locals_.at(local->number).name; }
  [[nodiscard]] std::size_t uses(const Term& local) const {
    return locals_.at(local->number).uses.size();
  }
  /// Whether its name means something else outside its scope, which therefore must not grow.
  [[nodiscard]] bool shadows(const Term& local) const { return locals_.at(local->number).shadows; }

 private:
  /// Nodes are numbered in prefix order, so a scope is an interval.
  using Positions = std::vector<std::size_t>;
  struct Local {
    Positions uses{};
    Name name{};
    std::size_t form = 0;  ///< The position of the form that binds it.
    bool shadows = false;
  };

  void visit(const Term& term, std::size_t position, std::size_t form);
  void enter(const Node& binder, std::size_t begin, std::size_t end, std::size_t form);

  const std::unordered_set<std::uint32_t>& generated_;
  std::unordered_set<Name> chosen_by_people_;
  std::unordered_map<std::uint32_t, Local> locals_;
  std::unordered_map<Name, Positions> free_uses_;
  std::unordered_map<Name, std::vector<const Local*>> visible_;
  std::unordered_map<Name, std::size_t> last_suffix_;  ///< In scope, for each stem.
};

}  // namespace mutilde::scheme
