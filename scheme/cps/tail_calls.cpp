#include "scheme/cps/tail_calls.hpp"

namespace mutilde::scheme {

Term waiting_call(const Term& term, const std::function<bool(const Term&)>& is_serious) {
  std::vector<std::pair<Term, bool>> pending{{term, true}};
  const auto add = [&](const Terms& parts, bool is_last) {
    for (auto part = parts.rbegin(); part != parts.rend(); ++part)
      pending.emplace_back(*part, is_last);
  };
  while (!pending.empty()) {
    const auto [part, is_last] = pending.back();
    pending.pop_back();
    if (part->is(Kind::Procedure)) {
      add({abstraction_of(part).body}, true);
    } else if (part->is(Kind::If)) {
      add({part->consequent(), part->alternative()}, is_last);
      add({part->test()}, false);
    } else if (part->is(Kind::Let)) {
      add({part->body()}, is_last);
      add({part->value()}, false);
    } else if (part->is(Kind::Letrec)) {
      add({recursion_of(part).body}, is_last);
      add(recursion_of(part).procedures, true);
    } else if (part->is(Kind::Call)) {
      if (!is_last && is_serious(part)) return part;
      add(items_of(part->operands()), false);
      const bool is_redex = part->function()->is(Kind::Procedure);
      add({is_redex ? abstraction_of(part->function()).body : part->function()},
          is_redex && is_last);
    }
  }
  return {};
}

}  // namespace mutilde::scheme
