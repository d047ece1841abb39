#include "semantics/equality/witness.hpp"

namespace mutilde {

bool Query::replay(Witness& witness, Fuel effort) const {
  const auto evaluate = [&](const Program& program) {
    Bounds<Element> bounds =
        respond(program, witness.tower, witness.environment, witness.continuation,
                {.fuel = effort, .questions = 4 * depth + 1});
    if (bounds.limit) throw LimitReached(*bounds.limit);
    return bounds;
  };
  const Bounds<Element> left = evaluate(programs[0]);
  const Bounds<Element> right = evaluate(programs[1]);
  witness.left = left.lower;
  witness.right = right.lower;
  witness.exact = left.exact() && right.exact();
  return !below(left.lower, right.upper) ||
         (relation == Relation::Equal && !below(right.lower, left.upper));
}

}  // namespace mutilde
