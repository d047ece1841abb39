// Principal simple types, for every kind of term. `let` is typed by the cut rule, with no
// polymorphism.
#pragma once

#include <optional>
#include <string>

#include "syntax/printer.hpp"

namespace mutilde {

/// A type is kept as a term: a free variable for a type variable, and an application for an arrow.
struct Type {
  Term shape;
};
std::string print(const Type& type, Alphabet alphabet = Alphabet::Ascii);

using Assumptions = std::vector<std::pair<Name, Type>>;

/// Γ ⊢ v : A | Δ,  Γ | e : A ⊢ Δ,  or  c : (Γ ⊢ Δ), which has no type.
struct Judgement {
  std::string rule;
  Assumptions variables{};
  Term subject{};
  Type type{};
  Assumptions covariables{};
  std::vector<Judgement> premises{};
};

struct TypeError {
  Path path;  ///< The subterm at which the equation arose.
  Type left;
  Type right;
};

struct Typing {
  std::optional<TypeError> error;
  Judgement conclusion;
};

enum class Derivation : std::uint8_t { Omit, Keep };
Typing infer_type(const Term& term, Derivation derivation = Derivation::Omit);

}  // namespace mutilde
