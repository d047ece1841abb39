#include "scheme/kernel/operations.hpp"

#include <algorithm>

namespace mutilde::symbolic {

using namespace scheme;

Types types_given_by(const Primitive& row) {
  if (row.is(Action::Print) || row.is(Action::Update)) return types(Type::Unspecified);
  return row.is(Action::Construct) || row.is(Action::Fill) || row.is(Action::Collect)
             ? types(row.object)
             : kAllTypes;
}

bool Operations::admits(const Primitive& row, const Terms& values) {
  for (std::size_t at = 0; at < values.size(); ++at) {
    if (!inquiry_.has_type(values[at], row.wants(at)))
      throw Wrong{row.name + ": an operand is of the wrong type"};
  }
  const auto is_known = [&](const Term& value) { return !inquiry_.value(value)->is(Kind::Free); };
  if (std::ranges::all_of(values, is_known)) return true;
  for (std::size_t at = 0; at < values.size(); ++at) {
    if (row.needs_exact(at) && inquiry_.has_type(values[at], types(Type::Inexact))) return false;
  }
  return true;
}

Term Operations::result_of(const Term& function, const Terms& values) {
  const Primitive& row = primitive_of(function);
  switch (row.action) {
    case Action::Calculate: return calculate(function, values);
    case Action::Test:
      if (is_constant(values[0], Type::Inexact)) return on_constants(row, values);
      return boolean(inquiry_.has_type(values[0], row.tested));
    case Action::Identify: return identify(values);
    case Action::Select: return memory_.read(values[0], index_for(row, values));
    case Action::Measure: return memory_.length(values[0]);
    case Action::Construct:
    case Action::Update:
    case Action::Fill:
    case Action::Collect: return on_objects(row, values);
    case Action::IsEqual:
      if (unknowns_.types_of(values[0]) != types(Type::Vector) ||
          unknowns_.types_of(values[1]) != types(Type::Vector) || !has_finite_operand(values))
        break;
      if (!inquiry_.are_same(memory_.length(values[0]), memory_.length(values[1])))
        return boolean(false);
      return call_primitive("%equal-from?", {values[0], values[1], integer(0)});
    case Action::Fail: throw Wrong{"error"};
    case Action::Capture: return capturing(values[0]);
    case Action::Assign: throw Undecided{"a variable is assigned that has no box"};
    case Action::Handle:
    case Action::Dynamic: throw Undecided{kDynamicState};
    case Action::IsList:
    case Action::Edit:
    case Action::Describe:
    case Action::Apply:
    case Action::Print:
    case Action::Host:
    case Action::Defined: break;
  }
  return {};
}

bool Operations::has_finite_operand(const Terms& values) {
  std::unordered_set<Term> above;
  return std::ranges::any_of(values,
                             [&](const Term& value) { return memory_.is_finite(value, above); });
}

bool Operations::is_on_finite_data(const Primitive& row, const Terms& values) {
  return !row.if_finite.empty() && (!unknowns_.setting.has_cycles || has_finite_operand(values));
}

Terms Operations::items(const Term& list, Term* more) {
  Terms found;
  std::unordered_set<Term> passed;
  for (Term rest = inquiry_.value(list);; rest = memory_.read(rest, integer(1))) {
    if (more != nullptr && rest->is(Kind::Free) && !unknowns_.setting.is_exact(Type::Pair) &&
        unknowns_[rest].signature->is(Signature::Form::List)) {
      *more = rest;
      return found;
    }
    if (inquiry_.has_type(rest, types(Type::Null))) return found;
    if (!inquiry_.has_type(rest, types(Type::Pair)) ||
        (rest->is(Kind::Free) && !passed.insert(rest).second))
      throw Wrong{"an operand is not a list"};
    found.push_back(memory_.read(rest, integer(0)));
  }
}

Term Operations::on_constants(const Primitive& row, const Terms& values) {
  std::vector<Atom> atoms;
  for (const Term& value : values) atoms.push_back(atom_of(*value));
  const std::optional<Atom> result = apply_to_atoms(row, atoms);
  const bool has_identity =
      result && result->type != Type::Inexact && unknowns_.setting.is_exact(result->type);
  return result && !has_identity ? constant(*result) : Term();
}

Term Operations::calculate(const Term& function, Terms values) {
  const Primitive& row = primitive_of(function);
  if (std::ranges::none_of(values, [](const Term& value) { return value->is(Kind::Free); }))
    return on_constants(row, values);
  if (is_comparison(row.op)) return compare(row.op, values);
  const bool divides = row.op == Op::Quotient || row.op == Op::Remainder || row.op == Op::Modulo;
  if (!divides && row.op != Op::Add && row.op != Op::Subtract && row.op != Op::Multiply) return {};
  if (divides && inquiry_.are_same(values[1], integer(0))) throw Wrong{"division by zero"};
  if (row.op == Op::Subtract && values.size() == 1) values.insert(values.begin(), integer(0));
  Term result = values[0];
  for (const Term& next : std::span(values).subspan(1))
    result = unknowns_.calculated(call(function, {result, next}));
  return result;
}

Term Operations::compare(Op op, const Terms& values) {
  const bool swapped = op == Op::Greater || op == Op::AtMost;
  for (std::size_t at = 0; at + 1 < values.size(); ++at) {
    const Term& left = values[at + (swapped ? 1 : 0)];
    const Term& right = values[at + (swapped ? 0 : 1)];
    const bool found =
        op == Op::Same ? inquiry_.are_same(left, right) : inquiry_.is_less(left, right);
    if (found == (op == Op::AtMost || op == Op::AtLeast)) return boolean(false);
  }
  return boolean(true);
}

// Nothing is known of an unknown number that is no exact integer, but that it is none.
Term Operations::identify(const Terms& values) {
  if (is_constant(values[0], Type::Inexact) && is_constant(values[1], Type::Inexact))
    return boolean(values[0] == values[1]);
  for (const std::size_t side : {0U, 1U}) {
    if (is_among(Type::Inexact, unknowns_.types_of(values[1 - side])) &&
        inquiry_.has_type(values[side], types(Type::Inexact)) &&
        inquiry_.has_type(values[1 - side], types(Type::Inexact)))
      return {};
  }
  return boolean(memory_.are_identical(values[0], values[1]));
}

Term Operations::index_for(const Primitive& row, const Terms& values) {
  if (row.field != Primitive::kIndexed) return integer(static_cast<std::int64_t>(row.field));
  if (!unknowns_.is_integer(values[1])) throw Wrong{row.name + ": that is no index"};
  if (inquiry_.is_less(values[1], integer(0)) ||
      !inquiry_.is_less(values[1], memory_.length(values[0])))
    throw Wrong{row.name + ": the index is out of range"};
  return values[1];
}

Term Operations::on_objects(const Primitive& row, const Terms& values) {
  const bool is_stored = unknowns_.setting.is_stored(row.object);
  if (unknowns_.setting.regime.is_acyclic && is_among(Type::Pair, row.traits.writes) &&
      inquiry_.has_type(values.back(), types(Type::Pair)))
    throw Undecided{"a pair is written into a pair, which may make a cycle"};
  if (!is_stored && unknowns_.setting.is_exact(row.object)) return {};
  if (row.is(Action::Update)) {
    memory_.write(values[0], index_for(row, values), values.back());
    return unspecified();
  }
  if (!is_stored)
    return row.object == Type::Pair ? cons(values[0], values[1]) : several_values(values[0]);
  if (!row.is(Action::Fill))
    return memory_.allocate(row.object, row.is(Action::Collect) ? items(values[0]) : values);
  if (!unknowns_.is_integer(values[0]) || inquiry_.is_less(values[0], integer(0)))
    throw Wrong{row.name + ": that is no length"};
  return memory_.fill(row.object, values[0], values.size() == 2 ? values[1] : unspecified());
}

}  // namespace mutilde::symbolic
