// The definition of Scheme: what a program does, by the equations of the model with data.
#pragma once

#include "scheme/definition/outcome.hpp"
#include "scheme/syntax/program.hpp"
#include "semantics/models/model.hpp"

namespace mutilde {

const Model& model_with_data();

namespace scheme {

/// It knows no loop and frees nothing, and throws LimitReached.
Outcome run_by_equations(const Program& program, World* world = nullptr);
/// The same, with a way to call each procedure in the result.
Observation observe_by_equations(const Program& program);

}  // namespace scheme
}  // namespace mutilde
