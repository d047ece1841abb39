// `cps` and `normalize`
#include <algorithm>

#include "base/text.hpp"
#include "checks/cps_check.hpp"
#include "commands/commands.hpp"
#include "semantics/normalise/decode.hpp"
#include "semantics/normalise/endless.hpp"
#include "semantics/normalise/normal_form.hpp"

namespace mutilde::cli {
namespace {

Exit report_decoded(const Term& term, Model model, Decoding decoding, const Reporter& out) {
  const auto why_endless = [&](Fuel effort) {
    FreshNames fresh({term});
    const Term applied =
        app(app(term, free_variable(fresh.take("s"))), free_variable(fresh.take("z")));
    const auto why = why_no_normal_form(term->is(Kind::Command) ? term : applied, model, effort, 1);
    return why ? "the program has no result: " + *why : why;
  };
  const std::optional<std::uint64_t> value =
      unless_endless([&] { return decode(term, model, decoding); }, why_endless);
  const std::string complaint =
      "the result is not a " + decoding_names()[static_cast<std::size_t>(decoding)];
  Json result;
  if (value) result = decoding == Decoding::Numeral ? Json(*value) : Json(*value != 0);
  out.result(
      [&] {
        return value ? Json::object({{"result", result}})
                     : Json::object({{"result", result}, {"reason", complaint}});
      },
      [&] { return value ? result.text() : complaint; });
  return value ? Exit::Done : Exit::Refuted;
}

}  // namespace

Exit run_normalize(const Request& request, Reporter& out) {
  const Term term = request.terms[0].meaningful();
  const Model model = request.options.model();
  if (const auto decoding = request.options.choice<Decoding>("decode"))
    return report_decoded(term, model, *decoding, out);
  const auto why_endless = [&](Fuel effort) {
    const auto why = why_no_normal_form(term, model, effort);
    return why ? format("the term has no normal form: {}; `tree` shows what it has", *why) : why;
  };
  if (request.options.flag("summary")) {
    const std::uint64_t size =
        unless_endless([&] { return normal_form_size(term, model); }, why_endless);
    out.result([&] { return Json::object({{"size", size}}); },
               [&] { return "the normal form has " + counted(size, "node"); });
  } else {
    const Term normal = unless_endless([&] { return normal_form(term, model); }, why_endless);
    out.last_term = normal;
    out.result(
        [&] { return Json::object({{"result", out.to_json(normal)}, {"size", normal->size}}); },
        [&] { return out.show_result(normal); });
  }
  return Exit::Done;
}

Exit run_cps(const Request& request, Reporter& out) {
  const Options& options = request.options;
  const Term term = request.terms[0].meaningful();
  const CpsStyle style = options.choice<CpsStyle>("style").value_or(CpsStyle::Model);
  const std::optional<Language> language = options.choice<Language>("emit");
  if (options.has("decode") && !language)
    throw InputError(
        "--decode goes with --emit here; `normalize --decode` runs the program itself");
  const std::string code =
      language ? emit(term, options.model(), style, *language, options.choice<Decoding>("decode"))
               : "";
  const Term program = language ? Term() : to_cps(term, options.model(), style).program;

  if (program && !program->has(HasPair)) out.last_term = program;
  const std::vector<Attestation> attestations = options.flag("verify")
                                                    ? verify_cps(term, options.model(), style)
                                                    : std::vector<Attestation>();
  const auto some = [&](Verdict verdict) {
    return std::ranges::count(attestations, verdict, &Attestation::verdict) > 0;
  };
  Exit exit = options.flag("verify") && !some(Verdict::Holds) ? Exit::Undecided : Exit::Done;
  if (some(Verdict::Fails)) exit = Exit::Refuted;
  constexpr std::array<const char*, 3> kWords{"verified", "refuted", "undecided"};
  Json checks = Json::array();
  std::string comments;
  const char* comment = language == Language::Scheme ? ";;" : "//";
  if (!language) comment = out.alphabet == Alphabet::Latex ? "%" : "--";
  for (const auto& [verdict, claim] : attestations) {
    checks.add(
        Json::object({{"status", kWords[static_cast<std::size_t>(verdict)]}, {"claim", claim}}));
    comments += format("{} {}: {}\n", comment, kWords[static_cast<std::size_t>(verdict)], claim);
  }
  out.result(
      [&] {
        Json json = Json::object({{"result", language ? Json(code) : out.to_json(program)}});
        return options.flag("verify")
                   ? json.add("verified", exit == Exit::Done).add("checks", checks)
                   : json;
      },
      [&] { return (language ? code : out.show_program(program) + "\n") + comments; });
  return exit;
}

}  // namespace mutilde::cli
