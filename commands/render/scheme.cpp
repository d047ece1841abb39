// The runs of programs with data, and the verdicts on them.
#include "commands/render/render.hpp"
#include "scheme/syntax/writer.hpp"

namespace mutilde::commands {
namespace {

using scheme::write_datum;

Json to_json(const symbolic::Proof& proof) {
  Json json =
      Json::object({{"method", symbolic::Proof::kMethods[static_cast<std::size_t>(proof.method)]}});
  if (proof.method != symbolic::Proof::Method::Symbolic) return json;
  return json.add("inferences", Json::array(proof.derivation, &symbolic::Inference::text))
      .add("conditions", Json::array(proof.conditions));
}

Json to_json(const symbolic::Counterexample& found) {
  const std::optional<scheme::Terms> arguments = found.inputs();
  const auto datum = [](const Term& value) { return write_datum(value); };
  Json moves = Json::array();
  for (const auto& [event, path, value] : found.play.moves) {
    Json move = Json::object({{"event", event}});
    moves.add(path ? move.add("call", *path).add("arguments", write_datum(value))
                   : move.add("return", write_datum(value)));
  }
  return Json::object({{"inputs", arguments ? Json::array(*arguments, datum) : Json()},
                       {"variables", Json::by_name(found.play.names, datum)},
                       {"moves", moves},
                       {"left", found.outcome(0)},
                       {"right", found.outcome(1)},
                       {"explanation", found.explanation()}});
}

}  // namespace

Json to_json(const Judged& result, const View& view) {
  const symbolic::Judgement& judgement = result.judgement;
  const Json witness = judgement.counterexample ? to_json(*judgement.counterexample) : Json();
  if (result.question == Compared::Question::Assertion)
    return to_json(Reached{result.exit, judgement.reason()}, view).add("witness", witness);
  const auto whole = [&](std::size_t side) {
    return write_program(result.typed[side].as_program(), scheme::Imports::IfNeeded, 0);
  };
  return with_program(Json::object({{"verdict", word_for(result.exit, result.question)},
                                    {"model", result.model.name},
                                    {"reason", view.message(judgement.reason())},
                                    {"witness", with_context(witness, result.demonstration)},
                                    {"proof", judgement.proof ? to_json(*judgement.proof) : Json()},
                                    {"left", whole(0)},
                                    {"right", whole(1)},
                                    {"signature",
                                     result.signature.empty() ? Json() : Json(result.signature)}}),
                      result.demonstration)
      .add("format", kVerdictFormat);
}

std::string to_text(const Judged& result, const View& view) {
  if (view.alphabet == Alphabet::Latex)
    throw InputError(format("{@latex} does not typeset Scheme"));
  if (result.demonstration.program) return *result.demonstration.program;
  const std::vector<std::string> asked = view.explains && result.judgement.proof
                                             ? result.judgement.proof->conditions
                                             : std::vector<std::string>();
  return format(
      "{} in {}{}: {}\n{}{}", view.verdict(word_for(result.exit, result.question), result.exit),
      result.model.name,
      result.signature.empty() || !result.judgement.proof ? "" : " on " + result.signature,
      view.message(result.judgement.reason()),
      result.judgement.counterexample ? context_in(result.demonstration, view) : "",
      view.lines(asked.size(), [&](std::size_t at) { return "  impossible: " + asked[at]; }));
}

Json to_json(const Evaluated& result, const View& view) {
  Json json = Json::object({{"result", result.exit == Exit::Done ? Json(result.value) : Json()},
                            {"size", result.size},
                            {"output", result.output}});
  if (result.exit == Exit::Done) return json;
  return json.add("error", error_json(view.message(result.why), result.place, result.exit));
}

std::string to_text(const Evaluated& result, const View& view) {
  std::string output = result.output.substr(result.printed);
  if (!output.empty() && !output.ends_with('\n')) output += '\n';
  if (result.exit == Exit::Done)
    return output + (result.is_shown ? view.shortened(result.value) : "");
  const std::string label =
      view.verdict(result.exit == Exit::Refuted ? "goes wrong:" : "unknown:", result.exit);
  return output + located(label + " " + view.message(result.why), result.place);
}

std::vector<Json> to_json(const Printed& /*result*/, const View& /*view*/) { return {}; }

std::string to_text(const Printed& result, const View& /*view*/) { return result.lines; }

}  // namespace mutilde::commands
