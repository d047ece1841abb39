// Writes and reads elements, as JSON and in the notation for people.
#pragma once

#include "base/source.hpp"
#include "domains/domain.hpp"

namespace mutilde {

enum class ElementForm : std::uint8_t {
  Json,     ///< [[[[[],1]],1]]
  Unicode,  ///< {[⊤] ↦ 1}, where ⊤ is the function with the one step ⊥ ↦ the top response.
  Ascii,    ///< {[top] -> 1}
};

std::string print(const Element& element, const Domain& domain, ElementForm form);
/// Takes any of the forms. Throws InputError.
Element parse_element(const Source& source, const Domain& domain);

}  // namespace mutilde
