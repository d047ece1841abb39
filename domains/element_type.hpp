// Finite elements as intersection types (van Bakel, Barbanera and de'Liguoro). docs/types.md has
// the dictionary.
#pragma once

#include "domains/domain.hpp"
#include "domains/type.hpp"

namespace mutilde::intersection {

Id type_of(const Element& element, const Domain& domain, Table& table);
/// Throws InputError if the type is not one of this domain.
Element element_of(const Read& type, const Domain& domain);

}  // namespace mutilde::intersection
