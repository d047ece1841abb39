#include "semantics/machine/machine.hpp"

namespace mutilde {

bool Machine::advance(State& state) {
  for (const std::uint64_t before = betas; betas == before;) {
    if (run_to_head(state, 0) != Halt::Suspended) return false;
  }
  return true;
}

State Machine::start(const Term& term, Ref continuation) const {
  Ref code = new_closure(term.get(), {});
  return term->is(Kind::Command) || !continuation ? State{std::move(code), {}}
                                                  : enter(std::move(code), std::move(continuation));
}

Ref& Machine::meaning(Kind free, Name name) {
  return free_meanings_(address(name.interned()), static_cast<std::uint64_t>(free), [&] {
    return name == stop_name() || name == top_name() ? new_cell(Tag::Top) : new_unknown(name);
  });
}

void Machine::take_apart(Cell& unknown, Name hint) {
  spend(4);
  unknown.first = new_unknown(hint);
  unknown.second = new_unknown();
  ++expansions;
}

}  // namespace mutilde
