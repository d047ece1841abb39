// The points at which `denote` looks: elements as users give them, and environments.
#pragma once

#include "commands/request.hpp"

namespace mutilde::commands {

/// The value of an option: an element, a type, or a closed term, which stands for its projection
/// onto the rank. Throws InputError.
Element read_point(const Request& request, const std::string& option, const std::string& text,
                   const Domain& domain, Rank rank);

/// The names that are set keep their elements, and the others range over the rank below.
class Environments {
 public:
  Environments(const Request& request, const FreeNames& free, const Domain& tower, Rank rank);
  void select(std::uint64_t number);

  Environment current;
  std::uint64_t count = 1;

 private:
  void gather(const Request& request, const std::string& option, const std::vector<Name>& free,
              std::map<Name, Element>& elements, const Domain& domain, Rank rank);

  std::vector<std::pair<Element*, const Lattice*>> ranging_;
};

}  // namespace mutilde::commands
