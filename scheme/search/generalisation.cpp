#include "scheme/search/generalisation.hpp"

#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

const Signature kAnyInteger{Signature::Form::Int};

class Generaliser {
 public:
  Generaliser(const Goal& goal, Unknowns& unknowns, Arithmetic& arithmetic)
      : goal_(goal), unknowns_(unknowns), arithmetic_(arithmetic) {}

  Term term(const Term& old) {
    return replace_free(old, [&](const Node& unknown) {
      return unknown.number == 0 ? Term() : variable_for(Term(&unknown));
    });
  }

  // The nth procedure on the left and the nth on the right become the same unknown.
  Term with_free_operands(const Term& old) {
    Terms operands = items_of(old->operands());
    std::size_t procedures = 0;
    for (Term& operand : operands) {
      if (operand->is(Kind::Free) || unknowns_.is_integer(operand)) {
        operand = variable_for(operand);
      } else if (type_of(*operand) == Type::Procedure) {
        if (procedures == procedures_.size())
          procedures_.push_back(unknowns_.result(Signature::any(), Name("f")));
        operand = procedures_[procedures++];
      } else {
        Term& own = variables_[operand];
        operand = own = own ? own : unknowns_.result(Signature::any(), Name("x"));
      }
    }
    return call(term(old->function()), operands);
  }

  // Of several twins it takes the last that is no plain input.
  void accumulate(Halt& waiting, Halt& other) {
    if (waiting.frames.empty() || !waiting.frames.back().form->is(Kind::Call)) return;
    Term& form = waiting.frames.back().form;
    const Terms seeds = items_of(form->operands());
    const std::size_t part = 3 - waiting.frames.back().part;
    if (seeds.size() != 2 || part > 2 || !unknowns_.is_integer(seeds[part - 1])) return;
    Terms operands = items_of(other.focus->operands());
    Term* twin = nullptr;
    for (Term& operand : operands) {
      if (unknowns_.is_integer(operand) &&
          (twin == nullptr || operand->is(Kind::Constant) || unknowns_[operand].definition) &&
          entailed(call_primitive("=", {operand, seeds[part - 1]})))
        twin = &operand;
    }
    if (twin == nullptr) return;
    *twin = unknowns_.input(kAnyInteger, Name("a"));
    variables_[*twin] = *twin;
    const Frame place{form, part};
    form = plugged({&place, 1}, *twin);
    other.focus = call(other.focus->function(), operands);
  }

  // The inequalities among the same integers, and their signs.
  Term bounds() {
    Term facts;
    const auto keep = [&](const Term& condition) {
      bool is_about_these = true;
      const Term renamed = replace_free(condition, [&](const Node& unknown) {
        is_about_these = is_about_these && variables_.contains(Term(&unknown));
        return is_about_these ? variables_[Term(&unknown)] : Term();
      });
      if (is_about_these && renamed->has(HasFree)) facts = with_fact(facts, renamed);
    };
    for (const Term& condition : items_of(goal_.facts)) {
      if (op_of(op_of(condition) == Op::Test ? negated(condition) : condition) == Op::Less)
        keep(condition);
    }
    for (const Term& number : integers_) {
      for (const bool negative : {false, true}) {
        const auto sign = [&](const Term& of) {
          const Term below_zero = call_primitive("<", {of, integer(0)});
          return negative ? below_zero : negated(below_zero);
        };
        if (entailed(sign(number))) facts = with_fact(facts, sign(variables_[number]));
      }
    }
    return facts;
  }

 private:
  bool entailed(const Term& condition) {
    return arithmetic_.entails(goal_.facts, condition, goal_.example);
  }

  Term variable_for(const Term& old) {
    if (variables_.contains(old)) return variables_[old];
    if (old->is(Kind::FreeCo))
      return variables_[old] = unknowns_.continuation(*unknowns_[old].signature);
    if (!unknowns_.is_integer(old)) {
      const Signature& signature = *unknowns_[old].signature;
      return variables_[old] = unknowns_.of_types(signature, unknowns_.any, old->name);
    }
    for (const Term& other : integers_) {
      if (integers_.size() < 12 && entailed(call_primitive("=", {old, other})))
        return variables_[old] = Term(variables_[other]);
    }
    integers_.push_back(old);
    return variables_[old] = unknowns_.input(kAnyInteger, Name("n"));
  }

  const Goal& goal_;
  Unknowns& unknowns_;
  Arithmetic& arithmetic_;
  std::unordered_map<Term, Term> variables_;
  Terms integers_;
  Terms procedures_;
};

}  // namespace

std::array<Term, 3> generalised(const Goal& goal, Lemma::Form form, unsigned liberties,
                                Unknowns& unknowns, Arithmetic& arithmetic) {
  Generaliser generaliser(goal, unknowns, arithmetic);
  const Term anywhere = unknowns.continuation(Signature::any());
  std::array<Term, 3> lemma;
  std::array<Halt, 2> sides = goal.sides;
  if (const std::size_t pivot = Lemma{form, {}}.pivot();
      (liberties & Accumulate) != 0 && form >= Lemma::Form::LeftInduction)
    generaliser.accumulate(sides[pivot], sides[1 - pivot]);
  for (const std::size_t side : {0U, 1U}) {
    const Halt& old = sides[side];
    if (old.is(Halt::Form::Diverges)) continue;
    std::vector<Frame> frames;
    for (const Frame& frame : form == Lemma::Form::Calls ? std::span<const Frame>() : old.frames)
      frames.push_back({generaliser.term(plugged({&frame, 1}, null())), frame.part});
    const Term focus = (liberties & FreeOperands) != 0 ? generaliser.with_free_operands(old.focus)
                                                       : generaliser.term(old.focus);
    lemma[side] = named(form == Lemma::Form::States ? generaliser.term(old.base) : anywhere,
                        plugged(frames, focus));
  }
  if ((liberties & KeepBounds) != 0) lemma[2] = generaliser.bounds();
  return lemma;
}

}  // namespace mutilde::symbolic
