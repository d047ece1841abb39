// Reads off what a closed program does by the equations of the model with data.
#pragma once

#include "semantics/models/model.hpp"

namespace mutilde {

const Model& model_with_data();

struct Ending {
  enum class Form : std::uint8_t { Returns, GoesWrong, CallsUnknown };
  Form form;
  Term value{};  ///< As a datum, in which each procedure is the same constant.
};

/// It knows no loop, and throws LimitReached.
Ending ending_by_equations(const Term& term);

}  // namespace mutilde
