#include <algorithm>
#include <bit>

#include "scheme/machine/bytecode.hpp"
#include "scheme/machine/store.hpp"
#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::runtime {
namespace {

using namespace scheme;
using Register = std::int32_t;
constexpr Register kSelf = 1;
constexpr Register kTail = -1;  ///< As a destination: the value is returned.

std::int32_t narrow(std::size_t number) { return static_cast<std::int32_t>(number); }

// As a value that fits an instruction, with room to spare.
std::optional<std::int32_t> small_value(const Term& term) {
  if (!term->is(Kind::Constant)) return std::nullopt;
  if ((types(type_of(*term)) & kSingletons) != 0)
    return static_cast<std::int32_t>(immediate(type_of(*term)));
  const auto number = static_cast<std::int32_t>(term->number);
  return !term->name && number > -(1 << 29) && number < (1 << 29) ? std::optional(2 * number + 1)
                                                                  : std::nullopt;
}

std::optional<std::int32_t> small_number(const Term& term) {
  return is_constant(term, Type::Integer) ? small_value(term) : std::nullopt;
}

// The procedures that need no closure, the globals and the data.
class Linker {
 public:
  explicit Linker(const Program& program) : binders(program.binders) {
    out.code = {{Opcode::Call},
                {Opcode::Underflow},
                {Opcode::Enter, -1},
                {Opcode::Throw},
                {Opcode::TailCall, 0, 1}};
    out.notes.resize(out.code.size());
    add_static(boolean(false));
    add_static(make(Kind::Vector, list(Terms(kDynamicFields, null()))));
    std::unordered_map<Name, std::size_t> changes;
    for (const Form& form : program.forms) {
      ++changes[form.name];
      for_each_node(form.term, [&](const Term& part) {
        if (op_of(part) == Op::Assign && part->operands()->first->is(Kind::Free))
          ++changes[part->operands()->first->name];
        return true;
      });
    }
    const std::set<Name> early = needed_early(program.forms);
    for (const Form& form : program.forms) {
      if (!form.name) continue;
      const bool known =
          changes[form.name] == 1 && !early.contains(form.name) && form.term->is(Kind::Procedure);
      globals.emplace(free_variable(form.name),
                      add_static({}, known ? form.term : Term(), form.name));
    }
  }

  std::int32_t add_static(Term datum, Term code = {}, Name name = {}) {
    out.statics.push_back({std::move(datum)});
    known.emplace_back(std::move(code), name);
    return narrow(out.statics.size() - 1);
  }

  /// For a global or a primitive; -1 for a free name.
  std::int32_t static_of(const Term& name) {
    if (name->is(Kind::Primitive) && !globals.contains(name)) {
      const Primitive& row = primitive_of(name);
      globals[name] = add_static(
          {}, row.is(Action::Defined) ? binders.open(definition_of(name)) : name, Name(row.name));
    }
    return globals.contains(name) ? globals[name] : -1;
  }

  Bytecode out;
  Binders binders;
  std::unordered_map<Term, std::int32_t> globals;
  std::vector<std::pair<Term, Name>> known;  ///< For each static: its procedure, if that is fixed.
  std::vector<std::size_t> known_calls;      ///< Their `c` is still the number of the static.
};

// Compiles one procedure.
class Function {
 public:
  Function(Linker& linker, const Term& procedure, Name name, bool has_closure,
           const Term& self = {})
      : linker_(linker), self_(self) {
    if (!has_closure) unset_.push_back(kSelf);
    note_.name = name;
    if (procedure->is(Kind::Primitive)) {
      note_.primitive = &primitive_of(procedure);
      const Opcode control = note_.primitive->is(Action::Apply) ? Opcode::Apply : Opcode::CallCC;
      emit({Opcode::Enter, -1});
      emit({note_.primitive->traits.calls ? control : Opcode::PrimitiveBody});
      return;
    }
    const Abstraction parts = abstraction_of(procedure);
    const bool rest = parts.convention == Convention::Rest;
    const std::int32_t least = narrow(parts.parameters.size()) - (rest ? 1 : 0);
    if (has_closure && self) registers_[self->number] = kSelf;
    for (const Term& parameter : parts.parameters) registers_[parameter->number] = fresh();
    first_temporary_ = next_;
    emit({Opcode::Enter, rest ? -1 : least, least});
    if (rest) emit({Opcode::Gather, 0, least});
    compile(parts.body, kTail);
  }

  /// Adds the code to the program's, and returns where it starts.
  std::size_t finish() {
    Bytecode& out = linker_.out;
    const std::size_t start = out.code.size();
    for (std::size_t at = 0; at < code_.size(); ++at) {
      const Opcode opcode = code_[at].opcode;
      if (opcode == Opcode::Closure) code_[at].c -= narrow(start + at);
      if (opcode == Opcode::CallKnown || opcode == Opcode::TailCallKnown)
        linker_.known_calls.push_back(start + at);
    }
    out.code.insert(out.code.end(), code_.begin(), code_.end());
    out.notes.insert(out.notes.end(), notes_.begin(), notes_.end());
    return start;
  }

 private:
  using Jumps = std::vector<std::size_t>;

  Register fresh() {
    linker_.out.largest_frame = std::max(linker_.out.largest_frame, next_ + 4);
    return next_++;
  }

  std::size_t emit(Instruction instruction) {
    spend(2);
    note_.live = next_;
    code_.push_back(instruction);
    notes_.push_back(note_);
    return code_.size() - 1;
  }

  void land(const Jumps& jumps) {
    for (const std::size_t jump : jumps) code_[jump].c = narrow(code_.size() - jump);
  }

  // The temporaries and the note are as before afterwards.
  template <class Work>
  void scoped(const Term& term, Work work) {
    const std::pair before(next_, note_);
    if (term->is(Kind::Call) && term->number != 0) note_ = {term->number};
    if (term->is(Kind::Call) && term->function()->is(Kind::Primitive))
      note_.primitive = &primitive_of(term->function());
    if (term->is(Kind::Call) && term->number != 0 && note_.primitive != nullptr &&
        note_.primitive->is(Action::Defined))
      note_.within = note_.primitive;
    work();
    std::tie(next_, note_) = before;
  }

  Register in_register(const Term& term) {
    if (term->is(Kind::Local) && registers_.contains(term->number)) return registers_[term->number];
    const Register target = fresh();
    compile(term, target);
    return target;
  }

  // A short definition from the library takes the place of its call.
  Term inlined(const Term& term) {
    constexpr std::uint32_t kShort = 40;
    if (!term->is(Kind::Call) || !term->function()->is(Kind::Primitive) ||
        !primitive_of(term->function()).is(Action::Defined))
      return {};
    const Term& definition = definition_of(term->function());
    const Terms operands = items_of(term->operands());
    if (definition->size > kShort || primitive_of(term->function()).most != operands.size())
      return {};
    if (is_recursive(term->function())) return {};
    const Abstraction parts = abstraction_of(linker_.binders.open(definition));
    Term body = parts.body;
    for (std::size_t at = operands.size(); at-- > 0;)
      body = let_local(parts.parameters[at], operands[at], body);
    return body;
  }

  void bind_let(const Term& let) {
    const Register before = next_;
    const Register value = in_register(let->value());
    if (is_sequence(let))
      next_ = before;
    else
      registers_[let->number] = value;
  }

  // The instruction that jumps if the test holds, for the tests that have one.
  std::optional<Instruction> test_instruction(const Term& test) {
    const Op op = op_of(test);
    const Terms parts = op == Op::Other ? Terms() : items_of(test->operands());
    if (op == Op::Test && parts.size() == 1) {
      const Types tested = primitive_of(test->function()).tested;
      if (tested == types(Type::Pair)) return {{Opcode::IfPair, in_register(parts[0])}};
      if (tested == types(Type::Null)) return {{Opcode::IfValue, in_register(parts[0]), kNull}};
    }
    if ((!is_comparison(op) && op != Op::Eqv) || parts.size() != 2) return std::nullopt;
    const Register left = in_register(parts[0]);
    if (op == Op::Eqv) {
      const auto value = small_value(parts[1]);
      return {
          {value ? Opcode::IfValue : Opcode::IfEqv, left, value ? *value : in_register(parts[1])}};
    }
    const bool opposite = op == Op::AtLeast || op == Op::AtMost;
    const bool swapped = op == Op::Greater || op == Op::AtMost;
    if (const auto number = small_number(parts[1])) {
      if (op == Op::Same) return {{Opcode::IfSameNumber, left, *number}};
      return {{opposite != swapped ? Opcode::IfNotLessNumber : Opcode::IfLessNumber, left,
               *number + (swapped ? 2 : 0)}};
    }
    const Register right = in_register(parts[1]);
    if (op == Op::Same) return {{Opcode::IfSame, left, right}};
    return {{opposite ? Opcode::IfNotLess : Opcode::IfLess, swapped ? right : left,
             swapped ? left : right}};
  }

  // Jumps if the truth of the test is `when`, and otherwise goes on.
  void branch(const Term& test, bool when, Jumps& jumps) {
    if (stack_low()) return deeper([&] { branch(test, when, jumps); });
    scoped(test, [&] {
      if (const Term body = inlined(test)) return branch(body, when, jumps);
      if (test->is(Kind::Let)) {
        bind_let(test);
        return branch(test->body(), when, jumps);
      }
      if (test->is(Kind::Constant)) {
        if (is_constant(test, Type::False) != when) jumps.push_back(emit({Opcode::Jump}));
        return;
      }
      if (test->is(Kind::If)) return branch_on_choice(test, when, jumps);
      if (op_of(test) == Op::Test && note_.primitive->tested == types(Type::False) &&
          items_of(test->operands()).size() == 1)
        return branch(test->operands()->first, !when, jumps);
      std::optional<Instruction> jump = test_instruction(test);
      if (!jump) jump = Instruction{Opcode::IfNotValue, in_register(test), kFalse};
      const int first = static_cast<int>(Opcode::IfLess);
      if (!when)
        jump->opcode = static_cast<Opcode>(first + ((static_cast<int>(jump->opcode) - first) ^ 1));
      jumps.push_back(emit(*jump));
    });
  }

  // With a constant in one arm, as in `and` and `or`, the inner test jumps straight to its goal.
  void branch_on_choice(const Term& choice, bool when, Jumps& jumps) {
    Jumps onward;
    const bool first_is_constant = choice->consequent()->is(Kind::Constant);
    if (const Term& arm = first_is_constant ? choice->consequent() : choice->alternative();
        arm->is(Kind::Constant)) {
      branch(choice->test(), first_is_constant,
             is_constant(arm, Type::False) != when ? jumps : onward);
      branch(first_is_constant ? choice->alternative() : choice->consequent(), when, jumps);
    } else {
      Jumps otherwise;
      branch(choice->test(), false, otherwise);
      branch(choice->consequent(), when, jumps);
      onward.push_back(emit({Opcode::Jump}));
      land(otherwise);
      branch(choice->alternative(), when, jumps);
    }
    land(onward);
  }

  void compile_if(const Term& choice, Register target) {
    Jumps otherwise;
    branch(choice->test(), false, otherwise);
    compile(choice->consequent(), target);
    const Jumps done = target == kTail ? Jumps() : Jumps{emit({Opcode::Jump})};
    land(otherwise);
    compile(choice->alternative(), target);
    land(done);
  }

  // Returns the locals that it captures.
  Terms close_over(const Term& procedure, Register target, const Term& self = {}) {
    Function inner(linker_, procedure, self ? self->name : Name(), true, self);
    const Register first = next_;
    for (const Term& local : inner.captured_) compile(local, fresh());
    if (inner.captured_.empty()) fresh();
    emit({Opcode::Closure, first, narrow(inner.captured_.size()), narrow(inner.finish())});
    emit({Opcode::Move, target, first});
    next_ = first;
    return inner.captured_;
  }

  void bind_letrec(const Recursion& group) {
    const Register first = next_;
    for (const Term& name : group.names) registers_[name->number] = fresh();
    std::vector<Instruction> patches;
    for (Register own = first; const Term& procedure : group.procedures) {
      for (std::int32_t slot = 0;
           const Term& local :
           close_over(procedure, own, group.names[static_cast<std::size_t>(own - first)])) {
        if (registers_.contains(local->number) && registers_[local->number] > own)
          patches.push_back({Opcode::Patch, own, registers_[local->number], slot});
        ++slot;
      }
      ++own;
    }
    for (const Instruction& patch : patches) emit(patch);
  }

  [[nodiscard]] bool may_read(const Term& term, Register parameter) const {
    constexpr std::uint32_t kLargestSearched = 200;
    bool found = term->size > kLargestSearched;
    for_each_node(term, [&](const Term& part) {
      found = found || (part->is(Kind::Local) && registers_.contains(part->number) &&
                        registers_.at(part->number) == parameter);
      return !found;
    });
    return found;
  }

  // A call of the procedure itself, in tail position. An operand goes straight to its parameter,
  // unless a later one needs that.
  void compile_loop(const Terms& operands) {
    std::vector<Instruction> moves;
    for (auto operand = operands.begin(); operand != operands.end(); ++operand) {
      const Register parameter =
          kSelf + 1 + narrow(static_cast<std::size_t>(operand - operands.begin()));
      const bool stays = (*operand)->is(Kind::Local) && may_read(*operand, parameter);
      const bool is_needed =
          !stays && (operands.end() - operand > 16 ||
                     std::any_of(operand + 1, operands.end(),
                                 [&](const Term& later) { return may_read(later, parameter); }));
      if (is_needed) moves.emplace_back(Opcode::Move, parameter, fresh());
      compile(*operand, is_needed ? moves.back().b : parameter);
    }
    for (const Instruction& move : moves) emit(move);
    emit({Opcode::Loop, 0, 0, 1 - narrow(code_.size())});
  }

  // The library is not called in tail position, so that the stack shows where it was called from.
  void compile_call(const Term& function, const Terms& operands, Register target) {
    if (target == kTail && function == self_ && code_[0].a == narrow(operands.size()))
      return compile_loop(operands);
    const std::int32_t number = function->is(Kind::Free) || function->is(Kind::Primitive)
                                    ? linker_.static_of(function)
                                    : -1;
    const Term known = number < 0 ? Term() : linker_.known[static_cast<std::size_t>(number)].first;
    const bool direct = known && known->is(Kind::Procedure) &&
                        abstraction_of(known).convention == Convention::Fixed &&
                        abstraction_of(known).takes(operands.size());
    const bool tail = target == kTail && (note_.place == 0 || !function->is(Kind::Primitive) ||
                                          !primitive_of(function).is(Action::Defined));
    const Register frame = target >= first_temporary_ && target == next_ - 1 ? target : fresh();
    const std::size_t before = unset_.size();
    unset_.push_back(frame);
    if (const Register callee = fresh(); direct)
      unset_.push_back(callee);
    else
      compile(function, callee);
    for (const Term& operand : operands) compile(operand, fresh());
    unset_.resize(before);
    std::uint16_t unset = 0;
    for (auto own = unset_.rbegin(); own != unset_.rend() && frame - *own <= 16; ++own)
      unset |= static_cast<std::uint16_t>((1U << static_cast<unsigned>(frame - *own)) >> 1U);
    constexpr std::array kCalls{Opcode::Call, Opcode::CallKnown, Opcode::TailCall,
                                Opcode::TailCallKnown};
    emit({kCalls[(tail ? 2U : 0U) + (direct ? 1U : 0U)], frame, narrow(operands.size()), number,
          unset});
    if (!tail) deliver(frame, target);
  }

  void deliver(Register value, Register target) {
    if (value != target)
      emit(target == kTail ? Instruction{Opcode::Return, value}
                           : Instruction{Opcode::Move, target, value});
  }

  void compile_primitive(const Term& term, const Terms& parts, Register target) {
    constexpr auto kOpcodes =
        std::to_array<std::pair<Op, Opcode>>({{Op::Add, Opcode::Add},
                                              {Op::Subtract, Opcode::Subtract},
                                              {Op::Multiply, Opcode::Multiply},
                                              {Op::Quotient, Opcode::Quotient},
                                              {Op::Remainder, Opcode::Remainder},
                                              {Op::Modulo, Opcode::Modulo},
                                              {Op::Cons, Opcode::Cons},
                                              {Op::SetBox, Opcode::SetBox},
                                              {Op::Car, Opcode::Car},
                                              {Op::Cdr, Opcode::Cdr},
                                              {Op::Box, Opcode::Box},
                                              {Op::Unbox, Opcode::Unbox}});
    const Primitive& row = primitive_of(term->function());
    const auto own =
        std::ranges::find(kOpcodes, row.op, [](const auto& entry) { return entry.first; });
    const bool is_test = row.op == Op::Test
                             ? parts.size() == 1 && std::has_single_bit(row.tested) &&
                                   (row.tested & types(Type::False, Type::Null, Type::Pair)) != 0
                             : (is_comparison(row.op) || row.op == Op::Eqv) && parts.size() == 2;
    if (is_test) return compile_if(conditional(term, boolean(true), boolean(false)), target);
    if (row.op == Op::Assign) return assign(parts[0], parts[1], target);
    if (own == kOpcodes.end() || parts.size() != std::min<std::size_t>(row.most, 2)) {
      const Register first = next_;
      for (const Term& operand : parts) compile(operand, fresh());
      if (parts.empty()) fresh();
      emit({Opcode::Primitive, first, narrow(parts.size())});
      return deliver(first, target);
    }
    const Register left = in_register(parts[0]);
    const auto number =
        row.op == Op::Add || row.op == Op::Subtract ? small_number(parts[1]) : std::nullopt;
    if (number)
      emit({Opcode::AddNumber, target, left, row.op == Op::Add ? *number - 1 : 1 - *number});
    else
      emit({own->second, target, left, parts.size() == 2 ? in_register(parts[1]) : 0});
  }

  void assign(const Term& global, const Term& value, Register target) {
    const Register source = in_register(value);
    if (note_.place != 0 || linker_.static_of(global) < 0)
      compile(global, fresh());  // It must have been defined.
    if (linker_.static_of(global) >= 0) emit({Opcode::Define, source, linker_.static_of(global)});
    compile(unspecified(), target);
  }

  void load(const Term& term, Register target) {
    if (const auto value = small_value(term)) {
      emit({Opcode::Load, target, *value});
    } else if (term->is(Kind::Local)) {
      const auto [slot, fresh] = slots_.try_emplace(term->number, narrow(captured_.size()));
      if (fresh) captured_.push_back(term);
      emit({Opcode::Captured, target, slot->second});
    } else {
      const std::int32_t number = term->is(Kind::Free) || term->is(Kind::Primitive)
                                      ? linker_.static_of(term)
                                      : linker_.add_static(term);
      note_.name = term->name;
      emit({number < 0 ? Opcode::Unbound : Opcode::Static, target, number});
    }
  }

  void compile(const Term& term, Register target) {
    if (stack_low()) return deeper([&] { compile(term, target); });
    if (target >= first_temporary_) unset_.push_back(target);
    scoped(term, [&] {
      if (const Term body = inlined(term)) return compile(body, target);
      if (term->is(Kind::If)) return compile_if(term, target);
      if (term->is(Kind::Let)) {
        bind_let(term);
        return compile(term->body(), target);
      }
      if (term->is(Kind::Letrec)) {
        const Recursion group = recursion_of(term);
        bind_letrec(group);
        return compile(group.body, target);
      }
      const bool is_native = term->is(Kind::Call) && term->function()->is(Kind::Primitive) &&
                             !note_.primitive->is(Action::Defined) &&
                             !note_.primitive->traits.calls;
      if (term->is(Kind::Call) && !is_native)
        return compile_call(term->function(), items_of(term->operands()), target);
      if (target == kTail || (term->is(Kind::Local) && registers_.contains(term->number)))
        return deliver(in_register(term), target);
      if (is_native) return compile_primitive(term, items_of(term->operands()), target);
      if (term->is(Kind::Procedure))
        close_over(term, target);
      else
        load(term, target);
    });
    if (target >= first_temporary_) unset_.pop_back();
  }

  Linker& linker_;
  Term self_;  ///< The local or the global that always stands for this procedure.
  std::vector<Instruction> code_;
  std::vector<Note> notes_;
  Note note_;
  Register next_ = kSelf + 1;
  Register first_temporary_ = next_;
  std::unordered_map<std::uint32_t, Register> registers_;
  std::unordered_map<std::uint32_t, std::int32_t> slots_;
  Terms captured_;
  std::vector<Register> unset_;  ///< Taken, but not yet written; in rising order.
};

}  // namespace

Bytecode compile(const Program& source) {
  const Program program = with_dynamic_state(source);
  Linker linker(program);
  Bytecode& out = linker.out;
  const auto add = [&](const Term& procedure, Name name, const Term& self = {}) {
    return Function(linker, with_boxes(procedure, linker.binders, Boxing::Locals), name, false,
                    self)
        .finish();
  };
  for (const Form& form : program.forms) {
    const Term global = free_variable(form.name);
    const bool is_known =
        form.name && linker.known[static_cast<std::size_t>(linker.static_of(global))].first;
    const Term body = form.name ? call_primitive("%set!", {global, form.term}) : form.term;
    out.forms.push_back(add(procedure({{}, is_known ? unspecified() : body}), {}));
  }
  for (std::size_t number = 0; number < linker.known.size(); ++number) {
    const auto [procedure, name] = linker.known[number];
    if (!procedure) continue;
    const Term global = free_variable(name);
    const std::size_t start =
        add(procedure, name, linker.static_of(global) == narrow(number) ? global : Term());
    out.statics[number].procedure = start;
  }
  for (const std::size_t at : linker.known_calls)
    out.code[at].c =
        narrow(*out.statics[static_cast<std::size_t>(out.code[at].c)].procedure + 1) - narrow(at);
  return std::move(out);
}

}  // namespace mutilde::runtime
