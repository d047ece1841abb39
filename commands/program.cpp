// `cps` and `normalize`
#include "commands/request.hpp"
#include "semantics/normalise/decode.hpp"
#include "semantics/normalise/endless.hpp"
#include "semantics/normalise/normal_form.hpp"

namespace mutilde::commands {
namespace {

Decoded run_for_value(const Term& term, const Model& model, Decoding decoding) {
  const auto why_endless = [&](Fuel effort) {
    FreshNames fresh({term});
    const Term applied =
        app(app(term, free_variable(fresh.take("s"))), free_variable(fresh.take("z")));
    const auto why = why_no_normal_form(term->is(Kind::Command) ? term : applied, model, effort, 1);
    return why ? "the program has no result: " + *why : why;
  };
  const std::optional<std::uint64_t> value =
      unless_endless([&] { return decode(term, model, decoding); }, why_endless, term->size);
  return {value ? Exit::Done : Exit::Refuted, decoding, value};
}

}  // namespace

void run_normalize(const Request& request, const Sink& sink) {
  const Term term = request.terms[0].meaningful();
  const Model& model = request.options.model();
  if (const auto decoding = request.options.choice<Decoding>("decode"))
    return sink(run_for_value(term, model, *decoding));
  const auto why_endless = [&](Fuel effort) {
    const auto why = why_no_normal_form(term, model, effort);
    return why ? format("the term has no normal form: {}; `tree` shows what it has", *why) : why;
  };
  const auto normalise = [&]() -> Normalised {
    if (request.options.flag("summary")) return {{}, normal_form_size(term, model)};
    const Term normal = normal_form(term, model);
    return {normal, normal->size};
  };
  sink(unless_endless(normalise, why_endless, term->size));
}

void run_cps(const Request& request, const Sink& sink) {
  if (request.options.has("against"))
    throw InputError(format("{@against} is for Scheme programs; compare a term with `equal`"));
  const Options& options = request.options;
  const Term term = request.terms[0].meaningful();
  const Model& model = options.model();
  const CpsStyle style = options.choice<CpsStyle>("style").value_or(CpsStyle::Model);
  Converted result{.language = options.choice<Language>("emit")};
  if (options.has("decode") && !result.language)
    throw InputError(
        format("{@decode} goes with {@emit} here; `normalize {@decode}` runs the program itself"));
  if (result.language && !model.has_pure_cps)
    throw InputError("programs are emitted for cbn and cbv, not for " + model.name);
  if (result.language)
    result.code =
        emit(term, model.passing, style, *result.language, options.choice<Decoding>("decode"));
  else
    result.result = model.to_cps(term, style).program;
  if (options.flag("verify")) result.attest(verify_cps(term, model, style));
  sink(std::move(result));
}

}  // namespace mutilde::commands
