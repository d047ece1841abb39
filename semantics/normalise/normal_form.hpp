// Normalisation by evaluation: runs a term on unknowns, and reads its tree back as a term.
#pragma once

#include "base/budget.hpp"
#include "semantics/models/model.hpp"
#include "syntax/term.hpp"

namespace mutilde {

/// On pure terms by name this is the β-normal form. By value, `let` shows the order of the calls.
Term normal_form(const Term& term, const Model& model);
/// The number of its nodes, found without building it.
std::uint64_t normal_form_size(const Term& term, const Model& model);
/// For a pure term by name: its normal form if so many steps reach it, and otherwise no term.
Term small_normal_form(const Term& term, Fuel steps);

}  // namespace mutilde
