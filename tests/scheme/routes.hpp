// A closed program on the evaluator of the kernel, with every object in its store.
#pragma once

#include "scheme/kernel/rules.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {

inline Term datum_in(symbolic::Memory& memory, const symbolic::Unknowns& unknowns,
                     const Term& value) {
  if (stack_low()) return deeper([&] { return datum_in(memory, unknowns, value); });
  const Type type = symbolic::first_of(unknowns.types_of(value));
  const auto field = [&](std::int64_t at) {
    return datum_in(memory, unknowns, memory.read(value, integer(at)));
  };
  if (type == Type::Pair) return cons(field(0), field(1));
  if (type == Type::Values) return several_values(field(0));
  if (type != Type::Vector) return value->is(Kind::Constant) ? value : constant(type);
  Terms items;
  while (items.size() < memory.length(value)->number) items.push_back(field(std::ssize(items)));
  return make(Kind::Vector, list(items));
}

/// As `ran` has it; nothing where the kernel leaves a call to the outside, or is undecided.
inline std::optional<std::string> by_kernel(const std::string& text) {
  using Form = symbolic::Halt::Form;
  const Term term = linked(text);
  smt::Session none(nullptr, 0);
  symbolic::Rules rules({{term, term}}, {symbolic::kStorable, types(Type::Procedure)}, none);
  symbolic::Knowledge knowledge;
  symbolic::Inquiry inquiry(rules.unknowns, knowledge);
  std::string output;
  for (symbolic::State state = rules.first_states(knowledge)[0];;) {
    symbolic::Halt halt = advance(state, inquiry, SIZE_MAX, true);
    symbolic::Memory memory(inquiry, halt.state.store);
    if (halt.is(Form::Wrong)) return output + "wrong";
    if (halt.is(Form::Returns))
      return output + write_datum(datum_in(memory, rules.unknowns, halt.value));
    if (!halt.is(Form::Calls) || !halt.callee->is(Kind::Primitive)) return std::nullopt;
    const Primitive& row = primitive_of(halt.callee);
    const Terms operands = items_of(halt.value);
    if (!row.is(Action::Print) || operands.size() > row.least) return std::nullopt;
    if (!operands.empty())
      output += write_datum(datum_in(memory, rules.unknowns, operands[0]),
                            row.op == Op::Write ? Audience::Reader : Audience::Person);
    if (row.op == Op::Newline) output += '\n';
    state = halt.state.with(unspecified());
  }
}

}  // namespace mutilde::scheme
