// Normal forms, decoded values and translations.
#include "commands/render/render.hpp"

namespace mutilde::commands {
namespace {

const char* word_for(Verdict verdict) {
  return std::array{"verified", "refuted", "undecided"}[static_cast<std::size_t>(verdict)];
}

}  // namespace

Json to_json(const Normalised& result, const View& view) {
  return (result.result ? Json::object({{"result", view.to_json(result.result)}}) : Json::object())
      .add("size", result.size);
}

std::string to_text(const Normalised& result, const View& view) {
  return result.result ? view.show_result(result.result)
                       : "the normal form has " + counted(result.size, "node");
}

Json to_json(const Decoded& result, const View& view) {
  return result.value ? Json::object({{"result", Json::verbatim(to_text(result, view))}})
                      : Json::object({{"result", Json()}, {"reason", to_text(result, view)}});
}

std::string to_text(const Decoded& result, const View& /*view*/) {
  if (!result.value)
    return "the result is not a " + decoding_names()[static_cast<std::size_t>(result.decoding)];
  return result.decoding == Decoding::Numeral ? format("{}", *result.value)
                                              : format("{}", *result.value != 0);
}

Json to_json(const Converted& result, const View& view) {
  Json json =
      Json::object({{"result", result.language ? Json(result.code) : view.to_json(result.result)}});
  if (!result.checks) return json;
  Json checks = Json::array();
  for (const auto& [verdict, claim] : *result.checks)
    checks.add(Json::object({{"status", word_for(verdict)}, {"claim", view.message(claim)}}));
  json.add("verified", result.exit == Exit::Done).add("checks", checks);
  if (const std::optional<Coverage>& counts = result.procedures)
    json.add("procedures",
             Json::object(
                 {{"proved", counts->proved}, {"run", counts->run}, {"neither", counts->neither}}));
  return json;
}

std::string to_text(const Converted& result, const View& view) {
  std::string text = result.language ? result.code : view.show_program(result.result) + "\n";
  const char* comment = result.language == Language::Scheme ? ";;" : "//";
  if (!result.language) comment = view.alphabet == Alphabet::Latex ? "%" : "--";
  for (const auto& [verdict, claim] : result.checks.value_or(std::vector<Attestation>()))
    text += format("{} {}: {}\n", comment, word_for(verdict),
                   joined(split(view.message(claim), '\n'), " "));
  if (const std::optional<Coverage>& counts = result.procedures)
    text += format("{} procedures: {} proved, {} only run, {} neither\n", comment, counts->proved,
                   counts->run, counts->neither);
  return text;
}

Json to_json(const Translated& result, const View& /*view*/) {
  return Json::object(
      {{"result",
        result.result ? print(result.result, {.de_bruijn = result.de_bruijn}) : result.bits}});
}

std::string to_text(const Translated& result, const View& view) {
  if (!result.result) return result.in_file ? counted(result.bits.size(), "bit") : result.bits;
  View own = view;
  own.de_bruijn = result.de_bruijn;
  return own.show_program(result.result);
}

}  // namespace mutilde::commands
