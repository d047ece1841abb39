// Finite elements of any rank, in symbolic form. Nothing here lists a lattice.
//
// An element is the same object at every rank that contains it, so embedding is the identity.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace mutilde {

struct Step;

/// Always in canonical form, so equal elements have the same structure.
class Element {
 public:
  /// The least element of every sort.
  Element() = default;
  static Element level(std::uint32_t height);                ///< A response in a chain.
  static Element atoms(std::vector<std::uint32_t> members);  ///< A response in a powerset.
  static Element list(std::vector<Element> items);           ///< A continuation by name.
  /// The join of the steps. It keeps those a ↦ f(a) at which f(a) exceeds all of f below a.
  static Element function(std::vector<Step> steps);
  /// For steps that are known to be those.
  static Element canonical_function(std::vector<Step> steps);
  static Element step(Element argument, Element result);

  [[nodiscard]] bool least() const { return data_ == nullptr; }
  [[nodiscard]] std::uint32_t level() const;
  [[nodiscard]] const std::vector<std::uint32_t>& atoms() const;
  [[nodiscard]] const std::vector<Element>& items() const;
  [[nodiscard]] const std::vector<Step>& steps() const;
  [[nodiscard]] std::uint64_t hash() const;
  /// The number of steps at all depths.
  [[nodiscard]] std::uint64_t weight() const;

  [[nodiscard]] Element operator()(const Element& argument) const;
  bool operator==(const Element& other) const;
  /// A fixed total order, for the canonical form. The order of the lattice is `below`.
  std::strong_ordering operator<=>(const Element& other) const;

 private:
  struct Data;
  explicit Element(Data&& data);
  [[nodiscard]] const Data& data() const;
  std::shared_ptr<Data> data_;
};

struct Step {
  Element argument;
  Element result;
  bool operator==(const Step&) const = default;
  std::strong_ordering operator<=>(const Step&) const = default;
};

bool below(const Element& lower, const Element& upper);
Element join(const Element& left, const Element& right);
Element meet(const Element& left, const Element& right);

}  // namespace mutilde

template <>
struct std::hash<mutilde::Element> {
  std::size_t operator()(const mutilde::Element& element) const noexcept {
    return static_cast<std::size_t>(element.hash());
  }
};
