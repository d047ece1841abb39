#include "semantics/normalise/decode.hpp"

#include "base/error.hpp"
#include "semantics/machine/machine.hpp"

namespace mutilde {
namespace {

// Natives are unknowns: the name tells which, and the number holds a count.
class Decoder {
 public:
  Decoder(const Model& model, Decoding decoding)
      : machine_(model.evaluator().create()), numeral_(decoding == Decoding::Numeral) {}

  std::optional<std::uint64_t> run(const Term& term) {
    const Ref first = numeral_ ? successor_ : native(number_, 1);
    const Ref top = new_push(first, new_push(native(number_, 0), native(halt_, 0)));
    machine_->meaning(Kind::FreeCo, top_level()) = top;
    State state = machine_->start(term, top);
    for (;;) {
      const Halt halt = machine_->run(state, kEndlessFuel);
      auto& [focus, stack] = state;
      if (is(focus, number_) && is(stack, halt_))
        return std::uint64_t{focus->number()} + stack->number();
      if (halt != Halt::Call || focus != successor_ || !stack->is(Tag::Push)) return std::nullopt;
      const Ref argument = stack->first;
      const Ref rest = stack->second;
      if (machine_->evaluator.passing == Passing::ByValue) {
        if (!is(argument, number_)) return std::nullopt;
        state = {native(number_, argument->number() + 1), rest};
      } else {
        // The argument runs with one more successor waiting for it. If the successor is given a
        // second argument, only a jump can still give a number.
        state = {argument, is(rest, halt_) ? native(halt_, rest->number() + 1) : new_unknown()};
      }
    }
  }

 private:
  static Ref native(Name which, std::uint32_t count) {
    if (count == 1U << 28U)
      throw LimitReached(Limit::Size, "the number is 2^28 or more, too large to count");
    return new_unknown(which, count);
  }
  static bool is(const Ref& cell, Name which) {
    return cell->is(Tag::Unknown) && cell->name() == which;
  }

  std::unique_ptr<Machine> machine_;
  bool numeral_;
  Name number_{"`number"};
  Name halt_{"`halt"};
  Ref successor_ = new_unknown();
};

}  // namespace

std::optional<std::uint64_t> decode(const Term& term, const Model& model, Decoding decoding) {
  model.require_normal_form(term);
  return Decoder(model, decoding).run(term);
}

}  // namespace mutilde
