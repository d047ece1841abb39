// Denotations and lattices.
#include "commands/render/render.hpp"

namespace mutilde::commands {
namespace {

// A function with thousands of steps is only listed.
std::string type_and_steps(const Element& function, const Domain& domain, const View& view) {
  const bool is_legible = view.full || function.steps().size() <= 200;
  const std::string type =
      is_legible ? view.lay_out_type(function, domain, "  type   ") + "\n" : "";
  if (function.least()) return type + view.sign("  steps  bot", "  steps  ⊥");
  return type + view.lines(function.steps().size(), [&](std::size_t at) {
    const Step& step = function.steps()[at];
    return format("  {:7}{} {} {}", at == 0 ? "steps" : "",
                  view.show(step.argument, domain.arguments()), view.sign("->", "↦"),
                  view.show(step.result, domain.results()));
  });
}

std::string in_latex(const Denoted& result, const std::string& given, const View& view) {
  const std::string subject = format("{}{}{} : ", given, given.empty() ? "" : " \\vdash ",
                                     view.show_briefly(result.subject));
  return format(
      "% {} in {} over {}, at rank {}\n{}{}", result.exit == Exit::Done ? "exact" : "a lower bound",
      result.model.name, result.domain.responses.name(), number(result.rank),
      view.lay_out_type(result.bounds.lower, result.domain,
                        result.only_type || result.domain.carrier == Carrier::R ? "" : subject),
      result.explanation ? "\n" + to_text(*result.explanation, view) : "");
}

}  // namespace

Json to_json(const Denoted& result, const View& view) {
  const auto& [lower, upper, limit, divergence] = result.bounds;
  Json json = Json::object({{"model", result.model.name},
                            {"rank", number(result.rank)},
                            {"responses", result.domain.responses.name()},
                            {"exact", result.exit == Exit::Done},
                            {"truncated", result.truncated}});
  if (const auto& counts = result.counts)
    json.add("points", (*counts)[0])
        .add("answering", (*counts)[1])
        .add("answering_upper", (*counts)[2]);
  if (!result.summary)
    json.add("lower", to_json(lower, result.domain)).add("upper", to_json(upper, result.domain));
  constexpr std::uint64_t kLight = 200;
  if (result.only_type || (!result.summary && lower.weight() <= kLight))
    json.add("type", type_in_json(lower, result.domain));
  if (result.explanation) json.add("derivation", to_json(*result.explanation, view));
  if (!result.environment.variables.empty() || !result.environment.covariables.empty())
    json.add("environment", to_json(result.environment, result.domain.with(Carrier::K)));
  if (!divergence.empty()) json.add("divergence", divergence);
  return limit ? json.add("limit", view.message(limit->what())) : json;
}

std::string to_text(const Denoted& result, const View& view) {
  const auto& [lower, upper, limit, divergence] = result.bounds;
  const Domain& domain = result.domain;
  const bool exact = result.exit == Exit::Done;
  const std::string given = assumptions_in(result.environment, domain, view);
  const std::string setting = given.empty() ? "" : "with " + given + ": ";
  if (view.alphabet == Alphabet::Latex) return in_latex(result, given, view);
  if (result.only_type)
    return view.lay_out_type(lower, domain, setting + (exact ? "" : "at least "));
  const std::string stopped = limit ? "\n" + view.message(limit->what()) : "";
  if (domain.carrier == Carrier::R) {
    if (exact)
      return setting + view.show(lower, domain) +
             (result.explanation ? "\n" + to_text(*result.explanation, view) : "");
    return format("{}between {} and {}{}", setting, view.show(lower, domain),
                  view.show(upper, domain), stopped);
  }
  const char* quality = result.truncated ? "truncated" : "exact";
  std::string text = format("{}{}{} in {} over {}", result.first ? "" : "\n", setting,
                            view.verdict(exact ? quality : "bounded", result.exit),
                            result.model.name, domain.responses.name());
  if (domain.carrier == Carrier::W) {
    text += ": an element of " + domain.name(result.rank);
  } else if (result.counts) {
    const auto [points, least, most] = *result.counts;
    text += format(": answers at {} of the {} of {}",
                   least == most ? grouped(least) : grouped(least) + " to " + grouped(most),
                   counted(points, "point"), domain.with(Carrier::K).name(result.rank));
  }
  if (!result.summary)
    text += exact ? "\n" + type_and_steps(lower, domain, view)
                  : "\nat least\n" + type_and_steps(lower, domain, view) + "\nat most\n" +
                        type_and_steps(upper, domain, view);
  if (result.is_blind)
    text +=
        view.message(format("\n  (this rank cuts off part of what the term does; `type "
                            "{@intersection}` shows it all)"));
  if (!divergence.empty())
    text += format("\n  (this counts a part of the term as {}, since {})", view.sign("bot", "⊥"),
                   divergence);
  return text + stopped;
}

Json to_json(const Sized& result, const View& /*view*/) {
  const auto& [exit, model, domain, rank, size, order, elements] = result;
  Json json = Json::object({{"sort", domain.name(rank).substr(0, 1)},
                            {"model", model.name},
                            {"rank", number(rank)},
                            {"responses", domain.responses.name()},
                            {"size", size.exact() ? Json(size.at_least) : Json()}});
  if (!size.exact()) json.add("at_least", size.at_least).add("at_most", size.at_most);
  if (const auto height = read_number(size.height.value_or(""))) json.add("height", *height);
  if (order) {
    json.add("width", order->width)
        .add("covers", order->covers.size())
        .add("maximal_chains", order->maximal_chains);
  }
  if (elements == nullptr) return json;
  const auto both = [](const auto& cover) {
    return Json::array().add(cover.first).add(cover.second);
  };
  if (order)
    json.add("covering", Json::array(order->covers, both))
        .add("moebius", Json::array(order->moebius));
  Json list = Json::array();
  for (Lattice::Index index = 0; index < elements->size(); ++index)
    list.add(to_json(elements->element(index), domain));
  return json.add("elements", list);
}

std::string to_text(const Sized& result, const View& view) {
  const auto& [exit, model, domain, rank, size, order, elements] = result;
  std::vector<std::vector<std::string>> rows{
      {"size", size.exact() ? size.in_words()
                            : format("from {} to {}", readable_number(size.at_least),
                                     readable_number(size.at_most))}};
  if (size.height) rows.push_back({"height", readable_number(*size.height)});
  if (order)
    rows.insert(rows.end(), {{"width", grouped(order->width)},
                             {"covers", grouped(order->covers.size())},
                             {"maximal chains", readable_number(order->maximal_chains)}});
  std::string text = format("{} in {} over {}\n{}", view.bold(domain.name(rank)), model.name,
                            domain.responses.name(), aligned(rows));
  const auto line = [&](std::size_t index) {
    const Element& element = result.elements->element(static_cast<Lattice::Index>(index));
    return format("{:>{}}  {}  :  {}", index, result.size.at_least.size() + 2,
                  view.show(element, result.domain), view.show_type(element, result.domain));
  };
  return elements != nullptr ? text + view.lines(elements->size(), line) : text;
}

}  // namespace mutilde::commands
