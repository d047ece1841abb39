// The comparison of two programs with data.
#include "commands/demonstrate.hpp"
#include "commands/output.hpp"
#include "commands/request.hpp"
#include "commands/scheme_warnings.hpp"
#include "scheme/kernel/rules.hpp"

namespace mutilde::commands {
namespace {

using scheme::Primitive;
using scheme::Signature;
using scheme::Type;
using scheme::types;

// A wrong count would make both go wrong on every input, and so be equal. A signature without an
// arrow would say nothing of their inputs.
void require_fitting_signature(const symbolic::Claim& claim, Host& host) {
  if (claim.signature->is(Signature::Form::Any)) return;
  smt::Session none(nullptr, 0);
  symbolic::Rules rules(claim.as_usual(), {}, none);
  std::vector<scheme::Abstraction> procedures;
  for (const symbolic::Halt& halt : rules.start().sides) {
    if (!halt.is(symbolic::Halt::Form::Returns) ||
        (!halt.value->is(Kind::Procedure) && !halt.value->is(Kind::Fix)))
      return;
    procedures.push_back(scheme::abstraction_of(
        halt.value->is(Kind::Fix) ? scheme::unfolded(halt.value) : halt.value));
  }
  if (!is_among(Type::Procedure, claim.signature->types()))
    note(host, format("both are procedures, so this signature restricts nothing; for their input, "
                      "write '{} -> any'",
                      claim.signature->text()));
  const std::size_t count = claim.signature->parts.size() - 1;
  if (claim.signature->is_arrow() && !procedures[0].takes(count) && !procedures[1].takes(count))
    throw InputError(
        format("{@signature} gives them {}, which neither takes", counted(count, "argument")));
}

// Whether the outside may choose some value freely. `supplies` says whose value this is.
bool leaves_open(const Signature& signature, bool supplies, bool is_whole = false) {
  if (signature.is(Signature::Form::Any)) return supplies || is_whole;
  for (const Signature& part : signature.parts) {
    const bool is_parameter = signature.is_arrow() && &part != &signature.parts.back();
    if (leaves_open(part, is_parameter != supplies)) return true;
  }
  return false;
}

// A verdict lists all its assumptions. These are the ones that its programs come near.
std::vector<std::string> assumptions_to_mention(const symbolic::Claim& claim) {
  const symbolic::Contents& contents = claim.contents();
  const bool has_inputs =
      leaves_open(*claim.signature, false, true) || !contents.free_names.empty();
  std::vector<std::string> names;
  if (!claim.outside.aliasing && contents.uses([](const Primitive& row) {
        return row.object == Type::Pair || row.wants(0) == types(Type::String);
      }))
    names.emplace_back("values");
  if (has_inputs && !claim.outside.has_numbers && contents.uses([](const Primitive& row) {
        return is_among(Type::Integer, row.tested) || row.wants(0) == scheme::kNumbers;
      }))
    names.emplace_back("exact-integers");
  if (contents.uses([](const Primitive& row) { return row.name == "eq?"; }))
    names.emplace_back("eq-is-eqv");
  if (claim.outside.no_jumps) names.emplace_back("no-jumps");
  return names;
}

void remember(const Workspace& workspace, const symbolic::Claim& claim) {
  constexpr std::size_t kMostRemembered = 16;
  std::vector<logic::Question>& lemmas = workspace.scheme_lemmas;
  if (lemmas.size() == kMostRemembered) lemmas.erase(lemmas.begin());
  lemmas.push_back({claim.terms, *claim.signature});
}

}  // namespace

Judged relate_programs(const Request& request, Compared::Question question, bool below) {
  const Options& options = request.options;
  if (options.has("given")) throw InputError(format("{@given} is for the pure models"));
  const Signature signature = options.signature();
  const symbolic::Claim claim{{request.terms[0].linked(), request.terms[1].linked()},
                              below,
                              &signature,
                              {options.flag("aliasing"), options.flag("no-jumps")}};
  require_fitting_signature(claim, request.host());
  for (const Input& input : request.terms) {
    if (input.program)
      warn(request.host(), undefined_names_in(*input.program, request.workspace.program,
                                              ", so it stands for any value"));
  }
  Solver* solver = request.host().solver();
  Judged result{
      Exit::Undecided,
      question,
      options.model(),
      judge(claim, solver, current_limits().fuel / 8, {}, request.workspace.scheme_lemmas),
      request.terms,
      claim.terms,
      options.text("signature"),
      claim.outside};
  const std::optional<symbolic::Proof>& proof = result.judgement.proof;
  if (result.judgement.counterexample) result.exit = Exit::Refuted;
  if (proof) {
    const Budget reporting(limits_for_report());
    result.exit = Exit::Done;
    result.is_empty =
        proof->method != symbolic::Proof::Method::Identical && always_goes_wrong(claim, solver);
    if (question == Compared::Question::Assertion && !below) remember(request.workspace, claim);
    if (proof->method >= symbolic::Proof::Method::Symbolic)
      result.mentioned = assumptions_to_mention(claim);
  }
  result.demonstration = demonstrate(request, claim, result.judgement);
  return result;
}

}  // namespace mutilde::commands
