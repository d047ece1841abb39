// What is claimed of two programs, against which outside, and how a proof treats their objects.
#pragma once

#include <set>

#include "scheme/definition/library.hpp"
#include "scheme/syntax/signature.hpp"

namespace mutilde::symbolic {

using scheme::Op;
using scheme::Signature;
using scheme::Terms;
using scheme::Type;
using scheme::Types;

/// What the outside can do, beyond or short of the usual.
struct Outside {
  bool aliasing = false;     ///< It changes pairs and strings, and compares anything by identity.
  bool no_jumps = false;     ///< Each call of it returns once, or diverges.
  bool has_numbers = false;  ///< Of any kind. A claim takes this from its signature.

  /// The names of what is then assumed.
  [[nodiscard]] std::vector<std::string> assumptions() const;
};

/// What the two terms of a claim have in them.
struct Contents {
  scheme::Traits traits;
  Terms primitives;    ///< Each once.
  Types literals = 0;  ///< Of the objects that are written out.
  std::set<Name> free_names;
  /// Those that each side assigns. There, each stands for its box.
  std::array<std::set<Name>, 2> assigned;

  /// Whether this holds of a primitive, or of one in the definition of one.
  [[nodiscard]] bool uses(bool (*holds)(const scheme::Primitive&)) const;
};

/// Two closed terms with indices, and what is asked of them.
class Claim {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): two terms are the claim that they are equal.
  Claim(std::array<Term, 2> sides, bool is_order = false,
        const Signature* inputs = &Signature::any(), Outside against = {});

  [[nodiscard]] const Contents& contents() const { return *contents_; }
  /// The same, against the usual outside.
  [[nodiscard]] Claim as_usual() const;

  const std::array<Term, 2> terms;
  bool below;
  const Signature* signature;
  Outside outside;

 private:
  std::shared_ptr<const Contents> contents_;
};

/// The free names that a linked term assigns.
std::set<Name> assigned_names(const Term& term);

/// Unless there is aliasing, the outside cannot tell one of these from its copy.
inline constexpr Types kCopyable =
    scheme::types(Type::Pair, Type::String, Type::Procedure, Type::Values);
inline constexpr Types kMutable = scheme::types(Type::Vector, Type::Box, Type::Promise);
inline constexpr Types kStorable =
    kMutable | scheme::types(Type::Pair, Type::Procedure, Type::Values, Type::Record);

/// A proof chooses this. Any choice is sound: where a program does something
/// that the choice cannot follow, it is undecided.
struct Regime {
  /// The objects that have a place in the store of their side, until they are handed over.
  Types stored = 0;
  /// Those that are related only one to one. Others may be related to their copies. What makes or
  /// changes an object that is exact but not stored is a call of the outside.
  Types exact = 0;
  /// No pair may be written into a pair. Then none is a part of itself, whatever else is written.
  bool is_acyclic = false;

  bool operator==(const Regime&) const = default;
};

/// What follows from a claim and a regime.
struct Setting {
  Setting(const Claim& claim, Regime chosen);
  /// With all that must be exact or stored, and nothing that cannot be.
  static Regime completed(Regime chosen, const Outside& outside);

  [[nodiscard]] bool is_stored(Type type) const { return is_among(type, regime.stored); }
  [[nodiscard]] bool is_exact(Type type) const { return is_among(type, regime.exact); }
  /// Whether code with these traits could tell two related values apart, or break the regime.
  [[nodiscard]] bool is_sensitive(const scheme::Traits& code) const {
    return ((code.writes | code.identifies) & ~regime.exact) != 0 ||
           (regime.is_acyclic && is_among(Type::Pair, code.writes));
  }
  /// Whether all that follows here would still follow with such code in the claim.
  [[nodiscard]] bool allows(const scheme::Traits& code) const;

  scheme::Traits traits;
  Regime regime;
  Types any;        ///< Of all values. Inexact numbers come from the programs or the signature.
  Types changing;   ///< The objects of the outside whose fields may change.
  bool has_cycles;  ///< Whether pairs alone may form one.
  bool returns_once;
  std::size_t long_run;  ///< After so many calls, any call counts as recursive.
};

}  // namespace mutilde::symbolic
