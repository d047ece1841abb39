// The list of the models of the papers.
#pragma once

#include "semantics/models/model.hpp"

namespace mutilde {

const std::vector<Model>& pure_models();
/// The first with this way of passing arguments.
const Model& usual_model(Passing passing);

}  // namespace mutilde
