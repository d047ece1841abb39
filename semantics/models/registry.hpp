// The list of the models.
#pragma once

#include "semantics/models/model.hpp"

namespace mutilde {

const std::vector<Model>& all_models();
std::vector<std::string> model_names();
/// Throws InputError.
const Model& find_model(std::string_view name);
/// The first with this way of passing arguments.
const Model& usual_model(Passing passing);
const Model& model_with_data();

}  // namespace mutilde
