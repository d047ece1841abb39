#include "semantics/models/model.hpp"

#include "base/error.hpp"

namespace mutilde {

Translation Model::to_cps(const Term& term, CpsStyle style) const {
  if (!has_pure_cps && style != CpsStyle::Model)
    throw InputError(name + " has only the style 'model'; the other styles are for cbn and cbv");
  return mutilde::to_cps(prepare(term), passing, style);
}

}  // namespace mutilde
