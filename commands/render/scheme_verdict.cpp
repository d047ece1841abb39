// The verdicts on programs with data.
#include "commands/render/render.hpp"
#include "scheme/induction/induction.hpp"
#include "scheme/syntax/core_text.hpp"
#include "scheme/syntax/writer.hpp"

namespace mutilde::commands {
namespace {

using symbolic::Lemma;

std::string datum_text(const Term& value) { return scheme::write_datum(value); }

Json names_of(scheme::Types set) {
  Json names = Json::array();
  for (std::size_t type = 0; type < scheme::kTypeNames.size(); ++type) {
    if ((set >> type & 1U) != 0) names.add(scheme::kTypeNames[type]);
  }
  return names;
}

Json to_json(const Lemma& lemma, scheme::CoreWriter& writer) {
  const auto text = [&](const Term& term) { return term ? Json(writer.write(term)) : Json(); };
  const auto variable = [](const Lemma::Variable& one) {
    Json json = Json::object({{"name", one.name.text()}, {"signature", one.signature.text()}});
    return one.is_continuation ? json.add("continuation", true) : json;
  };
  Json json =
      Json::object({{"variables", Json::array(lemma.variables, variable)},
                    {"facts", Json::array(lemma.facts, text)},
                    {"left", text(lemma.sides[0])},
                    {"right", text(lemma.sides[1])},
                    {"measure", Lemma::kMeasures[static_cast<std::size_t>(lemma.measure)]}});
  if (lemma.measure != Lemma::Measure::Steps) json.add("side", lemma.side);
  if (lemma.measured) json.add("measured", text(lemma.measured));
  return lemma.centre ? json.add("centre", text(lemma.centre)) : json;
}

Json to_json(const logic::StoredLemma& lemma) {
  const auto variable = [](const auto& one) {
    return Json::object({{"name", one.first}, {"signature", one.second}});
  };
  return Json::object({{"variables", Json::array(lemma.variables, variable)},
                       {"left", lemma.sides[0]},
                       {"right", lemma.sides[1]},
                       {"measure", lemma.measure.empty() ? Json() : Json(lemma.measure)},
                       {"steps", Json::array(lemma.steps)}});
}

Json to_json(const logic::Induction& proof) {
  Json json =
      Json::object({{"lemmas", Json::array(proof.lemmas, [](const logic::StoredLemma& lemma) {
                       return to_json(lemma);
                     })}});
  if (proof.helpers.empty()) return json;
  scheme::CoreWriter writer;
  json.add("helpers", Json::array(proof.helpers, [&](const logic::Question& helper) {
             return Json::object({{"left", writer.write(helper.terms[0])},
                                  {"right", writer.write(helper.terms[1])},
                                  {"signature", helper.signature.text()}});
           }));
  return json.add("parts", Json::array(writer.parts));
}

Json to_json(const symbolic::Proof& proof) {
  Json json =
      Json::object({{"method", symbolic::Proof::kMethods[static_cast<std::size_t>(proof.method)]}});
  if (proof.method == symbolic::Proof::Method::Total) return json.extend(to_json(proof.induction));
  if (proof.method != symbolic::Proof::Method::Symbolic) return json;
  const auto& [regime, inferences, lemmas] = proof.certificate;
  scheme::CoreWriter writer;
  json.add("stored", names_of(regime.stored))
      .add("exact", names_of(regime.exact & symbolic::kCopyable))
      .add("inferences", Json::array(inferences, &symbolic::Inference::text))
      .add("lemmas",
           Json::array(lemmas, [&](const Lemma& lemma) { return to_json(lemma, writer); }));
  if (regime.is_acyclic) json.add("acyclic", true);
  if (!writer.parts.empty()) json.add("parts", Json::array(writer.parts));
  return json.add("conditions", Json::array(proof.conditions));
}

Json to_json(const symbolic::Move& move) {
  Json json = Json::object({{"event", move.event}});
  if (move.path) json.add("call", *move.path);
  json.add(move.path ? "arguments" : "return", datum_text(move.value));
  if (move.writes.empty()) return json;
  return json.add("writes", Json::array(move.writes, [](const symbolic::Write& write) {
                    return Json::object({{"object", datum_text(write.target)},
                                         {"field", write.index},
                                         {"value", datum_text(write.value)}});
                  }));
}

Json to_json(const symbolic::Counterexample& found) {
  const std::optional<scheme::Terms> arguments = found.inputs();
  const symbolic::Play& play = found.play;
  Json json = Json::object({{"inputs", arguments ? Json::array(*arguments, datum_text) : Json()},
                            {"variables", Json::by_name(play.names, datum_text)},
                            {"moves", Json::array(play.moves, [](const symbolic::Move& move) {
                               return to_json(move);
                             })}});
  if (!play.objects.empty()) json.add("objects", Json::array(play.objects, datum_text));
  if (play.watch != symbolic::Watch::Nothing)
    json.add("watches", symbolic::kWatches[static_cast<std::size_t>(play.watch)]);
  return json.add("left", found.outcome(0))
      .add("right", found.outcome(1))
      .add("explanation", found.explanation());
}

bool reads_as(const std::string& text, const Term& term, scheme::Dialect dialect) try {
  return link(scheme::read_program(text, dialect)) == term;
} catch (const InputError&) {
  return false;
}

// The evidence is about the terms themselves. Where a program as it is written would be read back
// as another term, the core notation takes its place.
Json statement_of(const Judged& result) {
  std::array<std::string, 2> texts;
  for (const std::size_t side : {0U, 1U})
    texts[side] = write_program(result.typed[side].as_program(), scheme::Imports::IfNeeded, 0);
  const auto is_faithful = [&](scheme::Dialect dialect) {
    return reads_as(texts[0], result.terms[0], dialect) &&
           reads_as(texts[1], result.terms[1], dialect);
  };
  Json written = Json::object({{"left", texts[0]}, {"right", texts[1]}});
  if (result.exit == Exit::Undecided || is_faithful(scheme::Dialect::standard())) return written;
  if (is_faithful({})) return written.add("notation", "courses");
  scheme::CoreWriter writer;
  Json json = Json::object(
      {{"left", writer.write(result.terms[0])}, {"right", writer.write(result.terms[1])}});
  return json.add("notation", "core").add("parts", Json::array(writer.parts));
}

std::string in_words(const std::string& assumption) {
  static const std::map<std::string, const char*> words{
      {"values", "the outside changes no pair or string, nor compares them by identity"},
      {"exact-integers", "the numbers that the outside supplies are exact integers"},
      {"eq-is-eqv", "eq? on numbers and characters is eqv?"},
      {"no-jumps", "each call of the outside returns once, or diverges"}};
  return format("  assuming that {} ({})\n", words.at(assumption), assumption);
}

std::string in_words(const Lemma& lemma) {
  const auto code = [](const Term& term) { return scheme::write_term(term, {.longest = 600}); };
  const auto side = [&](std::size_t which) {
    return lemma.sides[which] ? code(lemma.sides[which]->term()) : std::string("divergence");
  };
  std::string measure = "the length of a run";
  if (lemma.measure == Lemma::Measure::Run)
    measure = format("the run of the {} call", lemma.side == 0 ? "left" : "right");
  if (lemma.measured)
    measure = lemma.centre
                  ? format("the distance of {} from {}", code(lemma.measured), code(lemma.centre))
                  : "the size of " + code(lemma.measured);
  return format("  lemma, by induction on {}{}{}:\n    {}\n    {}", measure,
                lemma.facts.empty() ? "" : ", where ", joined(texts_of(lemma.facts, code), " and "),
                side(0), side(1));
}

std::vector<std::string> explained(const Judged& result) {
  const symbolic::Proof& proof = *result.judgement.proof;
  if (proof.method == symbolic::Proof::Method::Total) {
    const scheme::Signature signature = scheme::read_signature(
        Source("<signature>", result.signature.empty() ? "any" : result.signature));
    return logic::explained({result.terms, false, &signature}, proof.induction);
  }
  std::vector<std::string> lines =
      texts_of(proof.certificate.lemmas, [](const Lemma& lemma) { return in_words(lemma); });
  for (const std::string& condition : proof.conditions)
    lines.push_back("  impossible: " + condition);
  return lines;
}

constexpr const char* kEmptyProof = "both always go wrong, so this says little";

}  // namespace

Json to_json(const Judged& result, const View& view) {
  const symbolic::Judgement& judgement = result.judgement;
  const Json witness = judgement.counterexample ? to_json(*judgement.counterexample) : Json();
  const Json assumes = Json::array(result.outside.assumptions());
  if (result.question == Compared::Question::Assertion)
    return to_json(Reached{result.exit, judgement.reason()}, view)
        .add("witness", witness)
        .add("assumes", assumes);
  Json json = Json::object({{"verdict", word_for(result.exit, result.question)},
                            {"model", result.model.name},
                            {"reason", view.message(judgement.reason())},
                            {"witness", with_context(witness, result.demonstration)},
                            {"proof", judgement.proof ? to_json(*judgement.proof) : Json()}});
  json.extend(statement_of(result))
      .add("signature", result.signature.empty() ? Json() : Json(result.signature))
      .add("assumes", assumes);
  if (result.is_empty) json.add("note", kEmptyProof);
  return with_program(json, result.demonstration).add("format", kVerdictFormat);
}

std::string to_text(const Judged& result, const View& view) {
  if (view.alphabet == Alphabet::Latex)
    throw InputError(format("{@latex} does not typeset Scheme"));
  if (result.demonstration.program) return *result.demonstration.program;
  const std::optional<symbolic::Proof>& proof = result.judgement.proof;
  std::string text =
      format("{} in {}{}: {}\n", view.verdict(word_for(result.exit, result.question), result.exit),
             result.model.name, result.signature.empty() || !proof ? "" : " on " + result.signature,
             view.message(result.judgement.reason()));
  if (result.judgement.counterexample) text += context_in(result.demonstration, view);
  if (result.is_empty) text += format("  note: {}\n", kEmptyProof);
  for (const std::string& assumption : result.mentioned) text += in_words(assumption);
  const std::vector<std::string> steps =
      view.explains && proof ? explained(result) : std::vector<std::string>();
  return text + view.lines(steps.size(), [&](std::size_t at) { return steps[at]; });
}

}  // namespace mutilde::commands
