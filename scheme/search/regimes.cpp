#include "scheme/search/regimes.hpp"

#include <algorithm>

namespace mutilde::symbolic {

using namespace scheme;

bool has_objects(const Claim& claim) {
  return is_among(Type::Vector, claim.contents().literals) ||
         claim.contents().uses([](const Primitive& row) {
           return is_among(row.object, kMutable | types(Type::Record));
         });
}

// A store decides what has no loop, but a lemma cannot yet speak of own objects. Without one, the
// two sides must make and change their objects in step.
std::vector<Regime> regimes_for(const Claim& claim) {
  const Traits& traits = claim.contents().traits;
  const Types state = has_objects(claim) ? kMutable | types(Type::Record) : 0;
  const Types seen =
      claim.outside.aliasing ? kCopyable : (traits.writes | traits.identifies) & kCopyable;
  const Types leaves = seen & types(Type::Procedure, Type::Values);
  std::vector<Regime> regimes;
  for (const Regime chosen :
       {Regime{claim.outside.aliasing ? state | seen : state, 0}, Regime{state | seen, 0},
        Regime{state | seen, seen, is_among(Type::Pair, traits.writes)}, Regime{state | seen, seen},
        Regime{0, 0}, Regime{state | leaves, leaves}, Regime{0, seen}}) {
    const Regime regime = Setting::completed(chosen, claim.outside);
    if (std::ranges::count(regimes, regime) == 0) regimes.push_back(regime);
  }
  return regimes;
}

}  // namespace mutilde::symbolic
