// Plotkin's βv with δ, and Parigot's μ by value for `call/cc`. An effect is a call of an unknown
// function, so no rule reduces it.
#include "scheme/definition/calculus.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "calculi/reduction.hpp"
#include "scheme/definition/library.hpp"
#include "scheme/syntax/layout.hpp"

namespace mutilde {
namespace {

using namespace scheme;

// Those of a call, if it has nothing left to evaluate.
std::optional<Terms> values_in(const Term& call) {
  if (!is_value(*call->function())) return std::nullopt;
  Terms operands = items_of(call->operands());
  if (!std::ranges::all_of(operands, [](const Term& operand) { return is_value(*operand); }))
    return std::nullopt;
  return operands;
}

bool is_closed(const Term& term) { return term->loose == 0 && !term->has(HasFree); }
bool is_variable(const Term& term) { return term->is_variable(); }

Term beta(const Term& call) {
  const Term& function = call->function();
  const std::optional<Terms> values = values_in(call);
  if (!values || function->is_variable() || function->is(Kind::Primitive) ||
      function->is(Kind::Fix))
    return {};
  if (!function->is(Kind::Procedure))
    return going_wrong(written(atom_of(*function)) + " is not a procedure");
  const Term body = applied(function, *values);
  return body ? body : going_wrong("the procedure was given the wrong number of arguments");
}

Term beta_let(const Term& let) {
  return is_value(*let->value()) ? instantiate(let->body(), let->value()) : Term();
}

Term spread(Terms values) {
  const Term rest = values.back();
  if (tail_of(rest)->is_variable()) return {};
  if (!is_constant(tail_of(rest), Type::Null))
    return going_wrong("apply: the last argument is not a list");
  values.pop_back();
  for (const Term& item : items_of(rest)) values.push_back(item);
  return call(values[0], std::span(values).subspan(1));
}

// A definition waits for the operand that it would take apart, or it would be unfolded for ever.
Term delta_once(const Term& call) {
  const std::optional<Terms> values =
      call->function()->is(Kind::Primitive) ? values_in(call) : std::nullopt;
  if (!values) return {};
  const Primitive& row = primitive_of(call->function());
  const bool known = std::ranges::none_of(*values, is_variable);
  if (!row.takes(values->size()))
    return going_wrong(wrong_count(row.name, row.least, row.most, values->size()));
  if (const Term defined = as_defined(call->function())) {
    const bool unfolds = known || row.most == Primitive::kAny ||
                         (traits_of(row).calls && !values->back()->is_variable());
    return unfolds ? applied(definition_of(defined), *values) : Term();
  }
  if (row.is(Action::Construct) && row.object == Type::Pair)
    return cons(values->front(), values->back());
  if (row.is(Action::Construct) && row.object == Type::Values)
    return several_values(values->front());
  if (row.is(Action::Apply)) return spread(*values);
  if (!known) return {};
  std::vector<Atom> atoms;
  for (const Term& value : *values) atoms.push_back(atom_of(*value));
  try {
    if (const std::optional<Atom> result = apply_to_atoms(row, atoms)) return constant(*result);
  } catch (const Wrong& wrong) {
    return going_wrong(wrong.why);
  }
  if (row.is(Action::Select) && row.field != Primitive::kIndexed)
    return values->front()->child(static_cast<unsigned>(row.field));
  if (!row.is(Action::Fail)) return {};
  std::string message;
  for (const Term& value : *values)
    message += (message.empty() ? "" : " ") + write_datum(value, Audience::Person, 200);
  return going_wrong(message);
}

Calculus table(Term (*delta)(const Term&), Term (*unfold)(const Term&));

Term unfold_call(const Term& call) {
  return call->function()->is(Kind::Fix) && values_in(call)
             ? with_child(call, 0, unfolded(call->function()))
             : Term();
}

// A first-order procedure of the library takes one step, as any other primitive does.
Term delta(const Term& call) {
  static const Calculus plain = table(delta_once, unfold_call);
  Term once = delta_once(call);
  if (!once || is_value(*once) || !as_defined(call->function()) ||
      traits_of(*row_called(call)).calls)
    return once;
  const std::optional<Term> result = reduce_fully(once, plain, Strategy::Value, 100'000);
  if (result && (is_value(**result) || (*result)->is(Kind::Mu))) return *result;
  return row_called(call)->is_opaque ? Term() : once;
}

Term choose(const Term& choice) {
  if (!is_value(*choice->test()) || choice->test()->is_variable()) return {};
  return is_constant(choice->test(), Type::False) ? choice->alternative() : choice->consequent();
}

Term capture(const Term& call) {
  const std::optional<Terms> values =
      is_call_to(call, Action::Capture) ? values_in(call) : std::nullopt;
  return values && values->size() == 1 ? capturing(values->front()) : Term();
}

// F[μk. c] is μk. c, with [k] F[N] for each [k] N.
Term take_frame(const Term& frame) {
  Path hole{0};
  const Term* part = &frame->first;
  for (const Node* link = frame.get(); frame->is(Kind::Call) && is_value(**part) && link->second;
       part = &link->first) {
    link = link->second.get();
    hole.insert(hole.begin(), 1);
  }
  if (!(*part)->is(Kind::Mu)) return {};
  const Term empty = replace_at(frame, hole, null());
  return with_child(
      *part, 0, substitute_structurally((*part)->body(), [&](Term filling, std::uint32_t depth) {
        return replace_at(shift(empty, depth + 1), hole, std::move(filling));
      }));
}

Term rename(const Term& jump) {
  return jump->term()->is(Kind::Mu) ? instantiate(jump->term()->body(), jump->context()) : Term();
}

Term release(const Term& mu) {
  const Term& jump = mu->body();
  return jump->context() == covariable(0) && !occurs(jump->term(), 0) ? shift(jump->term(), -1)
                                                                      : Term();
}

Calculus table(Term (*delta)(const Term&), Term (*unfold)(const Term&)) {
  constexpr const char* kGroup = "operational";
  return {
      "scheme",
      "R7RS",
      Passing::ByValue,
      kSchemeTerms,
      {{"beta", kGroup, "((lambda (x ...) M[x ...]) V ...) = M[V ...]", Kind::Call, beta},
       {"beta", kGroup, "(let ((x V)) M[x]) = M[V]", Kind::Let, beta_let},
       {"delta", kGroup, "(p V ...) = the result of the primitive p", Kind::Call, delta},
       {"if", kGroup, "(if V M N) = N if V is #f, and otherwise M", Kind::If, choose},
       {"letrec", kGroup, "(letrec ((f V)) M[f]) = M[(letrec ((f V)) f)]", Kind::Letrec, unfolded},
       {"letrec", kGroup, "((letrec ((f V[f])) f) W ...) = (V[(letrec ((f V[f])) f)] W ...)",
        Kind::Call, unfold},
       {"mu", kGroup, "(call/cc V) = (call/cc (lambda (k) (V k)))", Kind::Call, capture},
       {"mu", kGroup,
        "(V ... (call/cc (lambda (k) M[k])) N ...) = (call/cc (lambda (k) (V ... M[(lambda (v) (k "
        "(V ... v N ...)))] N ...)))",
        Kind::Call, take_frame},
       {"mu", kGroup, "the same for the test of an if", Kind::If, take_frame},
       {"mu", kGroup, "the same for the value of a let", Kind::Let, take_frame},
       {"mu", kGroup, "(j (call/cc (lambda (k) M[k]))) = (j M[j])", Kind::Command, rename},
       {"mu", kGroup, "(call/cc (lambda (k) M)) = M", Kind::Mu, release}}};
}

}  // namespace

const Calculus& calculus_with_data() {
  static const Calculus calculus = table(delta, unfold_call);
  return calculus;
}

Term simplified_program(const Term& term, std::uint64_t steps) {
  static const Calculus cautious = table(delta, [](const Term& call) {
    return !call->operands() || is_closed(call->operands()) ? unfold_call(call) : Term();
  });
  Term weak = reduce_fully(term, calculus_with_data(), Strategy::Value, steps).value_or(Term());
  if (!weak) return weak;
  const auto strong = [&] { return reduce_fully(weak, cautious, Strategy::Normal, 10'000); };
  return within_fuel(20'000'000, strong).value_or(weak);
}

}  // namespace mutilde
