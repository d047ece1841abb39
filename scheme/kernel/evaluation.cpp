#include "scheme/kernel/evaluation.hpp"

#include <algorithm>

#include "scheme/kernel/operations.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Form = Halt::Form;

// A frame is a Let, If or Call without its first part. One that waits for an operand is a Call with
// Branches for its operands: the values before the hole, backwards, and the terms after it.
bool waits_for_operand(const Term& frame) {
  return frame->is(Kind::Call) && frame->second && frame->second->is(Kind::Branches);
}

Term joined_at(const Term& before, Term after) {
  for (Term link = before; link; link = link->second) after = prepended(link->first, after);
  return after;
}

Term filled(const Term& frame, Term term) {
  if (!waits_for_operand(frame)) return with_child(frame, 0, std::move(term));
  const Term& sides = frame->second;
  return with_child(frame, 1, joined_at(sides->first, prepended(std::move(term), sides->second)));
}

// Each step returns the next focus; or no term, once it has filled in the halt. One that throws has
// changed nothing.
class Evaluation {
 public:
  Evaluation(State state, Inquiry& inquiry, std::size_t unfoldings, bool all)
      : inquiry_(inquiry), unfoldings_(unfoldings), all_(all), halt_{.state = std::move(state)} {}

  Halt run() && {
    try {
      for (Term next = state_.focus; next; spend(4)) {
        state_.focus = std::move(next);
        next = step(state_.focus);
      }
    } catch (const Question& question) {
      halt_.question = question;
      stop(Form::Asks);
    } catch (const Wrong& wrong) {
      stop(Form::Wrong, wrong.why);
    } catch (const Undecided& undecided) {
      stop(Form::Undecided, undecided.why);
    }
    // A handler could tell one way of going wrong from another.
    if (halt_.is(Form::Wrong) && setting_.traits.winds) stop(Form::Undecided, kDynamicState);
    if (halt_.is(Form::Recurs)) resolve();
    if (halt_.is(Form::Diverges)) state_ = {};
    return std::move(halt_);
  }

 private:
  Term stop(Form form, std::string why = {}) {
    halt_.form = form;
    halt_.why = std::move(why);
    return {};
  }
  Term enter(Term frame, const Term& inner) {
    state_.stack = prepended(std::move(frame), state_.stack);
    ++state_.depth;
    return inner;
  }
  // A `lambda` is not yet a value where procedures have places in the store.
  [[nodiscard]] bool is_ready(const Term& term) const {
    const bool is_code = term->is(Kind::Procedure) || term->is(Kind::Fix);
    return is_value(*term) && !(is_code && setting_.is_stored(Type::Procedure));
  }

  Term step(const Term& term) {
    if (is_ready(term)) return give_back(inquiry_.value(term));
    if (term->is(Kind::Procedure)) return procedure_for(term);
    if (term->is(Kind::Fix)) return letrec_of(term);
    if (term->is(Kind::Letrec)) return unfolded(with_identities(term));
    if (term->is(Kind::Mu)) return take_continuation(term);
    if (term->is(Kind::Call) ? !is_value(*term->first) : !is_ready(term->first))
      return enter(with_child(term, 0, unspecified()), term->first);
    if (term->is(Kind::Let)) return instantiate(term->body(), inquiry_.value(term->value()));
    if (term->is(Kind::If))
      return term->second->child(inquiry_.has_type(term->test(), types(Type::False)) ? 1 : 0);
    Terms values = items_of(term->operands());
    if (!std::ranges::all_of(values, [&](const Term& value) { return is_ready(value); }))
      return next_operand(term, {}, term->operands());
    for (Term& value : values) value = inquiry_.value(value);
    return apply(inquiry_.value(term->function()), values, {});
  }

  Term next_operand(const Term& call, Term before, Term after) {
    for (; after && is_ready(after->first); after = after->second)
      before = prepended(after->first, before);
    if (!after) return with_child(call, 1, joined_at(before, {}));
    return enter(with_child(call, 1, make(Kind::Branches, before, after->second)), after->first);
  }

  Term give_back(const Term& value) {
    if (state_.depth == 0) {
      halt_.value = value;
      return stop(state_.base->number == 0 && is_error_covariable(*state_.base) ? Form::Wrong
                                                                                : Form::Returns);
    }
    const Term frame = state_.stack->first;
    state_.stack = state_.stack->second;
    state_.lowest = std::min(state_.lowest, --state_.depth);
    if (state_.depth < landmark_depth_) landmark_ = {};
    return waits_for_operand(frame)
               ? next_operand(frame, prepended(value, frame->second->first), frame->second->second)
               : filled(frame, value);
  }

  Term procedure_for(const Term& code) {
    Term own = unknowns_.object(Type::Procedure, Unknown::Origin::Own, Name("f"));
    unknowns_.define(own, code);
    return own;
  }

  // Where procedures are stored, a name of the letrec that is not just called becomes an object.
  Term with_identities(const Term& letrec) {
    if (!setting_.is_stored(Type::Procedure)) return letrec;
    Terms objects(recursion_of(letrec).names.size());
    for (Term& object : objects) object = procedure_for({});
    const auto count = static_cast<std::uint32_t>(objects.size());
    const std::function<Term(const Term&, std::uint32_t)> visit = [&](const Term& part,
                                                                      std::uint32_t depth) -> Term {
      if (depth >= count && part->loose <= depth - count) return part;
      if (part->is(Kind::Variable)) return objects[depth - 1 - part->number];
      if (!part->is(Kind::Call) || !part->function()->is(Kind::Variable)) return {};
      return with_child(part, 1, replace(part->operands(), visit, depth));
    };
    Term whole = replace(letrec, visit);
    const Term group = group_of(whole);
    for (std::uint32_t at = 0; at < count; ++at)
      unknowns_.define(objects[at], make(Kind::Fix, group, {}, {}, at));
    return whole;
  }

  // [α] E[μk. c] is c, with [α] E[N] for each [k] N.
  Term take_continuation(const Term& mu) {
    const Term body = substitute_structurally(mu->body(), [&](Term term, std::uint32_t /*depth*/) {
      return state_.around(std::move(term));
    });
    const Term next = instantiate(body, state_.base);
    state_.base = next->context();
    state_.stack = {};
    state_.depth = 0;
    state_.has_jumped = jumps_ = true;
    return next->term();
  }

  // A call that leads to itself before it returns, or a state that does, never ends, if nothing was
  // written on the way. The landmark is moved on as in Brent's search for cycles.
  bool may_unfold() {
    const Term mark =
        jumps_ ? prepended(state_.focus, prepended(state_.base, state_.stack)) : state_.focus;
    if (mark == landmark_) return static_cast<bool>(stop(Form::Diverges));
    if (unfolded_ >= unfoldings_ || (unfolded_ > 0 && !all_ && !is_closed(state_.focus, unknowns_)))
      return static_cast<bool>(stop(Form::Recurs));
    if (std::has_single_bit(++unfolded_) || !landmark_) {
      landmark_ = mark;
      landmark_depth_ = jumps_ ? 0 : state_.depth;
    }
    return true;
  }

  // `more` is an unknown list of further operands, if there is one.
  Term apply(const Term& function, const Terms& values, const Term& more) {
    if (!inquiry_.has_type(function, types(Type::Procedure)))
      return stop(Form::Wrong, "that is not a procedure");
    if (unknowns_.is_foreign(function)) return call_unknown(function, values, more);
    if (function->is(Kind::Primitive)) return apply_primitive(function, values, more);
    const Term code = function->is(Kind::Free) ? unknowns_[function].definition : function;
    return code->is(Kind::Fix)
               ? apply_code(code, values, more, true)
               : apply_code(code, values, more, std::ranges::count(values, function) > 0);
  }

  Term apply_code(const Term& code, Terms values, const Term& more, bool recurs) {
    const auto opened = [&] { return code->is(Kind::Fix) ? unfolded(code) : code; };
    if (more && !is_settled(abstraction_of(opened()), values.size()))
      throw Question{more, types(Type::Null)};
    if ((recurs || ++calls_ > setting_.long_run) && !may_unfold()) return {};
    const Term procedure = opened();
    Term body = applied(procedure, values, more);
    if (!body) return stop(Form::Wrong, "the procedure was given the wrong number of arguments");
    if (static_cast<Convention>(procedure->number) != Convention::Rest ||
        (!setting_.is_stored(Type::Pair) && !setting_.is_exact(Type::Pair)))
      return body;
    // The list of the last parameter is made by `cons`, like any other.
    Term rest = more ? more : null();
    for (const std::size_t count = abstraction_of(procedure).parameters.size();
         values.size() >= count; values.pop_back())
      rest = call_primitive("cons", {values.back(), rest});
    values.push_back(rest);
    return call(make(Kind::Procedure, procedure->first), values);
  }

  // Whether the operands that are known settle what becomes of the parameters.
  static bool is_settled(const Abstraction& parts, std::size_t count) {
    return parts.convention == Convention::Rest ? count + 1 >= parts.parameters.size()
                                                : count > parts.parameters.size();
  }

  Term apply_primitive(const Term& function, const Terms& values, const Term& more) {
    const Primitive& row = primitive_of(function);
    const bool is_open = row.is(Action::Defined) && !row.is_opaque;
    if (more && (!is_open || !row.operands.empty())) throw Question{more, types(Type::Null)};
    if (!more && !row.takes(values.size()))
      return stop(Form::Wrong, wrong_count(row.name, row.least, row.most, values.size()));
    if (!operations_.admits(row, values)) return call_out(function, list(values));
    if (is_open || operations_.is_on_finite_data(row, values))
      return apply_code(definition_of(as_defined(function)), values, more,
                        !row.is(Action::Defined) || is_recursive(function));
    if (row.is(Action::Apply)) {
      Terms operands(values.begin() + 1, values.end() - 1);
      Term tail;
      std::ranges::copy(operations_.items(values.back(), &tail), std::back_inserter(operands));
      return tail ? apply(values[0], operands, tail) : call(values[0], operands);
    }
    Term next = operations_.result_of(function, values);
    if (row.traits.writes != 0) landmark_ = {};
    if (next) return next;
    const auto is_object = [&](const Term& value) {
      return (unknowns_.types_of(value) & ~(kPlainTypes | types(Type::Inexact))) != 0;
    };
    if (setting_.is_sensitive(row.traits) && std::ranges::any_of(values, is_object))
      return stop(Form::Undecided, row.name + " can tell an object from its copy");
    return call_out(function, list(values));
  }

  Term call_unknown(const Term& function, const Terms& values, const Term& more) {
    const Signature& signature =
        unknowns_.restricted(*unknowns_[function].signature, Type::Procedure);
    if (signature.is_arrow() && more && values.size() < signature.parts.size())
      throw Question{more, types(Type::Null)};
    if (signature.is_arrow() && values.size() + 1 != signature.parts.size())
      return stop(Form::Wrong, "the procedure was given the wrong number of arguments");
    if (signature.is_pure && is_total_on(signature, values))
      return memory_.result_of(function, values, signature);
    return call_out(function, list(values, more ? more : null()));
  }

  // A signature does not say what an object holds once it may have been changed. By way of
  // the log, an operand may lead to an own object.
  bool is_total_on(const Signature& arrow, const Terms& values) {
    Terms conditions;
    for (std::size_t at = 0; at < values.size(); ++at) {
      if ((arrow.parts[at].types_within(0) & setting_.changing) != 0 ||
          !inquiry_.has_type(values[at], arrow.parts[at].types()) ||
          !inquiry_.fits(values[at], arrow.parts[at], conditions) ||
          !inquiry_.is_self_related(values[at]))
        return false;
      if (state_.store.log && (unknowns_.types_of(values[at]) & ~kPlainTypes) != 0 &&
          !inquiry_.is_self_related(state_.store.log))
        return false;
    }
    return std::ranges::all_of(conditions, [&](const Term& one) { return inquiry_.holds(one); });
  }

  Term call_out(const Term& callee, Term operands) {
    halt_.callee = callee;
    halt_.value = std::move(operands);
    return stop(Form::Calls);
  }

  void resolve() {
    state_.focus = inquiry_.resolved(state_.focus);
    const Terms frames = items_of(inquiry_.resolved(state_.stack));
    state_.stack = {};
    for (auto frame = frames.rbegin(); frame != frames.rend(); ++frame)
      state_.stack = prepended(calculated_ahead(*frame), state_.stack);
  }

  // A sum, difference or product of integers can be had at any time, which keeps frames from
  // growing.
  Term calculated_ahead(const Term& frame) {
    if (!frame->is(Kind::Call) || !frame->has(HasFree)) return frame;
    const bool waits = waits_for_operand(frame);
    Term backwards;
    for (const Term& operand : items_of(waits ? frame->second->second : frame->second)) {
      const Op op = op_of(operand);
      const Terms parts = op == Op::Add || op == Op::Subtract || op == Op::Multiply
                              ? items_of(operand->operands())
                              : Terms();
      const bool is_due = parts.size() == 2 && unknowns_.is_integer(parts[0]) &&
                          unknowns_.is_integer(parts[1]) && operand->has(HasFree);
      backwards = prepended(is_due ? unknowns_.calculated(operand) : operand, backwards);
    }
    const Term after = joined_at(backwards, {});
    return with_child(frame, 1, waits ? with_child(frame->second, 1, after) : after);
  }

  Inquiry& inquiry_;
  Unknowns& unknowns_ = inquiry_.unknowns;
  const Setting& setting_ = unknowns_.setting;
  std::size_t unfoldings_;
  bool all_;
  Halt halt_;
  State& state_ = halt_.state;
  Memory memory_{inquiry_, state_.store};
  Operations operations_{inquiry_, memory_};
  std::size_t unfolded_ = 0;
  std::size_t calls_ = 0;
  bool jumps_ = false;
  Term landmark_;
  std::size_t landmark_depth_ = 0;
};

}  // namespace

Term State::around(Term term, std::size_t frames) const {
  for (Term link = stack; link && frames-- > 0; link = link->second)
    term = filled(link->first, std::move(term));
  return term;
}

State State::with(Term term, std::size_t frames) const {
  State other = *this;
  other.focus = std::move(term);
  for (; frames > 0; --frames, --other.depth) other.stack = other.stack->second;
  return other;
}

Halt advance(State state, Inquiry& inquiry, std::size_t unfoldings, bool all) {
  return Evaluation(std::move(state), inquiry, unfoldings, all).run();
}

bool is_closed(const Term& term, const Unknowns& unknowns) {
  bool closed = true;
  for_each_node(term, [&](const Term& part) {
    closed = closed && !unknowns.is_foreign(part);
    return closed && part->has(HasFree);
  });
  return closed;
}

}  // namespace mutilde::symbolic
