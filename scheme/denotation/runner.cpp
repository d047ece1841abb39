#include "scheme/denotation/runner.hpp"

#include "base/text.hpp"
#include "scheme/search/prover.hpp"
#include "scheme/search/regimes.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Form = Halt::Form;

Observation observed(const std::shared_ptr<Runner>& runner, const Term& term) {
  using Seen = Observation::Form;
  const State start = runner->state_of(term);
  const Halt halt = runner->run(start);
  if (halt.is(Form::Wrong) || halt.is(Form::Diverges))
    return {halt.is(Form::Wrong) ? Seen::Wrong : Seen::Diverges};
  if (!halt.is(Form::Returns)) return {.form = Seen::Undecided, .why = halt.why};
  if (halt.state.base != start.base)
    return {.form = Seen::Undecided, .why = "a procedure returns to an earlier continuation"};
  Observation seen{Seen::Returns};
  seen.value = replace(halt.value, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (part->is(Kind::Cons)) return {};
    const Type type = first_of(runner->scout.rules.unknowns.types_of(part));
    if (type != Type::Procedure) return part->is(Kind::Constant) ? part : constant(type);
    Observation::Procedure& procedure = seen.procedures.emplace_back();
    procedure.call = [runner, part](const Terms& data) {
      return observed(runner, call(part, data));
    };
    if (part->is(Kind::Primitive)) {
      procedure.least = primitive_of(part).least;
      procedure.most = primitive_of(part).most;
      return constant(type);
    }
    const Abstraction parts = abstraction_of(part->is(Kind::Fix) ? unfolded(part) : part);
    const bool is_fixed = parts.convention == Convention::Fixed;
    procedure.least = parts.parameters.size() - (is_fixed ? 0 : 1);
    procedure.most = is_fixed ? procedure.least : Primitive::kAny;
    return constant(type);
  });
  return seen;
}

}  // namespace

Runner::Runner(const Term& term)
    : scout(Claim({term, term}), regimes_for(Claim({term, term}))[0], no_solver) {
  if (!scout.rules.free_names.empty())
    throw InputError(format("the program must be closed, but {} is not defined",
                            scout.rules.free_names.begin()->first.text()));
  const State first = scout.rules.first_states(knowledge)[0];
  program = first.focus;
  store_ = first.store;
}

State Runner::state_of(const Term& term) {
  return {scout.rules.unknowns.continuation(Signature::any()), term};
}

Halt Runner::run(State state) {
  Inquiry asking = inquiry();
  state.store = store_;
  for (std::size_t calls = 64;; calls *= 4) {
    Halt halt = advance(std::move(state), asking, calls, true);
    if (halt.is(Form::Calls) && halt.callee->is(Kind::Primitive))
      return {.form = Form::Undecided, .why = primitive_of(halt.callee).name + " is an effect"};
    if (halt.is(Form::Returns) || halt.is(Form::Calls) || halt.is(Form::Asks)) {
      store_ = halt.state.store;
      knowledge.frozen = scout.rules.unknowns.count();
    }
    if (!halt.is(Form::Recurs)) return halt;
    if (calls > 100'000) return {.form = Form::Undecided, .why = "a run did not end"};
    state = halt.state;
    if (calls == 256 && is_endless(scout, state, knowledge, 500'000)) return {};
  }
}

Observation observe(const Term& term) {
  const auto runner = std::make_shared<Runner>(term);
  return observed(runner, runner->program);
}

}  // namespace mutilde::symbolic
