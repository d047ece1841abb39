// The comparison of two programs with data.
#include "commands/demonstrate.hpp"
#include "commands/request.hpp"
#include "scheme/syntax/writer.hpp"

namespace mutilde::commands {
namespace {

// Otherwise both would go wrong on every input, and so be equal.
void require_fitting_counts(const symbolic::Claim& claim) {
  if (!claim.signature->is_arrow()) return;
  const std::size_t count = claim.signature->parts.size() - 1;
  const auto refuses = [&](const symbolic::Halt& halt) {
    if (!halt.is(symbolic::Halt::Form::Returns) ||
        (!halt.value->is(Kind::Procedure) && !halt.value->is(Kind::Fix)))
      return false;
    return !scheme::abstraction_of(halt.value->is(Kind::Fix) ? scheme::unfolded(halt.value)
                                                             : halt.value)
                .takes(count);
  };
  if (std::ranges::all_of(symbolic::Rules(claim, nullptr, {}).start().sides, refuses))
    throw InputError(
        format("{@signature} gives them {}, which neither takes", counted(count, "argument")));
}

// A proof must fit the program as `verify` will read it from the JSON.
Term stored_form(const Input& input) {
  static_cast<void>(input.linked());
  const Budget reading(current_limits().with_fuel(kEndlessFuel));
  return link(
      scheme::read_program(write_program(input.as_program(), scheme::Imports::IfNeeded, 0)));
}

}  // namespace

Judged relate_programs(const Request& request, Compared::Question question, bool below) {
  if (request.options.has("given")) throw InputError(format("{@given} is for the pure models"));
  const scheme::Signature signature = request.options.signature();
  const symbolic::Claim claim{
      {stored_form(request.terms[0]), stored_form(request.terms[1])}, below, &signature};
  require_fitting_counts(claim);
  symbolic::Judgement judgement = judge(claim, request.host().solver(), current_limits().fuel / 8);
  const Exit unproved = judgement.counterexample ? Exit::Refuted : Exit::Undecided;
  Demonstration demonstration = demonstrate(request, claim, judgement);
  return {judgement.proof ? Exit::Done : unproved,
          question,
          request.options.model(),
          std::move(judgement),
          request.terms,
          request.options.text("signature"),
          std::move(demonstration)};
}

}  // namespace mutilde::commands
