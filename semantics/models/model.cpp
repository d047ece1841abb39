#include "semantics/models/model.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde {

const Model& Model::pure() const {
  if (has_data()) throw InputError(format("this is not available in the model {}", name));
  return *this;
}

Translation Model::to_cps(const Term& term, CpsStyle style) const {
  if (!has_pure_cps && style != CpsStyle::Model)
    throw InputError(name + " has only the style 'model'; the other styles are for cbn and cbv");
  return mutilde::to_cps(prepare(term), passing, style);
}

}  // namespace mutilde
