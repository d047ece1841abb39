#include "scheme/machine/run.hpp"

#include "base/text.hpp"
#include "scheme/machine/state.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::runtime {
namespace {

constexpr std::int64_t kCallsPerCharge = 128;
constexpr std::uint32_t kChargesPerPause = 1024;

bool both_fixnums(Value left, Value right) { return __builtin_expect(left & right & 1, 1) != 0; }

// The instruction and the frame are kept in locals, and handed to the state before any slow step.
// Returns kUndefined at a pause.
[[gnu::noinline]] Value execute(State& state, const Instruction* pc, std::int32_t& paused_count) {
  static const Instruction kPause(Opcode::Pause);
  std::uint32_t charges = 0;
  Value* r = state.frame;
  Value* const statics = state.statics.data();
  Store& store = state.store;
  std::int64_t calls = kCallsPerCharge;
  std::int32_t count = paused_count;
  Value result = 0;
  const auto slowly = [&]() -> State& {
    state.next = pc;
    state.frame = r;
    return state;
  };
  const auto need = [&](std::size_t words) {
    if (!store.has_room(words) || state.always_collects) [[unlikely]]
      slowly().make_room(words);
  };
  // Off the fast path, the comparison is made as it was written, and then put in these terms.
  const auto less = [&](Value a, Value b) {
    return both_fixnums(a, b) ? a < b : slowly().is_less(a, b);
  };
  const auto same = [&](Value a, Value b) {
    return both_fixnums(a, b) ? a == b : slowly().compares(a, b);
  };
  const auto enter = [&](const Instruction* body) {
    if (--calls < 0 || r > state.stack_limit) [[unlikely]] {
      spend(static_cast<Fuel>(kCallsPerCharge - std::exchange(calls, kCallsPerCharge)));
      slowly().grow_stack();
      r = state.frame;
      if (++charges == kChargesPerPause) state.next = std::exchange(body, &kPause);
    }
    pc = body;
  };
  const auto body_of = [&](Value function) {
    const Instruction* entry =
        has_tag(function, ClosureTag) ? as_code(*fields(function, ClosureTag)) : nullptr;
    if (entry == nullptr || (entry->a != count && (entry->a >= 0 || entry->b > count))) [[unlikely]]
      slowly().fail_call(function, count);
    return entry + 1;
  };
  const auto push_frame = [&] {
    r += pc->a;
    *r = as_value(pc + 1);
  };
  const auto replace_frame = [&](std::int32_t first) {
    const Value* from = r + pc->a;
    for (std::int32_t at = first, end = pc->b + 2; at < end; ++at) {
      r[at] = from[at];
      asm volatile("");  // A call of memmove would cost more than these few words.
    }
  };
  const auto give = [&](Value value) {
    pc = as_code(*r);
    *r = value;
    r -= pc[-1].a;
  };
  const auto divides = [&] {
    return both_fixnums(r[pc->b], r[pc->c]) && r[pc->b] > 0 && r[pc->c] > fixnum(0);
  };
  const auto jump_if = [&](bool taken) { pc += taken ? pc->c : 1; };
  const auto set = [&](Value value) { r[pc++->a] = value; };
  const auto field = [&](std::size_t which) {
    if (!has_tag(r[pc->b], PairTag)) [[unlikely]]
      slowly().fail_on({r[pc->b]});
    return fields(r[pc->b], PairTag)[which];
  };
  const auto unless = [&](bool failed) {
    return failed ? slowly().calculate(r[pc->b], r[pc->c]) : result;
  };

  // In the order of Opcode. With a jump of its own after each, the processor predicts them better.
  static const std::array kHandlers{&&on_enter,
                                    &&on_move,
                                    &&on_load,
                                    &&on_static,
                                    &&on_define,
                                    &&on_captured,
                                    &&on_closure,
                                    &&on_patch,
                                    &&on_add,
                                    &&on_add_number,
                                    &&on_subtract,
                                    &&on_multiply,
                                    &&on_quotient,
                                    &&on_remainder,
                                    &&on_modulo,
                                    &&on_cons,
                                    &&on_car,
                                    &&on_cdr,
                                    &&on_box,
                                    &&on_unbox,
                                    &&on_set_box,
                                    &&on_primitive,
                                    &&on_jump,
                                    &&on_if_less,
                                    &&on_if_not_less,
                                    &&on_if_same,
                                    &&on_if_not_same,
                                    &&on_if_less_number,
                                    &&on_if_not_less_number,
                                    &&on_if_same_number,
                                    &&on_if_not_same_number,
                                    &&on_if_value,
                                    &&on_if_not_value,
                                    &&on_if_pair,
                                    &&on_if_not_pair,
                                    &&on_if_eqv,
                                    &&on_if_not_eqv,
                                    &&on_call,
                                    &&on_call_known,
                                    &&on_tail_call,
                                    &&on_tail_call_known,
                                    &&on_loop,
                                    &&on_return,
                                    &&on_gather,
                                    &&on_primitive_body,
                                    &&on_apply,
                                    &&on_call_cc,
                                    &&on_throw,
                                    &&on_underflow,
                                    &&on_pause,
                                    &&on_unbound};
  static_assert(std::tuple_size_v<decltype(kHandlers)> ==
                static_cast<std::size_t>(Opcode::Unbound) + 1);
  const auto next = [&] { return kHandlers[static_cast<std::size_t>(pc->opcode)]; };
  goto* next();

on_move:
  set(r[pc->b]);
  goto* next();
on_load:
  set(pc->b);
  goto* next();
on_static:
  if (statics[pc->b] == kUndefined) [[unlikely]]
    throw Stop{Outcome::Ending::Wrong,
               slowly().note(pc).name.text() + " is used before it is defined"};
  set(statics[pc->b]);
  goto* next();
on_define:
  statics[pc->b] = r[pc->a];
  ++pc;
  goto* next();
on_captured:
  set(fields(r[1], ClosureTag)[1 + pc->b]);
  goto* next();
on_closure: {
  const auto captured = static_cast<std::size_t>(pc->b);
  need(captured + 2);
  result = store.allocate(captured + 1, ClosureTag);
  Value* parts = fields(result, ClosureTag);
  *parts = as_value(pc + pc->c);
  for (std::int32_t at = 0; at < pc->b; ++at) parts[1 + at] = r[pc->a + at];
  set(result);
  goto* next();
}
on_patch:
  fields(r[pc->a], ClosureTag)[1 + pc->c] = r[pc->b];
  ++pc;
  goto* next();
on_add:
  set(unless(!both_fixnums(r[pc->b], r[pc->c]) ||
             __builtin_add_overflow(r[pc->b], r[pc->c] - 1, &result)));
  goto* next();
on_subtract:
  set(unless(!both_fixnums(r[pc->b], r[pc->c]) ||
             __builtin_sub_overflow(r[pc->b], r[pc->c] - 1, &result)));
  goto* next();
on_add_number:
  if (!is_fixnum(r[pc->b]) || __builtin_add_overflow(r[pc->b], Value{pc->c}, &result)) [[unlikely]]
    result = slowly().calculate(
        r[pc->b], state.note(pc).primitive->op == scheme::Op::Add ? pc->c + 1 : 1 - pc->c);
  set(result);
  goto* next();
on_multiply: {
  const bool failed = !both_fixnums(r[pc->b], r[pc->c]) ||
                      __builtin_mul_overflow(r[pc->b] >> 1, r[pc->c] - 1, &result);
  result |= 1;
  set(unless(failed));
  goto* next();
}
on_quotient:
  set(divides() ? fixnum((r[pc->b] >> 1) / (r[pc->c] >> 1)) : unless(true));
  goto* next();
on_remainder:
on_modulo:
  set(divides() ? fixnum((r[pc->b] >> 1) % (r[pc->c] >> 1)) : unless(true));
  goto* next();
on_cons:
  need(3);
  set(store.cons(r[pc->b], r[pc->c]));
  goto* next();
on_car:
  set(field(0));
  goto* next();
on_cdr:
  set(field(1));
  goto* next();
on_box:
  need(2);
  result = store.allocate(1, Object, Shape::Box);
  *fields(result, Object) = r[pc->b];
  set(result);
  goto* next();
on_unbox:
  set(*fields(r[pc->b], Object));
  goto* next();
on_set_box:
  *fields(r[pc->b], Object) = r[pc->c];
  set(kUnspecified);
  goto* next();
on_primitive:
  set(slowly().apply_primitive({r + pc->a, static_cast<std::size_t>(pc->b)}));
  goto* next();
on_jump:
  pc += pc->c;
  goto* next();
on_if_less:
  jump_if(less(r[pc->a], r[pc->b]));
  goto* next();
on_if_not_less:
  jump_if(!less(r[pc->a], r[pc->b]));
  goto* next();
on_if_same:
  jump_if(same(r[pc->a], r[pc->b]));
  goto* next();
on_if_not_same:
  jump_if(!same(r[pc->a], r[pc->b]));
  goto* next();
on_if_less_number:
  jump_if(less(r[pc->a], pc->b));
  goto* next();
on_if_not_less_number:
  jump_if(!less(r[pc->a], pc->b));
  goto* next();
on_if_same_number:
  jump_if(same(r[pc->a], pc->b));
  goto* next();
on_if_not_same_number:
  jump_if(!same(r[pc->a], pc->b));
  goto* next();
on_if_value:
  jump_if(r[pc->a] == pc->b);
  goto* next();
on_if_not_value:
  jump_if(r[pc->a] != pc->b);
  goto* next();
on_if_pair:
  jump_if(has_tag(r[pc->a], PairTag));
  goto* next();
on_if_not_pair:
  jump_if(!has_tag(r[pc->a], PairTag));
  goto* next();
on_if_eqv:
on_if_not_eqv:
  result = r[pc->a] == r[pc->b] ? kTrue : kFalse;
  if (has_tag(r[pc->a], Object) && has_tag(r[pc->b], Object))
    result = slowly().calculate(r[pc->a], r[pc->b]);
  jump_if((result == kTrue) == (pc->opcode == Opcode::IfEqv));
  goto* next();
on_call:
on_tail_call: {
  count = pc->b;
  state.caller = pc;
  const Instruction* body = body_of(r[pc->a + 1]);
  if (pc->opcode == Opcode::Call)
    push_frame();
  else
    replace_frame(1);
  enter(body);
  goto* next();
}
on_call_known:
  push_frame();
  enter(pc + pc->c);
  goto* next();
on_tail_call_known:
  replace_frame(2);
  enter(pc + pc->c);
  goto* next();
on_loop:
  enter(pc + pc->c);
  goto* next();
on_return:
  give(r[pc->a]);
  goto* next();
on_gather:
  slowly().gather(count, pc->b);
  ++pc;
  goto* next();
on_primitive_body:
  give(slowly().apply_primitive({r + 2, static_cast<std::size_t>(count)}));
  goto* next();
on_apply:
on_call_cc:
  if (pc->opcode == Opcode::Apply)
    count = slowly().spread(count);
  else
    slowly().capture(count);
  r = state.frame;
  enter(body_of(r[1]));
  goto* next();
on_throw:
  result = slowly().reinstate(count);
  r = state.frame;
  give(result);
  goto* next();
on_underflow:
  result = std::exchange(*r, as_value(pc));
  pc = state.underflow();
  if (pc == nullptr) {
    spend(static_cast<Fuel>(kCallsPerCharge - calls));
    return result;
  }
  r[pc[-1].a] = result;
  goto* next();
on_enter:
  ++pc;
  goto* next();
on_pause:
  paused_count = count;
  return kUndefined;
on_unbound:
  throw Stop{Outcome::Ending::FreeName, slowly().note(pc).name.text() + " is not defined"};
}

// `handled` is set to the place of the last fault that went to a handler, which may pass it on.
Value run_form(State& state, std::size_t form, std::uint32_t& handled) {
  state.frame = state.stack.data();
  *state.frame = as_value(&state.program.code[Bytecode::kUnderflow]);
  state.next = &state.program.code[form];
  std::int32_t count = 0;
  for (;;) {
    try {
      if (const Value value = execute(state, state.next, count); value != kUndefined) return value;
    } catch (const Stop& stop) {
      if (stop.ending != Outcome::Ending::Wrong || state.handler() == kFalse) throw;
      if (const std::uint32_t place = state.located({}).first; place != 0) handled = place;
      state.prepare_to_handle(stop);
    }
  }
}

}  // namespace

Outcome run(const scheme::Program& program, Collection collection, const Printer& printer,
            scheme::World* world) {
  const Limits limits = current_limits();
  std::optional<Budget> compiling(std::in_place, limits.with_fuel(kEndlessFuel));
  State state(compile(program), collection);
  compiling.reset();
  Outcome outcome;
  std::size_t done = 0;
  state.world = world;
  state.on_output = [&] {
    if (printer && done >= program.loaded) printer(std::exchange(state.output, {}));
  };
  try {
    Value value = kUnspecified;
    const std::span forms = state.program.forms;
    // The compiler may have put definitions of its own in front.
    for (std::size_t at = 0; at < forms.size(); ++at) {
      value = run_form(state, forms[at], outcome.place);
      if (at + program.forms.size() >= forms.size() && ++done <= program.loaded)
        state.output.clear();
    }
    outcome = {.value = state.store.to_datum(value)};
  } catch (const Stop& stop) {
    const auto [place, why] = state.located(stop.why);
    outcome = {stop.ending, {}, why, place != 0 ? place : outcome.place};
  } catch (const scheme::Exited& exited) {
    outcome = Outcome::of(exited);
  }
  if (done >= program.loaded) outcome.output = std::move(state.output);
  return outcome;
}

bool has_procedure(const Term& datum) {
  bool found = false;
  for_each_node(datum, [&](const Term& part) {
    return !(found = found || is_constant(part, scheme::Type::Procedure));
  });
  return found;
}

}  // namespace mutilde::runtime
