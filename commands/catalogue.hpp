// The models and the calculi that can be named: those of the papers, and then Scheme's.
#pragma once

#include <map>

#include "calculi/calculus.hpp"
#include "scheme/definition/equations.hpp"
#include "semantics/models/registry.hpp"

namespace mutilde {

std::vector<std::string> model_names();
/// Throws InputError.
const Model& find_model(std::string_view name);

using Calculi = std::map<std::string, Calculus>;

const std::vector<Calculus>& built_in_calculi();
/// With all its rules, the optional ones too. Throws InputError.
const Calculus& find_calculus(const std::string& name, const Calculi& declared = {});

}  // namespace mutilde
