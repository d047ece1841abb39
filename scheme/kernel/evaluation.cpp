#include "scheme/kernel/evaluation.hpp"

#include <algorithm>

#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Form = Halt::Form;

constexpr Types kIntegers = types(Type::Integer);
/// After so many calls, any call counts as recursive.
constexpr std::size_t kLongRun = 256;

// Each step returns the next focus; or no term, once it has filled in the halt.
class Evaluation {
 public:
  Evaluation(Unknowns& unknowns, const Term& facts, std::size_t unfoldings, bool all)
      : unknowns_(unknowns), facts_(facts), unfoldings_(unfoldings), all_(all) {}

  Halt run(const Term& state) && {
    halt_.base = state->context();
    for (Term next = state->term(); next; spend(4)) {
      halt_.focus = std::move(next);
      next = step(halt_.focus);
    }
    for (Frame& frame : halt_.frames) calculate_ahead(frame);
    return std::move(halt_);
  }

 private:
  Term stop(Form form, std::string why = {}) {
    halt_.form = form;
    halt_.why = std::move(why);
    return {};
  }
  Term ask(Term about, Types wanted = 0) {
    halt_.question = {std::move(about), wanted};
    return stop(Form::Asks);
  }
  Term enter(const Term& form, std::size_t part, const Term& inner) {
    halt_.frames.push_back({form, part});
    return inner;
  }

  // Nothing, once it has asked.
  std::optional<bool> has_type(const Term& value, Types wanted) {
    const Types possible = unknowns_.types_of(value);
    if ((possible & wanted) == 0 || (possible & ~wanted) == 0) return (possible & wanted) != 0;
    ask(value, wanted);
    return std::nullopt;
  }
  std::optional<bool> holds(const char* relation, const Term& left, const Term& right) {
    const Term condition = call_primitive(relation, {left, right});
    const std::optional<bool> known = evident(condition, facts_);
    if (!known) ask(condition);
    return known;
  }

  Term step(const Term& term) {
    if (is_value(*term)) return give_back(term);
    if (term->is(Kind::Letrec)) return unfolded(term);
    if (term->is(Kind::Mu)) return take_continuation(term);
    if (!is_value(*term->first)) return enter(term, 0, term->first);
    if (term->is(Kind::Let)) return instantiate(term->body(), term->value());
    if (term->is(Kind::If)) {
      const std::optional<bool> is_false = has_type(term->test(), types(Type::False));
      return is_false ? term->second->child(*is_false ? 1 : 0) : Term();
    }
    const Terms operands = items_of(term->operands());
    for (std::size_t at = 0; at < operands.size(); ++at) {
      if (!is_value(*operands[at])) return enter(term, at + 1, operands[at]);
    }
    return apply(term->function(), operands, {});
  }

  Term give_back(const Term& value) {
    if (halt_.frames.empty()) {
      halt_.value = value;
      return stop(is_error_covariable(*halt_.base) && halt_.base->number == 0 ? Form::Wrong
                                                                              : Form::Returns);
    }
    Term whole = plugged({&halt_.frames.back(), 1}, value);
    halt_.frames.pop_back();
    halt_.untouched = std::min(halt_.untouched, halt_.frames.size());
    if (halt_.frames.size() < landmark_depth_) landmark_ = {};
    return whole;
  }

  // [α] E[μk. c] is c, with [α] E[N] for each [k] N.
  Term take_continuation(const Term& mu) {
    const std::vector<Frame> frames = std::exchange(halt_.frames, {});
    const Term body = substitute_structurally(mu->body(), [&](Term term, std::uint32_t /*depth*/) {
      return plugged(frames, std::move(term));
    });
    const Term next = instantiate(body, halt_.base);
    halt_.base = next->context();
    halt_.jumped = true;
    return next->term();
  }

  // A call that leads to itself before it returns, or a state that does, never ends. The landmark
  // is moved on as in Brent's search for cycles.
  bool may_unfold() {
    const Term mark = halt_.jumped ? halt_.state_with(halt_.focus) : halt_.focus;
    const bool goes_on =
        unfolded_ < unfoldings_ && (unfolded_ == 0 || all_ || halt_.is_at_closed_call());
    if (!goes_on || mark == landmark_)
      return static_cast<bool>(stop(mark == landmark_ ? Form::Diverges : Form::Recurs));
    if (std::has_single_bit(++unfolded_) || !landmark_) {
      landmark_ = mark;
      landmark_depth_ = halt_.jumped ? 0 : halt_.frames.size();
    }
    return true;
  }

  // `more` is an unknown list of further operands, if there is one.
  Term apply(const Term& function, const Terms& values, const Term& more) {
    const std::optional<bool> callable = has_type(function, types(Type::Procedure));
    if (callable != true) return callable ? stop(Form::Wrong, "that is not a procedure") : Term();
    if (function->is(Kind::Free)) return call_unknown(function, values, more);
    const bool is_defined = function->is(Kind::Primitive) && as_defined(function);
    if (function->is(Kind::Primitive) && !is_defined)
      return more ? ask(more, types(Type::Null)) : apply_primitive(function, values);
    if (is_defined && !admits(function, values, more)) return {};
    const bool recurs = function->is(Kind::Fix) || ++calls_ > kLongRun ||
                        (is_defined ? as_defined(function) != function || is_recursive(function)
                                    : std::ranges::count(values, function) > 0);
    Term procedure = is_defined ? definition_of(as_defined(function)) : function;
    if (more && !can_take(function->is(Kind::Fix) ? unfolded(function) : procedure, values.size()))
      return ask(more, types(Type::Null));
    if (recurs && !may_unfold()) return {};
    if (function->is(Kind::Fix)) procedure = unfolded(function);
    const Term body = applied(procedure, values, more);
    return body ? body : stop(Form::Wrong, "the procedure was given the wrong number of arguments");
  }

  // Whether the operands that are known settle what becomes of the parameters.
  static bool can_take(const Term& procedure, std::size_t count) {
    const Abstraction parts = abstraction_of(procedure);
    return parts.convention == Convention::Rest ? count + 1 >= parts.parameters.size()
                                                : count > parts.parameters.size();
  }

  Term call_unknown(const Term& function, const Terms& values, const Term& more) {
    if (const Signature& signature = *unknowns_[function].signature; signature.is_arrow()) {
      if (more && values.size() < signature.parts.size()) return ask(more, types(Type::Null));
      if (values.size() + 1 != signature.parts.size())
        return stop(Form::Wrong, "the procedure was given the wrong number of arguments");
    }
    return call_out(function, list(values, more ? more : null()));
  }

  Term call_out(const Term& callee, Term operands) {
    halt_.callee = callee;
    halt_.value = std::move(operands);
    return stop(Form::Calls);
  }

  Term spread(const Terms& values) {
    Terms operands(values.begin() + 1, values.end() - 1);
    for (const Term& item : items_of(values.back())) operands.push_back(item);
    const Term& tail = tail_of(values.back());
    if (tail->is(Kind::Free) && unknowns_[tail].signature->form == Signature::Form::List)
      return apply(values[0], operands, tail);
    for (const Type type : {Type::Null, Type::Pair}) {
      const std::optional<bool> is_it = has_type(tail, types(type));
      if (is_it != false) return is_it ? call(values[0], operands) : Term();
    }
    return stop(Form::Wrong, "apply: the last argument is not a list");
  }

  // The definitions and δ are right only for exact integers. On other numbers a primitive is an
  // unknown function.
  bool admits(const Term& function, const Terms& values, const Term& more = {}) {
    const Primitive& row = primitive_of(function);
    for (std::size_t at = 0; at < values.size(); ++at) {
      const std::optional<bool> fits = has_type(values[at], row.wants(at));
      if (fits == false) stop(Form::Wrong, row.name + ": an operand is of the wrong type");
      if (fits != true) return false;
      const bool is_numeric =
          row.wants(at) != kAllTypes || row.tested == kIntegers || row.op == Op::Eqv;
      const std::optional<bool> inexact =
          is_numeric ? has_type(values[at], types(Type::Inexact)) : false;
      if (inexact == true) call_out(function, list(values, more ? more : null()));
      if (inexact != false) return false;
    }
    return true;
  }

  Term apply_primitive(const Term& function, const Terms& values) {
    const Primitive& row = primitive_of(function);
    if (!row.takes(values.size()) || row.is(Action::Fail))
      return stop(Form::Wrong, row.is(Action::Fail)
                                   ? "error"
                                   : wrong_count(row.name, row.least, row.most, values.size()));
    if (!admits(function, values)) return {};
    if (row.op == Op::Cons) return cons(values[0], values[1]);
    if (row.object == Type::Values) {
      if (values[0]->is(Kind::Free) && row.is(Action::Select))
        return call_out(function, list(values));
      return row.is(Action::Construct) ? several_values(values[0]) : values[0]->first;
    }
    if (row.op == Op::Car || row.op == Op::Cdr) return values[0]->child(row.op == Op::Car ? 0 : 1);
    if (row.is(Action::Apply)) return spread(values);
    if (row.is(Action::Capture)) return capturing(values[0]);
    if (row.op == Op::Eqv) return equivalent(values[0], values[1]);
    if (row.op == Op::Test) return truth(has_type(values[0], row.tested));
    if ((row.traits.writes & types(Type::Pair, Type::String)) != 0)
      return stop(Form::Undecided, row.name + " changes an object that the model has as a value");
    if (row.name == "write-shared") return stop(Form::Undecided, "write-shared sees identity");
    if (row.delta != nullptr &&
        std::ranges::none_of(values, [](const Term& value) { return value->is(Kind::Free); }))
      return on_constants(function, values);
    if (row.op >= Op::Same && row.op <= Op::AtLeast) return compare(row.op, values);
    return row.op >= Op::Add && row.op <= Op::Modulo ? calculate(function, values)
                                                     : call_out(function, list(values));
  }

  static Term truth(std::optional<bool> known) { return known ? boolean(*known) : Term(); }

  Term on_constants(const Term& function, const Terms& values) {
    std::vector<Atom> atoms;
    for (const Term& value : values) atoms.push_back(atom_of(*value));
    try {
      const std::optional<Atom> result = apply_to_atoms(primitive_of(function), atoms);
      return result ? constant(*result) : call_out(function, list(values));
    } catch (const Wrong& wrong) {
      return stop(Form::Wrong, wrong.why);
    }
  }

  Term equivalent(const Term& left, const Term& right) {
    const Types common = unknowns_.types_of(left) & unknowns_.types_of(right);
    if (common == 0) return boolean(false);
    const auto type = static_cast<Type>(std::countr_zero(common));
    if (!has_type(left, types(type)) || !has_type(right, types(type))) return {};
    if (type < Type::String) return truth(holds(type == Type::Integer ? "=" : "eqv?", left, right));
    return stop(Form::Undecided, "two objects are compared by identity");
  }

  Term compare(Op op, const Terms& values) {
    const bool swapped = op == Op::Greater || op == Op::AtMost;
    for (std::size_t at = 0; at + 1 < values.size(); ++at) {
      const std::optional<bool> known =
          holds(op == Op::Same ? "=" : "<", values[at + (swapped ? 1 : 0)],
                values[at + (swapped ? 0 : 1)]);
      if (known != (op < Op::AtMost)) return known ? boolean(false) : Term();
    }
    return boolean(true);
  }

  Term calculate(const Term& function, Terms values) {
    const Op op = primitive_of(function).op;
    if (op >= Op::Quotient) {
      const std::optional<bool> by_zero = holds("=", values[1], integer(0));
      if (by_zero != false) return by_zero ? stop(Form::Wrong, "division by zero") : Term();
    }
    if (op == Op::Subtract && values.size() == 1) values.insert(values.begin(), integer(0));
    Term result = values[0];
    for (const Term& next : std::span(values).subspan(1))
      result = unknowns_.calculated(call(function, {result, next}));
    return result;
  }

  // A sum, difference or product of integers can be had at any time, which keeps frames from
  // growing.
  void calculate_ahead(Frame& frame) {
    if (!frame.form->is(Kind::Call)) return;
    const Terms operands = items_of(frame.form->operands());
    for (std::size_t at = frame.part; at < operands.size(); ++at) {
      const Op op = op_of(operands[at]);
      const Terms parts =
          op >= Op::Add && op <= Op::Multiply ? items_of(operands[at]->operands()) : Terms();
      if (parts.size() != 2 || !unknowns_.is_integer(parts[0]) || !unknowns_.is_integer(parts[1]) ||
          !operands[at]->has(HasFree))
        continue;
      const Frame place{frame.form, at + 1};
      frame.form = plugged({&place, 1}, unknowns_.calculated(operands[at]));
    }
  }

  Unknowns& unknowns_;
  const Term& facts_;
  std::size_t unfoldings_;
  bool all_;
  Halt halt_;
  std::size_t unfolded_ = 0;
  std::size_t calls_ = 0;
  Term landmark_;
  std::size_t landmark_depth_ = 0;
};

}  // namespace

bool Halt::is_at_closed_call() const {
  return !focus->has(HasFree) || (jumped && free_names({focus}).variables.empty());
}

Term plugged(std::span<const Frame> frames, Term term) {
  for (auto frame = frames.rbegin(); frame != frames.rend(); ++frame) {
    Path hole(frame->part, 1);
    hole.push_back(0);
    term = replace_at(frame->form, hole, std::move(term));
  }
  return term;
}

Halt advance(const Term& state, Unknowns& unknowns, const Term& facts, std::size_t unfoldings,
             bool all) {
  return state ? Evaluation(unknowns, facts, unfoldings, all).run(state) : Halt();
}

}  // namespace mutilde::symbolic
