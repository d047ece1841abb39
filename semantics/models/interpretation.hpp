// What the equations of a model are written with: functions, pairs and environments over the
// lattices.
#pragma once

#include <cstring>
#include <map>
#include <unordered_set>

#include "base/hash.hpp"
#include "domains/domain.hpp"
#include "syntax/term.hpp"

namespace mutilde {

/// Names that are absent are least.
struct Environment {
  std::map<Name, Element> variables;
  std::map<Name, Element> covariables;
};

struct Response;

/// An element of the limit model. Two that are built alike are the same object, so that what is
/// found out about one can be remembered.
class Meaning {
 public:
  struct Object {
    Carrier carrier;  ///< R for F = R^C, and for an environment.
    Response (*code)(const Object&,
                     Meaning) = nullptr;  ///< A function, with `words` for its captures.
    const Element* finite = nullptr;
    std::array<const Object*, 5> words{};  ///< Otherwise, the two parts of a pair.
    bool operator==(const Object&) const = default;
  };

  Response operator()(Meaning argument) const;
  [[nodiscard]] Meaning first() const { return {object->words[0]}; }
  /// A pair without a second part is its own.
  [[nodiscard]] Meaning rest() const {
    return {object->words[1] != nullptr ? object->words[1] : object};
  }
  const Object* operator->() const { return object; }

  const Object* object = nullptr;
};

/// An application that is still to be made. Every call in the equations is a tail call.
struct Response {
  Meaning function;
  Meaning argument;

  /// Enters a function that is not finite.
  [[nodiscard]] Response step() const { return function->code(*function.object, argument); }
};
inline Response Meaning::operator()(Meaning argument) const { return {*this, argument}; }

/// The base of each model's equations, which define the three functions below.
class Interpretation {
 public:
  /// A list of meanings for the indices, the innermost first.
  using Rho = Meaning;
  virtual ~Interpretation() = default;

  /// The environment is copied.
  void set_up(const Domain& tower, Environment environment);
  /// ⟦v⟧ k, or ⟦c⟧.
  Response start(const Node& term, Meaning k) {
    return term.is(Kind::Command) ? capsule(term, {}) : of(term, {})(k);
  }
  Meaning embed(const Element& element, Carrier carrier);
  Meaning pair(Meaning first, Meaning rest) {
    return intern({Carrier::R, nullptr, nullptr, {first.object, rest.object}});
  }
  /// ρ[x := meaning]
  Rho bind(Rho rho, Meaning meaning) { return pair(meaning, rho); }
  /// ⟦v⟧ρ or ⟦e⟧ρ.
  Meaning of(const Node& part, Rho rho);

 protected:
  virtual Meaning caller(const Node& v, Rho rho) = 0;
  virtual Meaning callee(const Node& e, Rho rho) = 0;
  virtual Response capsule(const Node& c, Rho rho) = 0;

  Meaning intern(const Meaning::Object& object);
  /// ρ(x) or ρ(α).
  Meaning lookup(Rho rho, const Node& name);
  /// ⟨λk. ⊤, stop⟩
  Meaning stop() { return pair(embed(Element::step({}, tower_.responses.top()), Carrier::C), {}); }

  /// The function to R that is an element of this carrier. It may capture only pointers and
  /// meanings.
  template <class Body>
  Meaning function(Carrier carrier, Body body) {
    Meaning::Object object{carrier, [](const Meaning::Object& self, Meaning argument) {
                             alignas(Body) std::array<std::byte, sizeof(Body)> captures;
                             std::memcpy(captures.data(), self.words.data(), sizeof(Body));
                             return (*reinterpret_cast<const Body*>(captures.data()))(argument);
                           }};
    static_assert(std::is_trivially_copyable_v<Body> && sizeof(Body) <= sizeof(object.words));
    std::memcpy(object.words.data(), static_cast<const void*>(&body), sizeof(Body));
    return intern(object);
  }

 private:
  struct Hash {
    std::size_t operator()(const Meaning::Object& object) const noexcept;
  };

  Domain tower_{};
  Environment environment_;
  std::unordered_set<Meaning::Object, Hash, std::equal_to<>, Metered<Meaning::Object>> objects_;
  std::unordered_set<Element> elements_;
  Memo<Meaning> parts_;
};

std::unique_ptr<Interpretation> equations_by_name();
std::unique_ptr<Interpretation> equations_by_value();
std::unique_ptr<Interpretation> equations_with_stop();

}  // namespace mutilde
