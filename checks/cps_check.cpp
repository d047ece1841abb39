#include "checks/cps_check.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "cps/inverse.hpp"
#include "semantics/equality/compare.hpp"
#include "semantics/models/registry.hpp"
#include "semantics/normalise/decode.hpp"
#include "semantics/normalise/normal_form.hpp"
#include "syntax/parser.hpp"

namespace mutilde {
namespace {

// The continuation tp of `decode`, as a pure term in Plotkin's order of arguments. It answers with
// a numeral in the free names `next` and `zero`.
Term top_continuation(const Model& model, Decoding decoding) {
  const bool by_value = model.passing == Passing::ByValue;
  const std::string successor =
      by_value ? R"(\n k. k (\u. next (n u)))" : R"(\c. c (\x k. x (\n. k (\u. next (n u)))))";
  const auto constant = [&](const std::string& number) {
    return format(by_value ? R"(\u. {})" : R"(\k. k (\u. {}))", number);
  };
  return read_term(format(R"(\f. f ({}) (\g. g ({}) (\n. n n)))",
                          decoding == Decoding::Numeral ? successor : constant("next zero"),
                          constant("zero")));
}

bool is_program(const Term& term) {
  const FreeNames free = free_names({term});
  return free.variables.empty() &&
         std::ranges::all_of(free.covariables, [](Name name) { return name == top_level(); });
}

// Tables are almost blind, so they can only refute.
std::optional<Attestation> refute_by_tables(const Term& term, const Model& model) {
  const Domain tower = model.tower();
  const Program direct(term, model);
  const Program translated(term, model, Route::Cps);
  const Points points = direct.is_command ? Points(tower) : Points(tower, model.usual_rank);
  Environment environment;
  const auto middle = [&](const Domain& domain) {
    const Lattice& lattice = listed(domain, Rank{2});
    return lattice.element(lattice.size() / 2);
  };
  for (const Name name : direct.free.variables)
    environment.variables[name] = middle(tower.variables());
  for (const Name name : direct.free.covariables) environment.covariables[name] = middle(tower);
  const Bounds<Table> source = tabulate(direct, points, environment, {current_limits().fuel / 8});
  const Bounds<Table> target =
      tabulate(translated, points, environment, {current_limits().fuel / 8});
  const std::string claim =
      format("source and target respond alike at the {} of {}{}", counted(points.count(), "point"),
             tower.name(points.rank()), term->has(HasFree) ? ", in one environment" : "");
  if (separating_position(source, target)) return Attestation{Verdict::Fails, claim};
  return std::nullopt;
}

std::optional<Attestation> compare_results(const Term& term, const Model& model, CpsStyle style) {
  try {
    for (const Decoding decoding : {Decoding::Numeral, Decoding::Boolean}) {
      const Budget share(current_limits().with_fuel(current_limits().fuel / 8));
      const std::optional<std::uint64_t> result = decode(term, model, decoding);
      if (!result) continue;
      const std::string text = decoding == Decoding::Numeral
                                   ? format("the numeral {}", *result)
                                   : format("the boolean {}", *result != 0);
      return Attestation{decode_translation(term, model, style, decoding) == result
                             ? Verdict::Holds
                             : Verdict::Fails,
                         "source and target both give " + text};
    }
    return std::nullopt;
  } catch (const LimitReached&) {
    return Attestation{Verdict::Open, "source and target give the same result"};
  }
}

Term in_plotkin_order(const Term& term, const Model& model, CpsStyle style) {
  const Term program = model.to_cps(term, style).program;
  return style == CpsStyle::Fischer ? with_arguments_exchanged(program) : program;
}

}  // namespace

std::optional<std::uint64_t> decode_translation(const Term& term, const Model& model,
                                                CpsStyle style, Decoding decoding,
                                                Passing evaluation) {
  const Term top = top_continuation(model, decoding);
  const Term program = in_plotkin_order(
      term->is(Kind::Command) ? term : command(term, free_covariable(top_level())), model, style);
  const Term answer = normal_form(
      replace_free(program,
                   [&](const Node& name) { return name.name == top_level() ? top : Term(); }),
      usual_model(evaluation));
  const Term next = free_variable(Name("next"));
  std::uint64_t count = 0;
  const Term* rest = &answer;
  for (; (*rest)->is(Kind::Apply) && (*rest)->first == next; rest = &(*rest)->second) ++count;
  return *rest == free_variable(Name("zero")) ? std::optional(count) : std::nullopt;
}

std::vector<Attestation> verify_cps(const Term& term, const Model& model, CpsStyle style) {
  std::vector<Attestation> found;
  const bool pure = style != CpsStyle::Model || model.passing == Passing::ByValue;
  const auto prove = [](const Term& left, const Term& right) {
    return compare(left, right, usual_model(Passing::ByName), Relation::Equal, Shrinking::Off,
                   current_limits().fuel / 8)
        .verdict;
  };
  if (pure) {
    // Plotkin's own translation is held against the one-pass translation, which shares no code with
    // it.
    const bool plotkin = style == CpsStyle::Plotkin || style == CpsStyle::Model;
    const CpsStyle reference = plotkin ? CpsStyle::OnePass : CpsStyle::Plotkin;
    found.push_back(
        {prove(in_plotkin_order(term, model, style), model.to_cps(term, reference).program),
         format("it equals the {} translation in the model{}", plotkin ? "one-pass" : "Plotkin",
                style == CpsStyle::Fischer ? ", up to the order of arguments" : "")});
  } else {
    const Term read_back = from_cps(model.to_cps(term, style), term->sort());
    found.push_back({read_back ? prove(read_back, model.prepare(term)) : Verdict::Fails,
                     "with its pairs read as stacks, it equals the source in the model"});
  }
  if (style == CpsStyle::Model ||
      (style == CpsStyle::Plotkin && model.passing == Passing::ByValue)) {
    if (auto refutation = refute_by_tables(term, model)) found.push_back(std::move(*refutation));
  }
  if (auto result = pure && is_program(term) ? compare_results(term, model, style) : std::nullopt)
    found.push_back(std::move(*result));
  return found;
}

}  // namespace mutilde
