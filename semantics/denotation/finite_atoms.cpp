#include "semantics/denotation/finite_atoms.hpp"

#include <algorithm>
#include <numeric>

namespace mutilde {

FiniteAtoms::FiniteAtoms(const Points& points)
    : points_(points), factors_(points.factors().size()) {
  std::iota(factors_.begin(), factors_.end(), 0);
}

// By name a finite continuation is a list that ends in the least element.
const Ref& FiniteAtoms::cell_for(const Element& element, Carrier carrier) {
  const bool by_value = points_.domain().by_value();
  if (!by_value && element.least()) carrier = Carrier::C;
  Known& known = given_[static_cast<std::size_t>(carrier)];
  if (const auto found = known.find(element); found != known.end()) return found->second.cell;
  Given& given = known.emplace(element, Given{element, carrier, {}}).first->second;
  if (!by_value && carrier == Carrier::K) {
    Ref list = cell_for({}, Carrier::C);
    for (auto item = element.items().rbegin(); item != element.items().rend(); ++item)
      list = new_push(cell_for(*item, Carrier::C), std::move(list));
    return given.cell = std::move(list);
  }
  if (given.element.steps().size() > 16 && !points_.domain().responses.is_chain()) {
    for (const Step& step : given.element.steps()) {
      for_each_prime(step.result, [&](Prime atom) { given.by_atom.emplace_back(atom, &step); });
    }
    std::sort(given.by_atom.begin(), given.by_atom.end());
  }
  return given.cell = new_cell(Tag::Finite, &given);
}

Ref FiniteAtoms::point(const Element& fixed) {
  Ref point = cell_for(fixed, Carrier::K);
  for (auto factor = factors_.rbegin(); factor != factors_.rend(); ++factor) {
    Ref component = new_cell(Tag::Varying, &*factor);
    point = points_.domain().by_value() ? std::move(component)
                                        : new_push(std::move(component), std::move(point));
  }
  return point;
}

}  // namespace mutilde
