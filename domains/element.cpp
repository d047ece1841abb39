#include "domains/element.hpp"

#include <algorithm>
#include <iterator>

#include "base/hash.hpp"
#include "base/stack.hpp"

namespace mutilde {

// Only one of the first four members is in use, so each operation can treat all four alike.
struct Element::Data {
  std::uint32_t level = 0;
  std::vector<std::uint32_t> atoms;
  std::vector<Element> items;
  std::vector<Step> steps;
  std::uint64_t hash = 0;
  std::uint64_t weight = 0;
  std::shared_ptr<Data> next_orphan;
  static const Data kNone;

  Data() = default;
  Data(Data&&) = default;

  // Parts are released from a list, as an element may be nested to any depth. The list runs through
  // the parts themselves, since this may happen when there is no memory left.
  ~Data() {
    std::shared_ptr<Data> orphans;
    give_up_parts(orphans);
    while (orphans) {
      const std::shared_ptr<Data> last = std::move(orphans);
      orphans = std::move(last->next_orphan);
      last->give_up_parts(orphans);
    }
  }

  void give_up_parts(std::shared_ptr<Data>& orphans) {
    const auto give_up = [&](Element& part) {
      std::shared_ptr<Data> taken = std::move(part.data_);
      if (taken.use_count() != 1) return;
      taken->next_orphan = std::move(orphans);
      orphans = std::move(taken);
    };
    std::for_each(items.begin(), items.end(), give_up);
    for (Step& step : steps) {
      give_up(step.argument);
      give_up(step.result);
    }
  }
};

Element::Element(Data&& data) {
  if (data.level == 0 && data.atoms.empty() && data.items.empty() && data.steps.empty()) return;
  spend(20);
  data.hash = mix(1, data.level);
  for (const std::uint32_t atom : data.atoms) data.hash = mix(data.hash, atom);
  const auto add = [&](const Element& part) {
    data.hash = mix(data.hash, part.hash());
    data.weight = std::min(data.weight + part.weight(), kEndlessFuel);
  };
  std::for_each(data.items.begin(), data.items.end(), add);
  for (const Step& step : data.steps) {
    add(step.argument);
    add(step.result);
    ++data.weight;
  }
  data_ = std::make_shared<Data>(std::move(data));
}

constinit const Element::Data Element::Data::kNone{};

const Element::Data& Element::data() const { return data_ ? *data_ : Data::kNone; }

std::uint32_t Element::level() const { return data().level; }
const std::vector<std::uint32_t>& Element::atoms() const { return data().atoms; }
const std::vector<Element>& Element::items() const { return data().items; }
const std::vector<Step>& Element::steps() const { return data().steps; }
std::uint64_t Element::hash() const { return data().hash; }
std::uint64_t Element::weight() const { return data().weight; }

Element Element::level(std::uint32_t height) {
  Data data;
  data.level = height;
  return Element(std::move(data));
}

Element Element::atoms(std::vector<std::uint32_t> members) {
  std::sort(members.begin(), members.end());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  Data data;
  data.atoms = std::move(members);
  return Element(std::move(data));
}

Element Element::list(std::vector<Element> items) {
  while (!items.empty() && items.back().least()) items.pop_back();
  Data data;
  data.items = std::move(items);
  return Element(std::move(data));
}

Element Element::canonical_function(std::vector<Step> steps) {
  std::sort(steps.begin(), steps.end());
  Data data;
  data.steps = std::move(steps);
  return Element(std::move(data));
}

Element Element::step(Element argument, Element result) {
  return result.least() ? Element()
                        : canonical_function({{std::move(argument), std::move(result)}});
}

// Only the argument of a given step can be such an a: anywhere else, f is the join of what lies
// below.
Element Element::function(std::vector<Step> steps) {
  std::sort(steps.begin(), steps.end());
  std::vector<Step> merged;
  for (Step& step : steps) {
    if (merged.empty() || merged.back().argument != step.argument)
      merged.push_back(std::move(step));
    else
      merged.back().result = join(merged.back().result, step.result);
  }
  std::vector<Step> kept;
  for (const Step& step : merged) {
    Element inherited;
    for (const Step& other : merged) {
      if (&other != &step && below(other.argument, step.argument))
        inherited = join(inherited, other.result);
    }
    if (!below(step.result, inherited))
      kept.push_back({step.argument, join(step.result, inherited)});
  }
  return canonical_function(std::move(kept));
}

Element Element::operator()(const Element& argument) const {
  Element result;
  for (const Step& step : steps()) {
    if (below(step.argument, argument)) result = join(result, step.result);
  }
  return result;
}

bool Element::operator==(const Element& other) const {
  return hash() == other.hash() && std::is_eq(*this <=> other);
}

std::strong_ordering Element::operator<=>(const Element& other) const {
  if (stack_low()) return deeper([&] { return *this <=> other; });
  if (data_ == other.data_) return std::strong_ordering::equal;
  const Data& a = data();
  const Data& b = other.data();
  return std::tie(a.weight, a.level, a.atoms, a.items, a.steps) <=>
         std::tie(b.weight, b.level, b.atoms, b.items, b.steps);
}

bool below(const Element& lower, const Element& upper) {
  if (stack_low()) return deeper([&] { return below(lower, upper); });
  spend(2);
  if (lower.least() || upper.least()) return lower.least();
  if (lower == upper) return true;
  const auto holds = [&](const Step& step) { return below(step.result, upper(step.argument)); };
  return lower.level() <= upper.level() &&
         std::includes(upper.atoms().begin(), upper.atoms().end(), lower.atoms().begin(),
                       lower.atoms().end()) &&
         lower.items().size() <= upper.items().size() &&
         std::equal(lower.items().begin(), lower.items().end(), upper.items().begin(), below) &&
         std::all_of(lower.steps().begin(), lower.steps().end(), holds);
}

Element join(const Element& left, const Element& right) {
  if (stack_low()) return deeper([&] { return join(left, right); });
  if (left.least() || left == right) return right;
  if (right.least()) return left;
  if (left.level() != 0) return left.level() < right.level() ? right : left;
  if (!left.atoms().empty()) {
    std::vector<std::uint32_t> atoms = left.atoms();
    atoms.insert(atoms.end(), right.atoms().begin(), right.atoms().end());
    return Element::atoms(std::move(atoms));
  }
  if (!left.items().empty()) {
    std::vector<Element> items = left.items();
    items.resize(std::max(items.size(), right.items().size()));
    std::transform(right.items().begin(), right.items().end(), items.begin(), items.begin(), join);
    return Element::list(std::move(items));
  }
  std::vector<Step> steps = left.steps();
  steps.insert(steps.end(), right.steps().begin(), right.steps().end());
  return Element::function(std::move(steps));
}

// All the lattices are distributive, so the meet of two joins is the join of the meets.
Element meet(const Element& left, const Element& right) {
  if (stack_low()) return deeper([&] { return meet(left, right); });
  if (left.least() || right.least()) return {};
  if (left.level() != 0) return left.level() < right.level() ? left : right;
  if (!left.atoms().empty()) {
    std::vector<std::uint32_t> atoms;
    std::set_intersection(left.atoms().begin(), left.atoms().end(), right.atoms().begin(),
                          right.atoms().end(), std::back_inserter(atoms));
    return Element::atoms(std::move(atoms));
  }
  if (!left.items().empty()) {
    std::vector<Element> items = left.items();
    items.resize(std::min(items.size(), right.items().size()));
    std::transform(items.begin(), items.end(), right.items().begin(), items.begin(), meet);
    return Element::list(std::move(items));
  }
  std::vector<Step> steps;
  for (const Step& a : left.steps()) {
    for (const Step& b : right.steps())
      steps.push_back({join(a.argument, b.argument), meet(a.result, b.result)});
  }
  return Element::function(std::move(steps));
}

}  // namespace mutilde
