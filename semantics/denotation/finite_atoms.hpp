// Finite elements, and the components of the point, as atoms that an evaluator can run on.
#pragma once

#include <array>
#include <unordered_map>

#include "domains/table.hpp"
#include "semantics/machine/heap.hpp"

namespace mutilde {

/// It must outlive its cells, and a machine must outlive it.
class FiniteAtoms {
 public:
  /// What a Finite cell stands for.
  struct Given {
    Element element;
    Carrier carrier;
    Ref cell;
    /// For a large one, where its steps lead.
    std::vector<std::pair<Prime, const Step*>> by_atom{};
  };

  explicit FiniteAtoms(const Points& points);

  [[nodiscard]] const Points& points() const { return points_; }
  /// The same cell each time.
  const Ref& cell_for(const Element& element, Carrier carrier);
  /// The continuation with a Varying cell for each factor of the points; without factors, `fixed`.
  Ref point(const Element& fixed = {});

  static const Given& given(const Ref& finite) { return *static_cast<const Given*>(finite->datum); }
  static std::size_t factor(const Ref& varying) {
    return *static_cast<const std::size_t*>(varying->datum);
  }

 private:
  using Known = std::unordered_map<Element, Given, std::hash<Element>, std::equal_to<>,
                                   Metered<std::pair<const Element, Given>>>;

  const Points& points_;
  std::array<Known, 4> given_;
  MeteredVector<std::size_t> factors_;
};

}  // namespace mutilde
